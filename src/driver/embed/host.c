// The host's functions. Each error here jumps out of the script's call, but only once the host's function has returned.
#include "driver/embed/variant.h"

#include "front/scanner.h"

// Offering ----------------------------------------------------------------------------------------------------------

static bool is_offered(const QzScript *script, const char *name) {
    VEC_EACH (i, script->offers) {
        if (strcmp(script->offers.items[i]->name, name) == 0) return true;
    }
    return false;
}

static QzStatus add_offer(QzScript *script, const Offer *offer) {
    jmp_buf exhausted;
    script->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return script_exhausted(script);
    const char *name = scanner_name(&script->arena, offer->name);
    if (!name) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_A_NAME, offer->name));
    if (is_offered(script, name)) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_OFFERED_TWICE, name));
    Offer *copy = arena_copy(&script->arena, offer, sizeof *offer);
    copy->name = name;
    VEC_PUSH(&script->arena, &script->offers, copy);
    return QZ_OK;
}

static QzStatus check_and_add_offer(QzScript *script, Offer *offer, const char *signature) {
    if (!offer->name || !signature || !offer->function)
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    if (script->run) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_ALREADY_COMPILED));
    if (!signature_parse(signature, &offer->signature))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_BAD_SIGNATURE, signature));
    return add_offer(script, offer);
}

QzStatus qz_script_offer(QzScript *script, const char *name, const char *signature, QzHostFunction *function,
                         void *data) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    Offer offer = {.script = script, .name = name, .function = function, .data = data};
    return script_leave(script, check_and_add_offer(script, &offer, signature));
}

// Failing -----------------------------------------------------------------------------------------------------------

// `errors_before` tells whether the host's function has left an error to pass on.
static _Noreturn void pass_on(const Offer *offer, QzStatus status, uint32_t errors_before) {
    QzScript *script = offer->script;
    if (script->error_count == errors_before || !script->error.message)
        script_raise(script, MESSAGE(MSG_HOST_FUNCTION_FAILED, offer->name));
    if (status == QZ_EXIT) qz_exit(script->exit_status);
    if (script->error_is_the_runs) qz_run_fail_again();
    qz_run_fail(script->error.message);
}

static _Noreturn void fail_on_result(const Offer *offer, const QzVariant *result) {
    const char *declared = variant_type_name(offer->signature.results[0].type);
    script_raise(offer->script, MESSAGE(MSG_HOST_RESULT_TYPE, offer->name, variant_type_name(result->type), declared));
}

// Calling -----------------------------------------------------------------------------------------------------------

static inline void call_host(const Offer *offer, const QzVariant *arguments, QzVariant *result) {
    uint32_t errors_before = offer->script->error_count;
    result->type = QZ_NIL;
    QzSnapshot *paused = qz_run_pause();
    qz_stack_snapshot(paused);
    QzStatus status = offer->function(offer->script, arguments, result, offer->data);
    qz_run_resume(paused);
    if (status != QZ_OK) pass_on(offer, status, errors_before);
    if (offer->signature.result_count &&
        (result->type != offer->signature.results[0].type || !variant_is_sound(result)))
        fail_on_result(offer, result);
}

static void call_from_static(QzRun *run, QzSlot *slots, void *data) {
    (void)run;
    const Offer *offer = data;
    QzVariant arguments[QZ_MAX_PARAMETERS];
    for (uint32_t i = 0; i < offer->signature.parameter_count; i++)
        variant_from_slot(&arguments[i], offer->signature.parameters[i].type, &slots[i]);
    QzVariant result;
    call_host(offer, arguments, &result);
    if (offer->signature.result_count) variant_to_slot(&result, slots);
}

static _Noreturn void fail_on_argument(const Offer *offer, uint32_t index, const QzVariant *argument) {
    script_raise(offer->script, MESSAGE(MSG_HOST_PARAMETER_TYPE, offer->name, digits_of(index + 1).text,
                                        variant_type_name(argument->type),
                                        variant_type_name(offer->signature.parameters[index].type)));
}

static QzValue call_from_dynamic(QzRun *run, const QzValue *values, uint32_t count, void *data) {
    (void)run;
    const Offer *offer = data;
    const Signature *signature = &offer->signature;
    if (count != signature->parameter_count)
        script_raise(offer->script, MESSAGE(MSG_HOST_ARGUMENT_COUNT, offer->name,
                                            digits_of(signature->parameter_count).text, digits_of(count).text));

    QzVariant arguments[QZ_MAX_PARAMETERS];
    for (uint32_t i = 0; i < count; i++) {
        variant_from_dynamic(&arguments[i], values[i]);
        if (!variant_convert(&arguments[i], signature->parameters[i].type)) fail_on_argument(offer, i, &arguments[i]);
    }
    QzVariant result;
    call_host(offer, arguments, &result);
    const Type *number = offer->script->code.number;
    if (!signature->result_count) return variant_dynamic_void(number);
    if (!variant_fits_dynamic(&result, number))
        script_raise(offer->script, MESSAGE(MSG_HOST_RESULT_VALUE, offer->name));
    return variant_to_dynamic(&result, number);
}

QzHostCall host_call_of(Offer *offer) {
    return (QzHostCall){.call = call_from_static, .call_dynamic = call_from_dynamic, .data = offer};
}

void host_give_output(const char *bytes, size_t size, void *data) {
    QzScript *script = data;
    script->is_giving_output = true;
    script->options.output(bytes, size, script->options.output_data);
    script->is_giving_output = false;
}
