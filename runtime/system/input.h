// Reading, as the built-ins and the standard modules both do it.
//
// Standard input comes through `stdin`, which C code and the prompt may be reading too. stdio has no call that tells
// what it has read ahead, so these look into glibc's FILE.
#pragma once

#include "runtime/layout.h"
#include "runtime/text/writer.h"

#include <stdio.h>
#include <sys/types.h>

// Whether the next read goes to the system, and so may wait.
static inline bool qz_input_is_drained(const FILE *reader) {
    return reader->_IO_read_ptr >= reader->_IO_read_end;
}

// How much can be taken with no wait.
static inline size_t qz_input_at_hand(const FILE *reader) {
    return qz_input_is_drained(reader) ? 0 : (size_t)(reader->_IO_read_end - reader->_IO_read_ptr);
}

// That much must be at hand.
static inline void qz_input_take(FILE *reader, size_t size, QzWriter *to) {
    qz_write(to, reader->_IO_read_ptr, size);
    reader->_IO_read_ptr += size;
}

// Takes what is at hand, up to any line end, which it drops. Gives whether it met one.
static inline bool qz_input_take_in_line(FILE *reader, QzWriter *line) {
    if (qz_input_is_drained(reader)) return false;
    size_t size = qz_input_at_hand(reader);
    const char *end = memchr(reader->_IO_read_ptr, '\n', size);
    qz_input_take(reader, end ? (size_t)(end - reader->_IO_read_ptr) : size, line);
    if (end) reader->_IO_read_ptr++;
    return end;
}

// Drops the "\r" of a "\r\n". False if there was no line at all, as at the end of the input.
static inline bool qz_input_finish_line(QzWriter *line, bool has_end) {
    if (qz_writer_size(line) == 0) return has_end;
    if (has_end && line->next[-1] == '\r') line->next--;
    return true;
}

// Takes any UTF-8 byte-order mark from the start of a text.
void qz_input_drop_mark(QzWriter *text);

// One `read` of the system, straight into the writer, and its result.
ssize_t qz_input_read_some(int descriptor, QzWriter *to);

// Whether reading a file of that name must go through `stdin`, which has read ahead.
bool qz_is_standard_input(const char *name);
// All that is left of it, or nil after a failure.
QzView qz_read_standard_input(void);
