// Procedures as plain C functions. The code generator makes the function itself, which puts its arguments in slots and
// comes to function_enter.
//
// A dynamic function has no signature until the host states one. Then a second, tiny module is compiled, with a
// stand-in that has this signature; when its C function comes to function_enter, the dynamic function is called
// instead.
#include "driver/embed/variant.h"

#include "core/build.h"
#include "front/host.h"

// Calls -------------------------------------------------------------------------------------------------------------

typedef struct {
    const Entrance *entrance;
    QzSlot *slots;
} StandInCall;

static void take_result(const Entrance *entrance, QzValue value, QzSlot *slot) {
    QzVariantType type = entrance->signature.result_type;
    QzVariant result;
    variant_from_dynamic(&result, value);
    if (!variant_convert(&result, type))
        script_raise(entrance->script, MESSAGE(MSG_HOST_RESULT_TYPE, entrance->dynamic->name,
                                               variant_type_name(result.type), variant_type_name(type)));
    variant_to_slot(&result, slot);
}

static void call_for_stand_in(void *data) {
    const StandInCall *call = data;
    const Entrance *entrance = call->entrance;
    const Signature *signature = &entrance->signature;
    const Code *code = &entrance->script->code;
    QzSlot values[1 + QZ_MAX_PARAMETERS];
    entrance->dynamic->glue->slots(values);
    for (uint32_t i = 0; i < signature->parameter_count; i++) {
        QzVariant argument = qz_nil();
        variant_from_plain_slot(&argument, signature->types[i], &call->slots[i]);
        if (!variant_fits_dynamic(&argument, code->repertoire))
            script_raise(entrance->script, MESSAGE(MSG_HOST_ARGUMENT_VALUE, entrance->dynamic->name,
                                                   digits_of(i + 1).text, variant_type_name(argument.type)));
        values[1 + i].integer = (int64_t)variant_to_dynamic(&argument, code->repertoire);
    }
    code->appliers.items[signature->parameter_count]->slots(values);
    if (signature->result_type != QZ_NIL) take_result(entrance, (QzValue)values[0].integer, call->slots);
}

void function_enter(const QzModule *module, void (*entry)(void *slots), void *slots) {
    const Entrance *entrance = (const Entrance *)module->state;
    QzScript *script = entrance->script;
    QzStatus status = script_enter(script);
    if (status == QZ_OK) {
        status = entrance->dynamic ? script_call(script, call_for_stand_in, &(StandInCall){entrance, slots})
                                   : script_call(script, entry, slots);
        if (status != QZ_OK && entrance->dynamic) status = procedure_blame(entrance->dynamic, status);
        handles_end_call(script);
        script_leave(script, status);
    }
    if (status == QZ_OK) return;
    ((QzSlot *)slots)->integer = 0;
    script->function_status = status;
}

QzStatus qz_script_function_status(QzScript *script) {
    return script ? atomic_exchange(&script->function_status, QZ_OK) : QZ_MISUSE;
}

// Finding the function ----------------------------------------------------------------------------------------------

typedef struct {
    const QzProcedure *procedure;
    const Type *type;
    Text key;
} StandIn;

static bool compile_stand_in(Compilation *compilation, void *data) {
    const StandIn *stand_in = data;
    QzScript *script = stand_in->procedure->script;
    Code *code = &script->code;
    Entrance *entrance = ARENA_NEW(&code->arena, Entrance);
    entrance->dynamic = stand_in->procedure;
    entrance->signature = signature_of(NULL, stand_in->type);

    compilation->job.program = program_new(&compilation->arena);
    const Glue *glue = glue_add_stand_in(script, compilation->job.program, stand_in->type);
    if (!script_load(script, compilation, entrance, code->glue.count - 1)) return false;
    table_entry(&code->arena, &code->stand_ins, stand_in->key)->value = (void *)glue->direct;
    return true;
}

static QzStatus find_stand_in(const QzProcedure *procedure, const Type *type, const Signature *signature,
                              QzCFunction *function) {
    QzScript *script = procedure->script;
    if (signature->parameter_count >= script->code.appliers.count)
        return script_fail(script, QZ_MISUSE,
                           MESSAGE(MSG_HOST_TOO_MANY_ARGUMENTS, procedure->name,
                                   digits_of(script->code.appliers.count - 1).text,
                                   digits_of(signature->parameter_count).text));

    uintptr_t key[2 + QZ_MAX_PARAMETERS] = {(uintptr_t)procedure, signature->result_type};
    for (uint32_t i = 0; i < signature->parameter_count; i++) key[2 + i] = signature->types[i];
    QzStatus status = QZ_OK;
    if (!table_get(&script->code.stand_ins, KEY_OF(key)))
        status = script_with_compiler(script, compile_stand_in, &(StandIn){procedure, type, KEY_OF(key)});
    *function = (QzCFunction)table_get(&script->code.stand_ins, KEY_OF(key));
    return status;
}

static bool is_same(const Signature *a, const Signature *b) {
    return a->parameter_count == b->parameter_count && a->result_type == b->result_type &&
           memcmp(a->types, b->types, sizeof a->types) == 0;
}

static QzStatus match_function(const QzProcedure *procedure, const char *stated, Arena *arena, QzCFunction *function) {
    QzScript *script = procedure->script;
    jmp_buf exhausted;
    arena->on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return script_exhausted(script);
    const Type *type = host_parse_signature(&(Types){.arena = arena}, stated, NULL, NULL);
    if (!type) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_BAD_SIGNATURE, stated));
    Signature signature = signature_of(NULL, type);
    if (!signature.is_plain || signature.has_strings)
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_FUNCTION_OF_OTHERS, stated));
    if (!procedure->type) return find_stand_in(procedure, type, &signature, function);
    if (!is_same(&signature, &procedure->signature))
        return script_fail(script, QZ_MISUSE,
                           MESSAGE(MSG_HOST_WRONG_SIGNATURE, procedure->name, procedure->type, stated));
    *function = procedure->glue->direct;
    return QZ_OK;
}

static QzStatus find_function(QzScript *script, const char *name, const char *stated, QzCFunction *function) {
    if (!stated || !function) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    QzProcedure *procedure = NULL;
    QzStatus status = script_find(script, name, &procedure);
    if (!procedure) return status;
    Arena arena = {0};
    status = match_function(procedure, stated, &arena, function);
    arena_free(&arena);
    return status;
}

QzStatus qz_script_function(QzScript *script, const char *name, const char *signature, QzCFunction *function) {
    if (function) *function = NULL;
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, find_function(script, name, signature, function)) : status;
}
