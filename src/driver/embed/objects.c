// The host's own objects. The collector only moves the watch of a dead one to a list; its finaliser runs later, where
// the host's code may run anyway.
#include "driver/embed/crossing.h"

#include "front/host.h"

#include <stdlib.h>

typedef struct {
    QzWatch watch;
    const ObjectType *type;
    void *pointer;
} Finalisation;

// Types -------------------------------------------------------------------------------------------------------------

static QzStatus add_type(QzScript *script, const void *data) {
    ObjectType *type = arena_copy(&script->arena, data, sizeof *type);
    QzStatus status = host_take_name(script, &type->name);
    if (status != QZ_OK) return status;
    if (host_is_reserved(type->name)) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_A_NAME, type->name));
    type->info = (QzFunctionInfo){.code = (void (*)(void))qz_builtin_object,
                                  .text = text_format(&script->arena, "<%s>", type->name),
                                  .arity = QZ_ARITY_BUILTIN};
    VEC_PUSH(&script->arena, &script->object_types, type);
    return QZ_OK;
}

QzStatus qz_script_offer_type(QzScript *script, const char *name, QzFinaliser *finalise, void *data) {
    return script_prepare(script, add_type, &(ObjectType){.name = name, .finalise = finalise, .data = data});
}

// NULL once it has recorded why.
static const Shape *find_type(QzScript *script, const char *name, const void *out) {
    const Shape *shape = name && out ? table_get(&script->code.object_shapes, text_of(name)) : NULL;
    if (shape) return shape;
    script_fail(script, QZ_MISUSE, name && out ? MESSAGE(MSG_HOST_NO_TYPE, name) : MESSAGE(MSG_HOST_NULL_ARGUMENT));
    return NULL;
}

// Objects -----------------------------------------------------------------------------------------------------------

typedef struct {
    QzScript *script;
    const Shape *shape;
    void *pointer;
    QzVariant *handle;
} Making;

// The watch comes last, so that a failure leaves nothing to finalise.
static void make_object(void *data) {
    const Making *making = data;
    QzScript *script = making->script;
    const ObjectType *type = making->shape->object_type;
    QzObject *object = qz_allocate_bytes(sizeof *object);
    *object = (QzObject){{&type->info}, making->pointer};
    QzValue value = (uintptr_t)object | (script->code.is_dynamic ? QZ_TAG_CLOSURE : 0);
    *making->handle = handle_new(script, QZ_OBJECT, making->shape, &value);
    if (!type->finalise) return;
    Finalisation *finalisation = malloc(sizeof *finalisation);
    if (!finalisation) script_raise(script, MESSAGE(MSG_HOST_NO_MEMORY));
    *finalisation = (Finalisation){{object, script->watches.young}, type, making->pointer};
    script->watches.young = &finalisation->watch;
}

QzStatus qz_object_new(QzScript *script, const char *type, void *pointer, QzVariant *object) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    if (!script->run) return script_leave(script, script_require_compiled(script));
    const Shape *shape = find_type(script, type, object);
    return script_leave(script, shape ? script_call_now(script, make_object, &(Making){script, shape, pointer, object})
                                      : QZ_MISUSE);
}

static QzStatus get_pointer(QzScript *script, const QzVariant *handle, const char *type, void **pointer) {
    Held held;
    Message problem;
    const Shape *shape = find_type(script, type, (const void *)pointer);
    if (!shape) return QZ_MISUSE;
    if (!handle_find(script, handle, &held, &problem)) return script_fail(script, QZ_MISUSE, problem);
    const QzObject *object = script->code.is_dynamic ? object_in(held.bits) : NULL;
    if (!script->code.is_dynamic && held.shape->object_type) object = held.box;
    const ObjectType *found = object ? (const ObjectType *)object->closure.info : NULL;
    if (!object || found != shape->object_type)
        return script_fail(script, QZ_MISUSE,
                           MESSAGE(MSG_HOST_WRONG_TYPE, type, found ? found->name : variant_type_name(handle->type)));
    *pointer = object->pointer;
    return QZ_OK;
}

QzStatus qz_object_get(QzScript *script, QzVariant object, const char *type, void **pointer) {
    if (pointer) *pointer = NULL;
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, get_pointer(script, &object, type, pointer)) : status;
}

// Finalising --------------------------------------------------------------------------------------------------------

static void finalise_list(QzScript *script, QzWatch **list) {
    script->is_closed = script->is_finalising = true;
    while (*list) {
        Finalisation *finalisation = (Finalisation *)*list;
        *list = finalisation->watch.next;
        finalisation->type->finalise(finalisation->pointer, finalisation->type->data);
        free(finalisation);
    }
    script->is_closed = script->is_finalising = false;
}

void objects_finalise(QzScript *script) {
    finalise_list(script, &script->watches.dead);
}

void objects_finalise_all(QzScript *script) {
    objects_finalise(script);
    finalise_list(script, &script->watches.young);
    finalise_list(script, &script->watches.old);
}
