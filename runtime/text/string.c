// Making strings, and joining them.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

#define FOUR(n) (n), (n) + 1, (n) + 2, (n) + 3
#define SIXTEEN(n) FOUR(n), FOUR((n) + 4), FOUR((n) + 8), FOUR((n) + 12)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN((n) + 16), SIXTEEN((n) + 32), SIXTEEN((n) + 48)

const QzAsciiTable qz_ascii_table = {{0, 128}, {SIXTY_FOUR(0), SIXTY_FOUR(64)}};

void qz_check_buffer_size(size_t count) {
    if (count > QZ_BUFFER_MAX) qz_fail_too_long();
}

// Its header is left to `seal`. `room` may come back larger. A spare byte lets a pointer to its end keep it alive.
static QzBuffer *reserve(size_t *room, bool with_index) {
    size_t usable = qz_usable_size(sizeof(QzBuffer) + *room + 1) - sizeof(QzBuffer) - 1;
    *room = usable < QZ_BUFFER_MAX ? usable : QZ_BUFFER_MAX;
    size_t index = with_index ? qz_text_index_size(*room) : 0;
    size_t ledger = *room > QZ_LONGEST_SHORT_BUFFER ? sizeof(QzLedger) + _Alignof(QzLedger) - 1 : 0;
    return qz_allocate_bytes(sizeof(QzBuffer) + *room + 1 + index + ledger);
}

static QzView seal(QzBuffer *buffer, size_t room, size_t size, bool ascii) {
    *buffer = (QzBuffer){(uint32_t)room | (ascii ? 0 : QZ_BUFFER_SPECIAL), (uint32_t)size};
    if (!ascii) memset((char *)(buffer + 1) + room, 0, qz_text_index_size(room));
    if (qz_buffer_is_long(buffer)) *qz_buffer_ledger(buffer) = (QzLedger){0};
    return (QzView){buffer, 0, (uint32_t)size};
}

__attribute__((noinline)) static QzView allocate_any(size_t size, size_t spare, bool ascii) {
    qz_check_buffer_size(size);
    size_t room = size + spare;
    QzBuffer *buffer = reserve(&room, !ascii);
    return seal(buffer, room, size, ascii);
}

// Most strings are too short for an index or a ledger.
static inline QzView allocate(size_t size, size_t spare, bool ascii) {
    size_t cell = (sizeof(QzBuffer) + size + spare) / QZ_GRANULE * QZ_GRANULE + QZ_GRANULE;
    size_t room = cell - sizeof(QzBuffer) - 1;
    if (cell > QZ_LARGEST_INLINE || (!ascii && room > QZ_LONGEST_UNINDEXED)) return allocate_any(size, spare, ascii);
    QzBuffer *buffer = qz_allocate_small(qz_thread.run->state, cell, false);
    *buffer = (QzBuffer){(uint32_t)room | (ascii ? 0 : QZ_BUFFER_SPECIAL), (uint32_t)size};
    return (QzView){buffer, 0, (uint32_t)size};
}

QzView qz_string_allocate(size_t size, bool ascii) {
    return allocate(size, 0, ascii);
}

QzView qz_string_new(const char *bytes, size_t size) {
    if (size == 0) return qz_string_empty();
    bool ascii = qz_bytes_are_ascii(bytes, size);
    if (size == 1 && ascii) return qz_string_of_ascii(bytes[0]);
    QzView string = allocate(size, 0, ascii);
    qz_bytes_copy(qz_string_bytes(string), bytes, size);
    return string;
}

// Pieces ------------------------------------------------------------------------------------------------------------

// Pieces that overlap, such as every suffix of a text in turn, would take quadratic time to copy. So the larger ones
// are copied only until they add up to the whole buffer, which is enough for any way of splitting it.
static bool is_worth_copying(QzView part) {
    enum { LEAST_SHARE = 8 };
    uint32_t room = qz_buffer_room(part.buffer);
    if (part.count >= room / LEAST_SHARE) return false;
    if (part.count <= QZ_LONGEST_SHORT_BUFFER) return true;
    QzLedger *ledger = qz_buffer_ledger(part.buffer);
    if (part.count > room - ledger->copied) return false;
    ledger->copied += part.count;
    return true;
}

QzView qz_string_detach(QzView part) {
    return is_worth_copying(part) ? qz_string_new(qz_string_bytes(part), part.count) : part;
}

// Building ----------------------------------------------------------------------------------------------------------

static void grow_builder(QzWriter *writer, size_t wanted) {
    size_t size = qz_writer_size(writer);
    qz_check_buffer_size(size + wanted);
    size_t room = size + (wanted > size ? wanted : size);
    char *bytes = (char *)(reserve(&room, true) + 1);
    memcpy(bytes, writer->start, size);
    *writer = (QzWriter){bytes, bytes + size, bytes + room, grow_builder};
}

QzWriter *qz_builder_start(QzStringBuilder *builder) {
    builder->writer = (QzWriter){builder->first, builder->first, builder->first + sizeof builder->first, grow_builder};
    return &builder->writer;
}

QzView qz_builder_finish(QzStringBuilder *builder) {
    const QzWriter *writer = &builder->writer;
    size_t size = qz_writer_size(writer);
    if (writer->start == builder->first) return qz_string_new(writer->start, size);
    return seal((QzBuffer *)(void *)writer->start - 1, size + qz_writer_room(writer), size,
                qz_bytes_are_ascii(writer->start, size));
}

// Joining -----------------------------------------------------------------------------------------------------------

// Only a string that has outgrown its buffer gets room to spare: most are joined once and never again.
static inline QzView extend(QzView left, size_t more, bool ascii) {
    if (more <= QZ_BUFFER_MAX && qz_view_can_take(left, (uint32_t)more) &&
        (ascii || qz_buffer_is_special(left.buffer))) {
        left.buffer->used += (uint32_t)more;
        left.count += (uint32_t)more;
        return left;
    }
    QzView result =
        allocate(left.count + more, qz_view_is_growing(left) ? left.count : 0, ascii && qz_string_is_ascii(left));
    qz_bytes_copy(qz_string_bytes(result), qz_string_bytes(left), left.count);
    return result;
}

QzView qz_string_extend(QzView left, size_t more, bool ascii) {
    // An empty view may lie just after half a character of its buffer's, which must not be completed behind the index.
    if (!left.count) return allocate(more, 0, ascii);
    // What follows may complete its last character.
    if (!ascii && qz_string_bytes(left)[left.count - 1] & 0x80 && qz_view_is_growing(left))
        qz_text_index_forget_end(left.buffer);
    return extend(left, more, ascii);
}

__attribute__((noinline)) static QzView concat_any(QzView left, QzView right) {
    if (right.count == 0) return left;
    if (left.count == 0) return right;
    const char *bytes = qz_string_bytes(right);
    if (qz_utf8_continues(bytes[0]) && qz_buffer_is_special(left.buffer) && qz_view_is_growing(left))
        qz_text_index_forget_end(left.buffer);
    QzView result = extend(left, right.count, qz_string_is_ascii(right));
    qz_bytes_copy(qz_string_bytes(result) + left.count, qz_string_bytes(right), right.count);
    return result;
}

// Adding one ASCII character is so common that it pays to save no registers for the other cases.
QzView qz_string_concat(QzView left, QzView right) {
    if (right.count != 1 || !qz_view_can_take(left, 1) || (unsigned char)*qz_string_bytes(right) >= 0x80)
        return concat_any(left, right);
    qz_string_bytes(left)[left.count++] = *qz_string_bytes(right);
    left.buffer->used++;
    return left;
}

QzView qz_string_join(const QzList *parts, QzView separator) {
    const QzView *items = parts->items;
    uint32_t count = parts->count;
    if (count <= 1) return count ? items[0] : qz_string_empty();

    size_t size = (size_t)separator.count * (count - 1);
    for (uint32_t i = 0; i < count; i++) size += items[i].count;
    qz_check_buffer_size(size);
    bool ascii = qz_string_is_ascii(separator);
    for (uint32_t i = 0; i < count; i++) ascii &= qz_string_is_ascii(items[i]);

    QzView result = allocate(size, 0, ascii);
    char *next = qz_string_bytes(result);
    for (uint32_t i = 0;; i++) {
        qz_bytes_copy(next, qz_string_bytes(items[i]), items[i].count);
        next += items[i].count;
        if (i + 1 == count) return result;
        qz_bytes_copy(next, qz_string_bytes(separator), separator.count);
        next += separator.count;
    }
}

bool qz_string_equal(QzView left, QzView right) {
    return left.count == right.count && qz_bytes_equal(qz_string_bytes(left), qz_string_bytes(right), left.count);
}

int64_t qz_string_compare(QzView left, QzView right) {
    return qz_string_order(left, right);
}
