// Persistent arrays, records and equality.
#include "runtime/dynamic.h"

#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/text.h"

QzValue qz_value_from_view(QzView view, QzTag tag) {
    if (view.buffer->room == 0 && view.count == view.buffer->used) return (uintptr_t)view.buffer | tag | QZ_TAG_WHOLE;
    QzViewCell *cell = qz_allocate(sizeof *cell);
    *cell = (QzViewCell){view.start, view.count, view.buffer};
    return (uintptr_t)cell | tag;
}

// Arrays ------------------------------------------------------------------------------------------------------------

enum { LEAST_SPARE = 2, FIRST_ROOM = 6, QUICK_GROWTH_LIMIT = 1024, WORTH_INSPECTING = 16 };
enum { FULL_TRUST = 8, LOST_TRUST = -32 };

QzView qz_array_empty(void) {
    static const _Alignas(8) QzBuffer empty = {0};
    return (QzView){(QzBuffer *)&empty, 0, 0};
}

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

    QzBuffer *buffer = qz_allocate_items(size + 1, scanned);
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
    array.buffer->used += count;
    array.count += count;
    return array;
}

QzView qz_array_extend(QzView left, QzView right) {
    if (right.count == 0) return left;
    if (left.count == 0) return right;
    return qz_array_append(left, qz_array_items(right), right.count);
}

// Records -----------------------------------------------------------------------------------------------------------

// The key's position counted from 1, or 0.
static uint32_t search_shape(const QzShape *shape, QzView key) {
    const char *bytes = qz_string_bytes(key);
    for (uint32_t slot = qz_key_hash(bytes, key.count);; slot++) {
        uint32_t place = shape->slots[slot & shape->slot_mask];
        if (!place) return 0;
        QzView other = shape->keys[place - 1];
        if (other.count == key.count && qz_bytes_equal(qz_string_bytes(other), bytes, key.count)) return place;
    }
}

// Most keys began as literals, which share their buffer with the shape's own key. So the two addresses are enough to
// guess the position, with no look at the bytes. Every guess is checked, which lets all threads share the table.
QzValue qz_record_find(const QzRecord *record, QzView key) {
    static _Atomic uint32_t guesses[1024];
    const QzShape *shape = record->shape;
    size_t index = ((uintptr_t)key.buffer + (uintptr_t)shape) / sizeof(QzValue) % (sizeof guesses / sizeof *guesses);
    uint32_t guess = atomic_load_explicit(&guesses[index], memory_order_relaxed);
    if (guess < shape->count && memcmp(&shape->keys[guess], &key, sizeof key) == 0) return record->values[guess];

    uint32_t place = search_shape(shape, key);
    if (!place) return QZ_NOTHING;
    if (shape->keys[place - 1].buffer == key.buffer)
        atomic_store_explicit(&guesses[index], place - 1, memory_order_relaxed);
    return record->values[place - 1];
}

QzRecord *qz_record_like(const QzRecord *model, QzView values) {
    size_t size = values.count * sizeof(QzValue);
    QzRecord *record = qz_allocate(sizeof(QzRecord) + size);
    record->shape = model->shape;
    memcpy(record->values, qz_array_items(values), size);
    return record;
}

// Equality ----------------------------------------------------------------------------------------------------------

// What is left to compare of two arrays of one length.
typedef struct {
    QzView left, right;
} Pair;

// Arrays may nest deeper than a stack allows. They never contain themselves, since they never change.
typedef struct {
    Pair *pairs;
    size_t count, room;
} Agenda;

static void postpone(Agenda *agenda, Pair pair) {
    qz_run_heed_interrupt();
    if (agenda->count == agenda->room) {
        agenda->room *= 2;
        agenda->pairs = memcpy(qz_allocate(agenda->room * sizeof pair), agenda->pairs, agenda->count * sizeof pair);
    }
    agenda->pairs[agenda->count++] = pair;
}

// Each module has its own copy of a built-in, and at the prompt they meet.
static bool same_builtin(QzValue left, QzValue right) {
    const QzFunctionInfo *one = ((const QzClosure *)qz_value_pointer(left))->info;
    const QzFunctionInfo *other = ((const QzClosure *)qz_value_pointer(right))->info;
    return one->arity == QZ_ARITY_BUILTIN && one->code == other->code && one->host_index == other->host_index;
}

// Leaves the items of arrays for later.
static bool equal_so_far(Agenda *agenda, QzValue left, QzValue right) {
    QzKind kind = qz_value_kind(left);
    if (kind != qz_value_kind(right)) return false;
    if (kind == QZ_KIND_FLOAT) return qz_value_to_float(left) == qz_value_to_float(right);
    if (kind == QZ_KIND_CLOSURE) return left == right || same_builtin(left, right);
    if (kind != QZ_KIND_STRING && kind != QZ_KIND_ARRAY) return left == right;
    Pair pair = {qz_value_to_view(left), qz_value_to_view(right)};
    if (kind == QZ_KIND_STRING) return qz_string_equal(pair.left, pair.right);
    if (pair.left.count != pair.right.count) return false;
    if (pair.left.count) postpone(agenda, pair);
    return true;
}

static QzValue take_first(QzView *array) {
    QzValue first = qz_array_items(*array)[0];
    array->start++;
    array->count--;
    return first;
}

bool qz_value_equal(QzValue left, QzValue right) {
    Pair first[16];
    Agenda agenda = {first, 0, sizeof first / sizeof *first};
    while (equal_so_far(&agenda, left, right)) {
        if (agenda.count == 0) return true;
        Pair *pair = &agenda.pairs[agenda.count - 1];
        left = take_first(&pair->left);
        right = take_first(&pair->right);
        if (pair->left.count == 0) agenda.count--;
    }
    return false;
}
