// Calls into the script: of its top level, of a procedure by name, and of a function that the host holds.
#include "driver/embed/crossing.h"

#include "runtime/containers/variant.h"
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
    bool gives_handles; // And so one result, whatever it is.
    const Held *callee; // If it is a value and not the procedure's own.
} Call;

// Running from the start ---------------------------------------------------------------------------------------------

static QzStatus run_module(QzScript *script, bool with_main) {
    script->has_started = true;
    QzEnding ending = qz_run_module(script->run, script->code.module, with_main);
    objects_finalise(script);
    if (ending != QZ_RETURNED) return script_run_ended(script, ending);
    script->exit_status = qz_run_status(script->run);
    return QZ_OK;
}

// With no body, it runs the script from its start.
static QzStatus start_and_call(QzScript *script, void (*body)(void *data), void *data) {
    QzStatus status = body && script->has_started ? QZ_OK : run_module(script, !body);
    return body && status == QZ_OK ? script_call_now(script, body, data) : status;
}

QzStatus script_call_with_care(QzScript *script, void (*body)(void *data), void *data) {
    script->is_ready = !script->timer.limit && script->has_started;
    if (!script->timer.limit) return start_and_call(script, body, data);
    if (!timer_start(&script->timer, script->run))
        return script_fail(script, QZ_SYSTEM_ERROR, MESSAGE(MSG_HOST_NO_TIMER));
    QzStatus status = start_and_call(script, body, data);
    if (timer_stop(&script->timer) && status == QZ_RUNTIME_ERROR && script->error_is_the_runs &&
        strcmp(script->error.code, qz_message_code(QZ_RUN_INTERRUPTED)) == 0) {
        script->error.help = message_template(script->locale, MSG_HOST_OUT_OF_TIME);
        qz_run_add_help(script->run, script->error.help);
    }
    return status;
}

QzStatus qz_script_run(QzScript *script) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    status = script->run ? script_call_with_care(script, NULL, NULL) : script_require_compiled(script);
    handles_end_call(script);
    return script_leave(script, status);
}

// Finding a procedure -----------------------------------------------------------------------------------------------

static QzStatus require_callable(const QzProcedure *procedure) {
    if (procedure->glue) return QZ_OK;
    if (!procedure->type) return script_fail(procedure->script, QZ_MISUSE, MESSAGE(MSG_HOST_GENERIC, procedure->name));
    return script_fail(procedure->script, QZ_MISUSE,
                       MESSAGE(MSG_HOST_TOO_MANY_PARAMETERS, procedure->name, procedure->type));
}

__attribute__((noinline)) static QzStatus look_up(QzScript *script, const char *name, QzProcedure **procedure) {
    if (!script->run) return script_require_compiled(script);
    QzProcedure *found = table_get(&script->code.procedures, text_of(name));
    if (!found)
        return script_fail_on_name(script, &script->code.procedures, name, MSG_PROC_NOT_FOUND,
                                   MSG_HOST_SIMILAR_PROCEDURE);
    if (!found->glue) return require_callable(found);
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

static size_t count_results(const Call *call) {
    const Shape *result = call->procedure->signature.result;
    if (call->gives_handles || !call->procedure->type) return 1;
    return result && result->kind == TYPE_TUPLE ? result->field_count : result != NULL;
}

static QzStatus check_counts(const Call *call) {
    const QzProcedure *procedure = call->procedure;
    size_t appliers = procedure->script->code.appliers.count, parameters = procedure->signature.parameter_count;
    if (procedure->type && call->argument_count != parameters)
        return fail_on_count(call, MSG_HOST_ARGUMENT_COUNT, parameters, call->argument_count);
    if (!procedure->type && call->argument_count >= appliers)
        return fail_on_count(call, MSG_HOST_TOO_MANY_ARGUMENTS, appliers - 1, call->argument_count);
    if (call->result_count > count_results(call))
        return fail_on_count(call, MSG_HOST_RESULT_COUNT, count_results(call), call->result_count);
    return QZ_OK;
}

// Whether it is a right call of a static procedure of plain values, which has a short way of its own.
static bool is_plain(const Call *call) {
    const Signature *signature = &call->procedure->signature;
    if (!signature->is_plain || call->argument_count != signature->parameter_count ||
        call->result_count > (signature->result_type != QZ_NIL))
        return false;
    for (size_t i = 0; i < call->argument_count; i++) {
        if (call->arguments[i].type != signature->types[i] || !variant_is_sound(&call->arguments[i])) return false;
    }
    return true;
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

static Crossing crossing_of(const Call *call, size_t index) {
    const QzProcedure *procedure = call->procedure;
    return (Crossing){procedure->script, MSG_HOST_IN_ARGUMENT, procedure->name, index + 1, procedure->type, false};
}

static QzVariant result_text(QzScript *script, QzVariantType type, QzView text) {
    QzVariant result = read_string(script, type, text);
    script->handles.results_serial = script->handles.serial;
    return result;
}

static void call_plain(void *data) {
    const Call *call = data;
    const QzProcedure *procedure = call->procedure;
    QzSlot slots[QZ_MAX_PARAMETERS];
    for (size_t i = 0; i < call->argument_count; i++) variant_to_slot(&call->arguments[i], &slots[i]);
    procedure->glue->slots(slots);
    handles_end_call(procedure->script);
    if (!call->result_count) return;
    if (procedure->signature.result_type == QZ_STRING)
        *call->results = result_text(procedure->script, QZ_STRING, slots->string);
    else
        variant_from_plain_slot(call->results, procedure->signature.result_type, slots);
}

static QzVariant without_handles(QzScript *script, const Shape *shape, const void *value) {
    if (shape->kind == TYPE_OPTIONAL && !qz_optional_is_nil(value, shape->layout)) shape = shape->element;
    if (shape->kind == TYPE_STRING) return result_text(script, QZ_STRING, *(const QzView *)value);
    if (shape->variant <= QZ_OTHER) return read_static(script, shape, value);
    return result_text(script, QZ_OTHER, qz_str(value, shape->layout));
}

static void take_results(const Call *call, const QzSlot *slots) {
    QzScript *script = call->procedure->script;
    const Shape *shape = call->procedure->signature.result;
    if (call->gives_handles) {
        *call->results = shape ? read_static(script, shape, slots) : qz_nil();
    } else if (shape->kind != TYPE_TUPLE) {
        *call->results = without_handles(script, shape, slots);
    } else {
        for (size_t i = 0; i < call->result_count; i++)
            call->results[i] =
                without_handles(script, shape->fields[i], fields_of(shape, slots) + shape->layout->fields[i].offset);
    }
}

static void call_static(void *data) {
    const Call *call = data;
    const Signature *signature = &call->procedure->signature;
    QzSlot slots[1 + signature_slots(signature)];
    QzSlot *slot = slots;
    if (call->callee) memcpy(slot++, &call->callee->bits, sizeof call->callee->bits);
    for (size_t i = 0; i < call->argument_count; slot += shape_slots(signature->parameters[i++])) {
        Crossing crossing = crossing_of(call, i);
        write_static(&crossing, &call->arguments[i], signature->parameters[i], slot);
    }
    call->procedure->glue->slots(slots);
    handles_end_call(call->procedure->script);
    if (call->result_count) take_results(call, slots);
}

__attribute__((noinline)) static QzValue write_argument(const Call *call, size_t index) {
    Crossing crossing = crossing_of(call, index);
    return write_dynamic(&crossing, &call->arguments[index], &shape_any);
}

__attribute__((noinline)) static QzVariant read_result(const Call *call, QzValue value) {
    if (qz_value_kind(value) == QZ_KIND_STRING)
        return result_text(call->procedure->script, QZ_STRING, qz_value_to_view(value));
    Crossing crossing = crossing_of(call, 0);
    if (call->gives_handles) return read_dynamic(&crossing, &shape_any, value);
    return result_text(crossing.script, QZ_OTHER, qz_str(&value, shape_any.layout));
}

static void call_dynamic(void *data) {
    const Call *call = data;
    QzScript *script = call->procedure->script;
    const Code *code = &script->code;
    QzSlot slots[1 + QZ_MAX_PARAMETERS];
    if (call->callee)
        slots[0].integer = (int64_t)call->callee->bits;
    else
        call->procedure->glue->slots(slots);
    for (size_t i = 0; i < call->argument_count; i++) {
        const QzVariant *argument = &call->arguments[i];
        bool fits = variant_fits_dynamic(argument, code->repertoire);
        slots[1 + i].integer =
            (int64_t)(fits ? variant_to_dynamic(argument, code->repertoire) : write_argument(call, i));
    }
    code->appliers.items[call->argument_count]->slots(slots);
    handles_end_call(script);
    QzValue value = (QzValue)slots[0].integer;
    if (!call->result_count) return;
    if (qz_value_is_pointer(value))
        *call->results = read_result(call, value);
    else
        variant_from_dynamic(call->results, value);
}

// What the host was given before could otherwise fill the heap, and so make every later call fail too.
COLD static QzStatus end_failed_call(const QzProcedure *procedure, QzStatus status) {
    status = procedure_blame(procedure, status);
    if (status != QZ_MISUSE) handles_end_call(procedure->script);
    return status;
}

static inline QzStatus make_call(Call *call) {
    const QzProcedure *procedure = call->procedure;
    QzScript *script = procedure->script;
    if ((call->argument_count && !call->arguments) || (call->result_count && !call->results))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    bool is_short = !call->callee && is_plain(call);
    QzStatus status = is_short ? script_call(script, call_plain, call) : check_counts(call);
    if (!is_short && status == QZ_OK) status = script_call(script, procedure->type ? call_static : call_dynamic, call);
    return status == QZ_OK ? QZ_OK : end_failed_call(procedure, status);
}

HOT QzStatus qz_procedure_call(QzProcedure *procedure, const QzVariant *arguments, size_t argument_count,
                               QzVariant *results, size_t result_count) {
    QzStatus status = procedure ? script_enter(procedure->script) : QZ_MISUSE;
    if (status != QZ_OK) return status;
    Call call = {procedure, arguments, argument_count, results, result_count, false, NULL};
    return script_leave(procedure->script, make_call(&call));
}

HOT QzStatus qz_script_call(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                            QzVariant *results, size_t result_count) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    QzProcedure *procedure = NULL;
    status = script_find(script, name, &procedure);
    if (procedure)
        status = make_call(&(Call){procedure, arguments, argument_count, results, result_count, false, NULL});
    return script_leave(script, status);
}

// Calls that give handles --------------------------------------------------------------------------------------------

// A function that has an outcome gives nil for `(false)`, and the run knows whether an error was the reason.
static QzStatus call_for_outcome(Call call) {
    QzScript *script = call.procedure->script;
    QzVariant dropped;
    if (!call.results) call.results = &dropped;
    call.result_count = 1;
    bool kept = qz_run_keep_reasons(script->run, true);
    QzStatus status = make_call(&call);
    qz_run_keep_reasons(script->run, kept);
    if (status != QZ_OK || call.results->type != QZ_NIL || !qz_run_take_reason(script->run)) return status;
    script->verdict = QZ_FAILURE;
    return script_run_ended(script, QZ_FAILED);
}

static inline QzStatus invoke(const QzProcedure *procedure, const Held *callee, const QzVariant *arguments,
                              size_t argument_count, QzVariant *result) {
    Call call = {procedure, arguments, argument_count, result, result != NULL, true, callee};
    return procedure->script->code.calls_give_outcomes ? call_for_outcome(call) : make_call(&call);
}

HOT QzStatus qz_script_invoke(QzScript *script, const char *name, const QzVariant *arguments, size_t argument_count,
                              QzVariant *result) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    QzProcedure *procedure = NULL;
    status = script_find(script, name, &procedure);
    return script_leave(script, procedure ? invoke(procedure, NULL, arguments, argument_count, result) : status);
}

static QzStatus call_value(QzScript *script, const QzVariant *function, const QzVariant *arguments,
                           size_t argument_count, QzVariant *result) {
    Held callee;
    Message problem;
    if (!handle_find(script, function, &callee, &problem)) return script_fail(script, QZ_MISUSE, problem);
    if (script->code.is_dynamic && qz_value_kind(callee.bits) == QZ_KIND_CLOSURE) {
        QzProcedure dynamic; // Clearing all of it would take as long as the call.
        dynamic.script = script;
        dynamic.name = ((const QzClosure *)qz_value_pointer(callee.bits))->info->text;
        dynamic.type = NULL;
        dynamic.signature.parameter_count = 0;
        dynamic.signature.result = NULL;
        return invoke(&dynamic, &callee, arguments, argument_count, result);
    }
    const QzProcedure *caller = callee.shape->caller;
    if (!caller)
        return script_fail(
            script, QZ_MISUSE,
            MESSAGE(MSG_HOST_WRONG_TYPE, variant_type_name(QZ_FUNCTION), variant_type_name(function->type)));
    return caller->glue ? invoke(caller, &callee, arguments, argument_count, result) : require_callable(caller);
}

HOT QzStatus qz_value_call(QzScript *script, QzVariant function, const QzVariant *arguments, size_t argument_count,
                           QzVariant *result) {
    QzStatus status = script_enter(script);
    return status == QZ_OK ? script_leave(script, call_value(script, &function, arguments, argument_count, result))
                           : status;
}
