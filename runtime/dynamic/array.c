// The arrays of the dynamic languages, which never change once made, and so can share a buffer as they grow.
#include "runtime/calls.h"
#include "runtime/heap/heap.h"
#include "runtime/text/text.h"

enum { LEAST_SPARE = 2, FIRST_ROOM = 6, QUICK_GROWTH_LIMIT = 1024, WORTH_INSPECTING = 16 };
enum { FULL_TRUST = 8, LOST_TRUST = -32 };

static bool any_pointer(const QzValue *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (qz_value_is_pointer(items[i])) return true;
    return false;
}

// Literals are scanned whatever they hold, and most arrays of numbers start as one.
static bool may_hold_pointers(QzView array) {
    if (qz_buffer_is_special(array.buffer)) return false;
    return array.count > WORTH_INSPECTING || any_pointer(qz_array_items(array), array.count);
}

// An array that has filled its buffer is being built up. Any other is a literal or one branch of several, as in a
// search that tries each next step on the same path, and will most likely not get much longer.
static size_t spare_for(QzView array, bool scanned) {
    if (array.count == 0) return FIRST_ROOM - 1;
    if (!qz_view_is_growing(array)) return LEAST_SPARE;
    // Room that is not scanned is not cleared either, so it costs next to nothing until it is used.
    return !scanned && array.count < QUICK_GROWTH_LIMIT ? 3 * (size_t)array.count : array.count;
}

// The length that the array now begun will most likely reach, or 0. Room that is never used may be kept for long, so a
// guess that is far out stops the guessing for a while.
static size_t expected_length(QzArrayHint *hint) {
    uint32_t shorter = hint->latest < hint->before ? hint->latest : hint->before;
    uint32_t longer = hint->latest < hint->before ? hint->before : hint->latest;
    hint->before = hint->latest;
    if (shorter == longer)
        hint->trust += hint->trust < FULL_TRUST;
    else if (hint->trust > 0)
        hint->trust = shorter < longer / 2 ? LOST_TRUST : hint->trust - 1;
    return hint->trust > 0 ? longer : 0;
}

static QzView copy_with_room(QzView array, size_t more, bool for_pointers, size_t expected) {
    qz_check_buffer_size(array.count + more);
    bool scanned = for_pointers || may_hold_pointers(array);
    size_t wanted = expected >= array.count + more ? expected : array.count + more + spare_for(array, scanned);
    size_t size = qz_usable_size(sizeof(QzBuffer) + wanted * sizeof(QzValue));
    size_t room = (size - sizeof(QzBuffer)) / sizeof(QzValue);
    if (room > QZ_BUFFER_MAX) room = QZ_BUFFER_MAX;

    QzBuffer *buffer = qz_allocate_items(size, scanned);
    *buffer = (QzBuffer){(uint32_t)room | (scanned ? 0 : QZ_BUFFER_SPECIAL), array.count};
    memcpy(buffer + 1, qz_array_items(array), array.count * sizeof(QzValue));
    return (QzView){buffer, 0, array.count};
}

QzView qz_array_grow(QzView array, bool for_pointers, QzArrayHint *hint) {
    return copy_with_room(array, 1, for_pointers, qz_view_is_growing(array) ? 0 : expected_length(hint));
}

QzView qz_array_append(QzView array, const QzValue *items, uint32_t count) {
    bool pointers = any_pointer(items, count);
    if (!qz_view_can_take(array, count) || (pointers && qz_buffer_is_special(array.buffer)))
        array = copy_with_room(array, count, pointers, 0);
    memcpy(qz_array_items(array) + array.count, items, count * sizeof *items);
    if (pointers) qz_remember_range(qz_array_items(array) + array.count, count * sizeof *items);
    array.buffer->used += count;
    array.count += count;
    return array;
}

QzView qz_array_extend(QzView left, QzView right) {
    if (right.count == 0) return left;
    if (left.count == 0) return right;
    return qz_array_append(left, qz_array_items(right), right.count);
}
