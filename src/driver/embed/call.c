#include "driver/embed/variant.h"

#include "base/suggest.h"
#include "runtime/errors/message.h"

// A call takes a few nanoseconds, so its checks are laid out in one function, and its failures apart.
#define HOT __attribute__((flatten))
#define COLD __attribute__((cold, noinline))

typedef struct {
    const QzProcedure *procedure;
    const QzVariant *arguments;
    size_t argument_count;
    QzVariant *results;
    size_t result_count;
} Call;

static QzStatus require_compiled(QzScript *script) {
    return script->run ? QZ_OK : script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_COMPILED));
}

// Running from the start --------------------------------------------------------------------------------------------

QzStatus script_run_module(QzScript *script, bool with_main) {
    script->has_started = true;
    QzEnding ending = qz_run_module(script->run, script->code.module, with_main);
    if (ending != QZ_RETURNED) return script_run_ended(script, ending);
    script->exit_status = qz_run_status(script->run);
    return QZ_OK;
}

QzStatus qz_script_run(QzScript *script) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    status = require_compiled(script);
    return script_leave(script, status == QZ_OK ? script_run_module(script, true) : status);
}

// Finding a procedure -----------------------------------------------------------------------------------------------

COLD static QzStatus fail_on_name(QzScript *script, const char *name) {
    const Table *procedures = &script->code.procedures;
    Suggestion suggestion = suggest_start(NULL, text_of(name));
    for (size_t i = 0; i < procedures->capacity; i++) {
        if (procedures->entries[i].value) suggest_consider(&suggestion, procedures->entries[i].key);
    }
    const char *best = suggestion.best.bytes;
    return script_fail(script, QZ_MISUSE,
                       best ? MESSAGE(MSG_HOST_SIMILAR_PROCEDURE, name, best) : MESSAGE(MSG_PROC_NOT_FOUND, name));
}

__attribute__((noinline)) static QzStatus look_up(QzScript *script, const char *name, QzProcedure **procedure) {
    if (!script->run) return require_compiled(script);
    QzProcedure *found = table_get(&script->code.procedures, text_of(name));
    if (!found) return fail_on_name(script, name);
    if (!found->is_callable) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_CALLABLE, name, found->type));
    *procedure = found;
    return QZ_OK;
}

// A host's names are mostly literals, so where one lies is a good guess at what it says, and cheaper than its hash.
QzStatus script_find(QzScript *script, const char *name, QzProcedure **procedure) {
    if (!name || !procedure) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    QzProcedure **guess = &script->code.recent[(uintptr_t)name % RECENT_PROCEDURES];
    QzStatus status = *guess && strcmp((*guess)->name, name) == 0 ? QZ_OK : look_up(script, name, guess);
    if (status == QZ_OK) *procedure = *guess;
    return status;
}

QzStatus qz_script_find(QzScript *script, const char *name, QzProcedure **procedure) {
    if (procedure) *procedure = NULL;
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, script_find(script, name, procedure)) : status;
}

// Checking a call ---------------------------------------------------------------------------------------------------

COLD static QzStatus fail_on_count(const Call *call, MessageId id, size_t right, size_t given) {
    return script_fail(call->procedure->script, QZ_MISUSE,
                       MESSAGE(id, call->procedure->name, digits_of(right).text, digits_of(given).text));
}

COLD static QzStatus fail_on_argument(const Call *call, size_t index) {
    const QzProcedure *procedure = call->procedure;
    MessageId id = procedure->type ? MSG_HOST_ARGUMENT_TYPE : MSG_HOST_ARGUMENT_VALUE;
    return script_fail(procedure->script, QZ_MISUSE,
                       MESSAGE(id, procedure->name, digits_of(index + 1).text,
                               variant_type_name(call->arguments[index].type), procedure->type));
}

static QzStatus check_static(const Call *call) {
    const Signature *signature = &call->procedure->signature;
    if (call->argument_count != signature->parameter_count)
        return fail_on_count(call, MSG_HOST_ARGUMENT_COUNT, signature->parameter_count, call->argument_count);
    if (call->result_count > signature->result_count)
        return fail_on_count(call, MSG_HOST_RESULT_COUNT, signature->result_count, call->result_count);
    for (size_t i = 0; i < call->argument_count; i++) {
        const QzVariant *argument = &call->arguments[i];
        Passage parameter = signature->parameters[i];
        bool fits = argument->type == parameter.type || (argument->type == QZ_NIL && parameter.is_optional);
        if (!fits || !variant_is_sound(argument)) return fail_on_argument(call, i);
    }
    return QZ_OK;
}

static QzStatus check_dynamic(const Call *call) {
    const Code *code = &call->procedure->script->code;
    if (call->argument_count >= code->appliers.count)
        return fail_on_count(call, MSG_HOST_TOO_MANY_ARGUMENTS, code->appliers.count - 1, call->argument_count);
    if (call->result_count > 1) return fail_on_count(call, MSG_HOST_RESULT_COUNT, 1, call->result_count);
    for (size_t i = 0; i < call->argument_count; i++) {
        if (!variant_fits_dynamic(&call->arguments[i], code->number)) return fail_on_argument(call, i);
    }
    return QZ_OK;
}

// Only the call that the host itself makes has no place, so calls that go well need no check of what a variable holds.
COLD QzStatus procedure_blame(const QzProcedure *procedure, QzStatus status) {
    QzScript *script = procedure->script;
    const QzDiagnostic *error = &script->error;
    if (status != QZ_RUNTIME_ERROR || error->file) return status;
    bool is_the_hosts = strcmp(error->code, qz_message_code(QZ_RUN_NOT_CALLABLE)) == 0 ||
                        strcmp(error->code, qz_message_code(QZ_RUN_ARGUMENT_COUNT)) == 0;
    if (!is_the_hosts) return status;
    return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_WRONG_CALL, procedure->name, error->message));
}

// Making it ---------------------------------------------------------------------------------------------------------

// The host's memory is no root, so the script holds on to the strings that it gives.
static void keep_result(const Call *call, size_t index) {
    const QzVariant *result = &call->results[index];
    if (result->type >= QZ_STRING) call->procedure->script->code.kept[index] = result->string.bytes;
}

static void put_arguments(const Call *call, QzSlot *slot) {
    for (size_t i = 0; i < call->argument_count; i++, slot++) {
        const QzVariant *argument = &call->arguments[i];
        if (call->procedure->signature.parameters[i].is_optional) (slot++)->integer = argument->type != QZ_NIL;
        if (argument->type == QZ_NIL) {
            *slot = (QzSlot){.string = {0}};
        } else {
            variant_to_slot(argument, slot);
        }
    }
}

static void take_results(const Call *call, const QzSlot *slot) {
    for (size_t i = 0; i < call->result_count; i++, slot++) {
        Passage result = call->procedure->signature.results[i];
        if (result.is_optional && !(slot++)->boolean) {
            call->results[i] = qz_nil();
        } else {
            variant_from_slot(&call->results[i], result.type, slot);
            keep_result(call, i);
        }
    }
}

static void call_static(void *data) {
    const Call *call = data;
    QzSlot slots[MAX_SLOTS];
    put_arguments(call, slots);
    call->procedure->glue->slots(slots);
    take_results(call, slots);
}

static void call_dynamic(void *data) {
    const Call *call = data;
    const Code *code = &call->procedure->script->code;
    QzSlot slots[1 + QZ_MAX_PARAMETERS];
    call->procedure->glue->slots(slots);
    for (size_t i = 0; i < call->argument_count; i++)
        slots[1 + i].integer = (int64_t)variant_to_dynamic(&call->arguments[i], code->number);
    code->appliers.items[call->argument_count]->slots(slots);
    if (!call->result_count) return;
    variant_from_dynamic(call->results, (QzValue)slots[0].integer);
    keep_result(call, 0);
}

static inline QzStatus procedure_call(const QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                                      QzVariant *results, size_t result_count) {
    QzScript *script = procedure->script;
    if ((argument_count && !arguments) || (result_count && !results))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    Call call = {procedure, arguments, argument_count, results, result_count};
    QzStatus status = procedure->type ? check_static(&call) : check_dynamic(&call);
    if (status == QZ_OK) status = script_call(script, procedure->type ? call_static : call_dynamic, &call);
    return status == QZ_OK ? QZ_OK : procedure_blame(procedure, status);
}

HOT QzStatus qz_procedure_call(QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                               QzVariant *results, size_t result_count) {
    QzStatus status = procedure ? script_enter(procedure->script) : QZ_MISUSE;
    if (status != QZ_OK) return status;
    return script_leave(procedure->script, procedure_call(procedure, arguments, argument_count, results, result_count));
}

HOT QzStatus qz_script_call(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                            QzVariant *results, size_t result_count) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    QzProcedure *procedure = NULL;
    status = script_find(script, name, &procedure);
    if (procedure) status = procedure_call(procedure, arguments, argument_count, results, result_count);
    return script_leave(script, status);
}
