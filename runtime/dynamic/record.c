// The maps of the dynamic languages, whose keys are fixed where they are written.
#include "runtime/calls.h"
#include "runtime/dynamic/dynamic.h"
#include "runtime/dynamic/value.h"
#include "runtime/heap/heap.h"
#include "runtime/text/bytes.h"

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

// Records whose keys come from a host -------------------------------------------------------------------------------

// The shape, its keys and its slots are one object.
static const QzShape *new_shape(uint32_t room) {
    size_t slots = 1;
    while (slots <= 2 * (size_t)room) slots *= 2;
    QzShape *shape = qz_allocate(sizeof *shape + room * sizeof(QzView) + slots * sizeof(uint32_t));
    shape->keys = (const QzView *)(shape + 1);
    shape->slots = (const uint32_t *)(shape->keys + room);
    shape->slot_mask = (uint32_t)(slots - 1);
    return shape;
}

QzRecord *qz_record_new(const QzShape *keys, uint32_t room) {
    const QzShape *shape = keys ? keys : new_shape(room);
    QzRecord *record = qz_allocate(sizeof *record + room * sizeof(QzValue));
    record->shape = shape;
    return record;
}

QzValue *qz_record_put(QzRecord *record, QzView key) {
    QzShape *shape = (QzShape *)record->shape;
    for (uint32_t i = qz_key_hash(qz_string_bytes(key), key.count);; i++) {
        uint32_t *slot = (uint32_t *)&shape->slots[i & shape->slot_mask];
        if (!*slot) {
            QzView *added = (QzView *)&shape->keys[shape->count];
            *added = key;
            qz_remember(added);
            *slot = ++shape->count;
        }
        if (qz_string_equal(shape->keys[*slot - 1], key)) return &record->values[*slot - 1];
    }
}
