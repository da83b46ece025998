// What a program prints, on its way to standard output or to the host.
#pragma once

#include "runtime/run.h"
#include "runtime/text/writer.h"

typedef struct {
    QzWriter writer;
    bool by_line;       // Somebody is watching: a terminal, or a host.
    size_t searched;    // So many bytes are known to hold no line end.
    bool shared_with_c; // C code has been called, and may have left something in `stdout`.
} QzOutput;

bool qz_output_open(QzOutput *output, const QzSettings *settings);
void qz_output_close(QzOutput *output);

static inline bool qz_output_pending(const QzOutput *output) {
    return output->writer.next != output->writer.start || output->shared_with_c;
}

// The rest work on the current run.

// Follows each piece of printing, and flushes if a line has ended that someone is waiting for.
void qz_output_done(void);

// A closed pipe ends the run quietly, and any other failure with an error.
void qz_output_flush(void);

// Gives 0, or an `errno`.
int qz_output_try_flush(void);

// Gives 0, or an `errno`.
int qz_write_fully(int descriptor, const char *bytes, size_t size);
