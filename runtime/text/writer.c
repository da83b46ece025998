#include "runtime/text/writer.h"

void qz_write_in_parts(QzWriter *writer, const char *bytes, size_t size) {
    while (size > 0) {
        if (writer->next == writer->end) writer->make_room(writer, size);
        size_t part = size < qz_writer_room(writer) ? size : qz_writer_room(writer);
        memcpy(writer->next, bytes, part);
        writer->next += part;
        bytes += part;
        size -= part;
    }
}
