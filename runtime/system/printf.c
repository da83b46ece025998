// Printing by a format, which is checked against its operands before anything is printed.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/dynamic/value.h"
#include "runtime/text/format.h"
#include "runtime/text/number.h"
#include "runtime/text/utf8.h"

static const char *type_name(uint32_t kind) {
    QzMessageId id = QZ_RUN_KIND_DATATYPE;
    if (kind == QZ_TYPE_BOOL) id = QZ_RUN_KIND_BOOL;
    if (kind == QZ_TYPE_INT) id = QZ_RUN_KIND_INT;
    if (kind == QZ_TYPE_STRING) id = QZ_RUN_KIND_STRING;
    if (kind == QZ_TYPE_LIST) id = QZ_RUN_KIND_LIST;
    return qz_error_phrase(id);
}

// `letter` is what follows a `%`, with `left` bytes to the end of the format.
static QzTypeKind kind_wanted(const char *letter, size_t left, const QzSite *site) {
    if (*letter == 's') return QZ_TYPE_STRING;
    if (*letter == 'd') return QZ_TYPE_INT;
    if (*letter == 'b') return QZ_TYPE_BOOL;
    char shown[16];
    qz_message_escape(shown, sizeof shown, letter, qz_utf8_size(letter, left), false);
    qz_error_raise(site, QZ_MESSAGE(RUN_FORMAT_UNKNOWN, shown));
}

static void check_format(const char *next, const char *end, const QzType *tuple, const QzSite *site) {
    size_t count = 0;
    for (; (next = memchr(next, '%', (size_t)(end - next))); next++) {
        if (++next == end) qz_error_raise(site, QZ_MESSAGE(RUN_FORMAT_UNFINISHED));
        if (*next == '%') continue;
        QzTypeKind wanted = kind_wanted(next, (size_t)(end - next), site);
        uint32_t given = count < tuple->field_count ? tuple->fields[count].type->kind : wanted;
        const char letter[] = {*next, '\0'};
        if (given != wanted)
            qz_error_raise(site, QZ_MESSAGE(RUN_FORMAT_TYPE, letter, type_name(wanted), type_name(given)));
        count++;
    }
    if (count == tuple->field_count) return;
    QzNumberText wanted;
    QzNumberText given;
    qz_error_raise(site, QZ_MESSAGE(RUN_FORMAT_COUNT, qz_int_text(&wanted, (int64_t)count),
                                    qz_int_text(&given, (int64_t)tuple->field_count)));
}

void qz_printf(QzView format, const void *operands, const QzType *tuple, const QzSite *site) {
    const char *next = qz_string_bytes(format);
    const char *end = next + format.count;
    check_format(next, end, tuple, site);
    QzWriter *output = &qz_thread.run->output.writer;
    size_t count = 0;
    for (const char *mark = NULL; (mark = memchr(next, '%', (size_t)(end - next))); next = mark + 2) {
        bool literal = mark[1] == '%';
        qz_write(output, next, (size_t)(mark - next) + literal);
        if (literal) continue;
        const QzField *field = &tuple->fields[count++];
        qz_format(output, (const char *)operands + field->offset, field->type, QZ_BARE);
    }
    qz_write(output, next, (size_t)(end - next));
    qz_output_done();
}
