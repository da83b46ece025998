// What `bytes` has beyond the operations of any list.
#include "runtime/calls.h"
#include "runtime/containers/list.h"
#include "runtime/errors/error.h"
#include "runtime/text/number.h"
#include "runtime/text/text.h"

static const QzType byte_type = {.kind = QZ_TYPE_BYTE, .size = 1};
static const QzType bytes_type = {.kind = QZ_TYPE_LIST, .element = &byte_type};

static QzList *unfilled(int64_t count, const char *builtin, const QzSite *site) {
    QzNumberText number;
    if (count < 0) qz_error_raise(site, QZ_MESSAGE(RUN_NEGATIVE_BYTES, builtin, qz_int_text(&number, count)));
    if (count > QZ_BUFFER_MAX) qz_error_raise(site, QZ_MESSAGE(RUN_TOO_LONG));
    return qz_list_new((size_t)count, &bytes_type);
}

QzList *qz_bytes_from_c(const void *start, int64_t count, const QzSite *site) {
    QzList *bytes = unfilled(count, "c_bytes", site);
    if (count) memcpy(bytes->items, start, (size_t)count);
    return bytes;
}

QzList *qz_bytes_new(int64_t count, const QzSite *site) {
    QzList *bytes = unfilled(count, "bytes", site);
    if (count) memset(bytes->items, 0, (size_t)count);
    return bytes;
}

QzList *qz_bytes_of_string(QzView string) {
    QzList *bytes = qz_list_new(string.count, &bytes_type);
    if (string.count) memcpy(bytes->items, qz_string_bytes(string), string.count);
    return bytes;
}

QzView qz_bytes_decode(const QzList *bytes) {
    return bytes->count ? qz_string_new(bytes->items, bytes->count) : qz_string_empty();
}

bool qz_bytes_same_items(const QzList *left, const QzList *right) {
    return left->count == right->count && (!left->count || memcmp(left->items, right->items, left->count) == 0);
}
