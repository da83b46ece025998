// A handle names an entry of one of two tables, and has its serial number, which no later entry in that place shares.
#include "driver/embed/crossing.h"

enum { FIRST_ROOM = 8, KEPT_ROOM = 1024, MOST_ROOM = 1 << 30 };

static const uint32_t IS_KEPT = 1U << 31; // In an index.

void handles_init(Handles *handles) {
    static _Atomic uint32_t scripts;
    *handles = (Handles){.script = ++scripts};
}

static void make_room(QzScript *script, HeldTable *table) {
    if (table->count < table->room) return;
    if (table->room == MOST_ROOM) script_raise(script, MESSAGE(MSG_HOST_NO_MEMORY));
    uint32_t room = table->room ? 2 * table->room : FIRST_ROOM;
    table->items = qz_reallocate(table->items, table->count * sizeof(Held), room * sizeof(Held), true);
    table->room = room;
}

static QzVariant fill(QzScript *script, Held *entry, Held held, QzVariantType type, uint32_t index) {
    held.serial = ++script->handles.serial;
    *entry = held;
    qz_remember_in(&script->code.entrance.state, entry);
    return (QzVariant){.type = type, .handle = {script->handles.script, index, held.serial}};
}

// Temporaries -------------------------------------------------------------------------------------------------------

static QzVariant add_temporary(QzScript *script, QzVariantType type, Held held) {
    HeldTable *table = &script->handles.temporaries;
    make_room(script, table);
    held.depth = lock_depth(&script->lock);
    uint32_t index = table->count++;
    return fill(script, &table->items[index], held, type, index);
}

QzVariant handle_new(QzScript *script, QzVariantType type, const Shape *shape, const void *value) {
    Held held = {.shape = shape};
    size_t size = shape->layout ? shape->layout->size : sizeof(QzValue);
    if (size > sizeof held.bits)
        held.box = memcpy(qz_allocate_items(size, shape->layout->has_pointers), value, size);
    else if (size == sizeof held.bits)
        memcpy(&held.bits, value, sizeof held.bits);
    else
        memcpy(&held.bits, value, size);
    return add_temporary(script, type, held);
}

void *handles_heap_memory(QzScript *script, size_t size) {
    void *memory = qz_allocate_bytes(size);
    add_temporary(script, QZ_NIL, (Held){.box = memory});
    return memory;
}

void handles_drop_from(Handles *handles, uint32_t depth) {
    HeldTable *table = &handles->temporaries;
    while (table->count && table->items[table->count - 1].depth >= depth) table->items[--table->count] = (Held){0};
    if (depth == 1 && handles->scratch_used > SCRATCH_SIZE / 2) handles->scratch_used = 0;
    if (!table->count && table->room > KEPT_ROOM) *table = (HeldTable){0};
}

void handles_drop_after(Handles *handles, uint32_t count) {
    HeldTable *table = &handles->temporaries;
    while (table->count > count) table->items[--table->count] = (Held){0};
}

// Finding -----------------------------------------------------------------------------------------------------------

static bool refuse(Message *problem, Message message) {
    *problem = message;
    return false;
}

bool handle_find(const QzScript *script, const QzVariant *handle, Held *held, Message *problem) {
    const Handles *handles = &script->handles;
    if (handle->type < QZ_LIST || handle->type > QZ_OBJECT)
        return refuse(problem, MESSAGE(MSG_HOST_NOT_A_HANDLE, variant_type_name(handle->type)));
    if (handle->handle.script != handles->script) return refuse(problem, MESSAGE(MSG_HOST_FOREIGN_HANDLE));
    const HeldTable *table = handle->handle.index & IS_KEPT ? &handles->kept : &handles->temporaries;
    uint32_t index = handle->handle.index & ~IS_KEPT;
    if (index >= table->count || !table->items[index].shape || table->items[index].serial != handle->handle.serial)
        return refuse(problem, MESSAGE(MSG_HOST_STALE_HANDLE));
    *held = table->items[index];
    return true;
}

// Keeping -----------------------------------------------------------------------------------------------------------

typedef struct {
    QzScript *script;
    QzVariant value, *kept;
} Keeping;

static void keep(void *data) {
    const Keeping *keeping = data;
    QzScript *script = keeping->script;
    Handles *handles = &script->handles;
    if (!keeping->kept) script_refuse(script, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    Held held = crossing_handle(&(Crossing){script, MSG_HOST_IN_PLACE, .name = "qz_value_keep"}, &keeping->value);
    if (!handles->first_free) {
        make_room(script, &handles->kept);
        handles->first_free = ++handles->kept.count;
    }
    uint32_t index = handles->first_free - 1;
    handles->first_free = handles->kept.items[index].next_free;
    *keeping->kept = fill(script, &handles->kept.items[index], held, keeping->value.type, index | IS_KEPT);
}

QzStatus qz_value_keep(QzScript *script, QzVariant value, QzVariant *kept) {
    return script_work(script, keep, &(Keeping){script, value, kept});
}

static QzStatus release(QzScript *script, const QzVariant *kept) {
    Held held;
    Message problem;
    if (!handle_find(script, kept, &held, &problem)) return script_fail(script, QZ_MISUSE, problem);
    if (!(kept->handle.index & IS_KEPT)) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_KEPT));
    Handles *handles = &script->handles;
    uint32_t index = kept->handle.index & ~IS_KEPT;
    handles->kept.items[index] = (Held){.next_free = handles->first_free};
    handles->first_free = index + 1;
    return QZ_OK;
}

// It allocates nothing, so a finaliser may come in.
QzStatus qz_value_release(QzScript *script, QzVariant kept) {
    if (!script) return QZ_MISUSE;
    if (!lock_try(&script->lock)) return QZ_BUSY;
    return script_leave(script, script->is_closed && !script->is_finalising ? QZ_BUSY : release(script, &kept));
}
