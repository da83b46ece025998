// The printing operations of the static languages.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text/format.h"
#include "runtime/text/number.h"
#include "runtime/text/text.h"

static QzWriter *output(void) {
    return &qz_thread.run->output.writer;
}

void qz_print(const void *value, const QzType *type) {
    qz_format(output(), value, type, QZ_BARE);
    qz_output_done();
}

void qz_print_int(int64_t value) {
    QzNumberText number;
    qz_write_text(output(), qz_int_text(&number, value));
    if (qz_thread.run->output.pace == QZ_AT_ONCE) qz_output_flush();
}

void qz_print_string(QzView string) {
    qz_write(output(), qz_string_bytes(string), string.count);
    qz_output_done();
}

void qz_eprintln(const void *value, const QzType *type) {
    QzStringBuilder builder;
    QzWriter *line = qz_builder_start(&builder);
    qz_format(line, value, type, QZ_BARE);
    qz_write_text(line, "\n");
    qz_output_to_stderr(line->start, qz_writer_size(line));
}
