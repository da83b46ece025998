// Somewhere to put bytes: the program's output, or a string in the making.
#pragma once

#include "runtime/text/bytes.h"

typedef struct QzWriter QzWriter;
struct QzWriter {
    char *start, *next, *end;
    void (*make_room)(QzWriter *writer, size_t wanted); // For at least one byte.
};

static inline size_t qz_writer_size(const QzWriter *writer) {
    return (size_t)(writer->next - writer->start);
}

static inline size_t qz_writer_room(const QzWriter *writer) {
    return (size_t)(writer->end - writer->next);
}

// The program's output may give less than is wanted, but a string in the making does not.
static inline void qz_writer_make_room(QzWriter *writer, size_t wanted) {
    if (qz_writer_room(writer) < wanted) writer->make_room(writer, wanted);
}

void qz_write_in_parts(QzWriter *writer, const char *bytes, size_t size);

static inline void qz_write(QzWriter *writer, const char *bytes, size_t size) {
    if (size > qz_writer_room(writer)) {
        qz_write_in_parts(writer, bytes, size);
        return;
    }
    qz_bytes_copy(writer->next, bytes, size);
    writer->next += size;
}

static inline void qz_write_text(QzWriter *writer, const char *text) {
    qz_write(writer, text, strlen(text));
}
