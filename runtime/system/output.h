// What a program prints, on its way to standard output or to the host.
#pragma once

#include "runtime/run.h"
#include "runtime/text/writer.h"

#include <signal.h>

// When what has been printed is passed on.
typedef enum { QZ_BY_BLOCK, QZ_BY_LINE, QZ_AT_ONCE } QzPace;

typedef struct {
    QzWriter writer;
    QzPace pace;
    size_t searched;    // So many bytes are known to hold no line end.
    bool shared_with_c; // C code has been called, and may have left something in `stdout`.

    // Takes what would go to standard error, unless it is NULL.
    void (*take_errors)(const char *bytes, size_t size, void *data);
    void *errors_data;

    size_t lost_size;    // Of what the buffer has given to a closed pipe.
    double last_loss;    // When anything last went to one, by qz_clock; or 0.
    double lost_seconds; // For how long that has gone on.
    bool is_cut_off;     // A closed pipe has ended a call.

    // Shared with the handlers in signals.c, where the program has the process to itself.
    volatile sig_atomic_t is_writing;   // The buffers do not tell how much of them has gone out.
    volatile sig_atomic_t broken_pipes; // Writes by C code that have raised SIGPIPE, and are yet to be looked into.
    void (*volatile stop)(void);        // Ends the process for a signal that came at a bad moment; or NULL.
} QzOutput;

bool qz_output_open(QzOutput *output, const QzSettings *settings);
void qz_output_close(QzOutput *output);

static inline bool qz_output_pending(const QzOutput *output) {
    return output->writer.next != output->writer.start || output->shared_with_c;
}

// The two parts of qz_process_take, in signals.c and streams.c.
void qz_ignore_output_signals(void);
void qz_prepare_streams(void);

// These are safe in a signal handler.

// Waits for a descriptor that does not block. Gives 0, or an `errno`.
int qz_write_fully(int descriptor, const char *bytes, size_t size);

// The status for a program that closed pipes have cut short, or -1 if both standard output and error have readers.
int qz_output_closed_status(void);

// The rest work on the current run.

// Follows each piece of printing, and flushes if someone is waiting for it.
void qz_output_done(void);

// A failure ends the run with an error. A closed pipe ends it quietly, if the program keeps on writing.
void qz_output_flush(void);

// The last flush of a call, at which a closed pipe ends the run with `status`.
void qz_output_finish(int status);

// Gives 0, or an `errno`.
int qz_output_try_flush(void);

// Writes to standard error, after all that has been printed.
void qz_output_to_stderr(const char *bytes, size_t size);

// Goes before a call of C: flushes, and looks into what has become of the writes of earlier ones.
void qz_output_yield_to_c(void);
