// Takes back the bytes that are dropped from the end of a string, so that the next append need not copy the rest.
//
// That is right only for bytes that no other view holds. A long buffer's ledger counts them: qz_string_append adds to
// the count, and qz_string_share takes from it. core/passes/string_ends.c places the calls so that it is never too
// high.
#include "runtime/calls.h"
#include "runtime/text/text.h"

static uint32_t bytes_after(QzView string) {
    return string.buffer->used - (string.start + string.count);
}

QzView qz_string_append(QzView left, QzView right) {
    QzView joined = qz_string_concat(left, right);
    // With nothing on one side, the result is the other side itself.
    if (left.count && right.count && qz_buffer_is_long(joined.buffer))
        qz_buffer_ledger(joined.buffer)->unseen += joined.buffer == left.buffer ? right.count : joined.count;
    return joined;
}

QzView qz_string_share(QzView string) {
    if (!qz_buffer_is_long(string.buffer)) return string;
    QzLedger *ledger = qz_buffer_ledger(string.buffer);
    if (ledger->unseen > bytes_after(string)) ledger->unseen = bytes_after(string);
    return string;
}

QzView qz_string_retract(QzView old, QzView shorter) {
    QzBuffer *buffer = old.buffer;
    if (shorter.buffer != buffer || !qz_buffer_is_long(buffer) || bytes_after(old)) return shorter;
    QzLedger *ledger = qz_buffer_ledger(buffer);
    uint32_t dropped = bytes_after(shorter);
    if (dropped == 0 || dropped > ledger->unseen) return shorter;
    ledger->unseen -= dropped;
    buffer->used -= dropped;
    if (qz_buffer_is_special(buffer)) qz_text_index_forget_end(buffer);
    return shorter;
}
