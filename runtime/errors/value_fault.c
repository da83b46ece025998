// The errors that show values of any type. Those may be huge, so only the start of each is kept.
#include "runtime/calls.h"
#include "runtime/errors/error.h"
#include "runtime/text/format.h"

enum { SHOWN_KEY = 96, SHOWN_OPERAND = 1024 };

// What does not fit in `kept` goes to `dropped`, over and over.
typedef struct {
    QzWriter writer;
    char kept[SHOWN_OPERAND], dropped[256];
} Excerpt;

static void drop_the_rest(QzWriter *writer, size_t wanted) {
    (void)wanted;
    Excerpt *excerpt = (Excerpt *)writer;
    writer->start = writer->next = excerpt->dropped;
    writer->end = excerpt->dropped + sizeof excerpt->dropped;
}

// `room` is at most SHOWN_OPERAND. A string keeps its closing quote, however long it is.
static const char *show(char *text, size_t room, const void *value, const QzType *type) {
    Excerpt excerpt;
    excerpt.writer = (QzWriter){excerpt.kept, excerpt.kept, excerpt.kept + sizeof excerpt.kept, drop_the_rest};
    qz_format(&excerpt.writer, value, type, QZ_BARE);
    size_t size = excerpt.writer.start == excerpt.kept ? qz_writer_size(&excerpt.writer) : sizeof excerpt.kept;
    if (type->kind == QZ_TYPE_OPTIONAL && type->element->kind == QZ_TYPE_STRING && ((const QzView *)value)->buffer)
        type = type->element;
    size_t quotes = type->kind == QZ_TYPE_STRING;
    text[0] = '"';
    qz_message_escape(text + quotes, room - 2 * quotes, excerpt.kept, size, false);
    if (quotes) memcpy(text + strlen(text), "\"", 2);
    return text;
}

_Noreturn void qz_map_missing(const void *key, const QzType *key_type, const QzSite *site) {
    char text[SHOWN_KEY];
    qz_error_raise(site, QZ_MESSAGE(RUN_MISSING_KEY, show(text, sizeof text, key, key_type)));
}

_Noreturn void qz_fail_comparison(const void *left, const void *right, const QzType *type, const QzSite *site) {
    char first[SHOWN_OPERAND];
    char second[SHOWN_OPERAND];
    show(first, sizeof first, left, type);
    qz_error_raise(site, QZ_MESSAGE(RUN_COMPARISON, first, show(second, sizeof second, right, type)));
}
