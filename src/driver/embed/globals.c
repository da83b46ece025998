// The script's own names, and the values of its globals.
#include "driver/embed/crossing.h"

const QzName *qz_script_name(const QzScript *script, size_t index) {
    return script && script->run && index < script->code.names.count ? &script->code.names.items[index] : NULL;
}

typedef struct {
    Crossing crossing;
    const Global *global;
    QzVariant *value;
} Access;

static void get_global(void *data) {
    const Access *access = data;
    const Shape *shape = access->global->shape;
    QzSlot slots[1 + shape_slots(shape)];
    access->global->get->slots(slots);
    *access->value = shape == &shape_any ? read_dynamic(&access->crossing, shape, (QzValue)slots->integer)
                                         : read_static(access->crossing.script, shape, slots);
}

static void set_global(void *data) {
    const Access *access = data;
    QzScript *script = access->crossing.script;
    const Global *global = access->global;
    if (!script->allows_changes) script_refuse(script, MESSAGE(MSG_HOST_CHANGES_NOT_ALLOWED));
    if (!global->set) script_refuse(script, MESSAGE(MSG_HOST_UNCHANGING, global->name));
    QzSlot slots[1 + shape_slots(global->shape)];
    if (global->shape == &shape_any)
        slots->integer = (int64_t)write_dynamic(&access->crossing, access->value, &shape_any);
    else
        write_static(&access->crossing, access->value, global->shape, slots);
    global->set->slots(slots);
}

static QzStatus find_and_access(QzScript *script, const char *name, void (*body)(void *data), QzVariant *value) {
    if (!name || !value) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    if (!script->run) return script_require_compiled(script);
    const Global *global = table_get(&script->code.globals, text_of(name));
    if (!global)
        return script_fail_on_name(script, &script->code.globals, name, MSG_HOST_NO_GLOBAL, MSG_HOST_SIMILAR_GLOBAL);
    return script_call(script, body, &(Access){{script, MSG_HOST_IN_PLACE, .name = global->name}, global, value});
}

QzStatus qz_script_get(QzScript *script, const char *name, QzVariant *value) {
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, find_and_access(script, name, get_global, value)) : status;
}

QzStatus qz_script_set(QzScript *script, const char *name, QzVariant value) {
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, find_and_access(script, name, set_global, &value)) : status;
}
