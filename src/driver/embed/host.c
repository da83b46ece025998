// The host's functions. Each error here jumps out of the script's call, but only once the host's function has returned.
#include "driver/embed/crossing.h"

#include "core/build.h"
#include "front/host.h"
#include "front/syntax/scanner.h"
#include "runtime/containers/variant.h"

_Static_assert((int)HOST_MOST_PARAMETERS == (int)QZ_MAX_PARAMETERS, "the header states the limit of a signature");

// Offering -----------------------------------------------------------------------------------------------------------

static bool is_offered(const QzScript *script, const char *name) {
    VEC_EACH (i, script->offers) {
        if (strcmp(script->offers.items[i]->name, name) == 0) return true;
    }
    VEC_EACH (i, script->object_types) {
        if (strcmp(script->object_types.items[i]->name, name) == 0) return true;
    }
    return false;
}

QzStatus host_take_name(QzScript *script, const char **name) {
    if (!*name) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    const char *copy = scanner_name(&script->arena, *name);
    if (!copy) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NOT_A_NAME, *name));
    if (is_offered(script, copy)) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_OFFERED_TWICE, copy));
    *name = copy;
    return QZ_OK;
}

static QzStatus add_offer(QzScript *script, const void *data) {
    Offer *offer = arena_copy(&script->arena, data, sizeof *offer);
    const char *signature = offer->written_signature;
    if (!signature || !offer->function) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    if (!host_is_signature(&script->arena, signature))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_BAD_SIGNATURE, signature));
    offer->written_signature = text_to_string(&script->arena, text_of(signature));
    QzStatus status = host_take_name(script, &offer->name);
    if (status == QZ_OK) VEC_PUSH(&script->arena, &script->offers, offer);
    return status;
}

QzStatus qz_script_offer(QzScript *script, const char *name, const char *signature, QzHostFunction *function,
                         void *data) {
    Offer offer = {.script = script, .function = function, .data = data, .name = name, .written_signature = signature};
    return script_prepare(script, add_offer, &offer);
}

// Failing ------------------------------------------------------------------------------------------------------------

// `errors_before` tells whether the host's function has left an error to pass on.
static void require_error(const Offer *offer, uint32_t errors_before) {
    QzScript *script = offer->script;
    if (script->error_count == errors_before || !script->error.message)
        script_raise(script, MESSAGE(MSG_HOST_FUNCTION_FAILED, offer->name));
}

static _Noreturn void pass_on(const Offer *offer, QzStatus status, uint32_t errors_before) {
    QzScript *script = offer->script;
    require_error(offer, errors_before);
    if (status == QZ_EXIT) qz_exit(script->exit_status);
    if (script->error_is_the_runs) qz_run_fail_again();
    qz_run_fail(script->error.message);
}

static _Noreturn void fail_on_result(const Offer *offer, const QzVariant *result) {
    const char *declared = variant_type_name(offer->signature.result_type);
    script_raise(offer->script, MESSAGE(MSG_HOST_RESULT_TYPE, offer->name, variant_type_name(result->type), declared));
}

static _Noreturn void fail_on_count(const Offer *offer, uint32_t count) {
    script_raise(offer->script, MESSAGE(MSG_HOST_ARGUMENT_COUNT, offer->name,
                                        digits_of(offer->signature.parameter_count).text, digits_of(count).text));
}

static void tell_error(QzRun *run, QzSlot *slots, void *data) {
    (void)run;
    const char *message = qz_string_to_c(slots->string);
    ((QzScript *)data)->verdict = QZ_FAILURE;
    qz_run_fail(message);
}

// Calling ------------------------------------------------------------------------------------------------------------

static inline QzStatus call_host(const Offer *offer, const QzVariant *arguments, QzVariant *result) {
    result->type = QZ_NIL;
    QzSnapshot *paused = qz_run_pause();
    qz_stack_snapshot(paused);
    QzStatus status = offer->function(offer->script, arguments, result, offer->data);
    qz_run_resume(paused);
    return status;
}

// Drops the temporaries that the host's function has made.
static inline void end_host_call(QzScript *script) {
    if (__builtin_expect(script->handles.temporaries.count, 0))
        handles_drop_from(&script->handles, lock_depth(&script->lock) + 1);
}

// Functions of plain values, whose strings only the stack keeps alive ------------------------------------------------

// If all that it has made is the text of a call's results, that lasts until the next call ends.
static inline void end_plain_host_call(QzScript *script) {
    if (script->handles.results_serial != script->handles.serial) end_host_call(script);
}

static inline void call_plain(const Offer *offer, const QzVariant *arguments, QzVariant *result) {
    uint32_t errors_before = offer->script->error_count;
    QzStatus status = call_host(offer, arguments, result);
    if (status != QZ_OK) pass_on(offer, status, errors_before);
    QzVariantType type = offer->signature.result_type;
    if (type != QZ_NIL && (result->type != type || !variant_is_sound(result))) fail_on_result(offer, result);
}

static void call_plain_from_static(QzRun *run, QzSlot *slots, void *data) {
    (void)run;
    const Offer *offer = data;
    QzVariant arguments[QZ_MAX_PARAMETERS];
    for (uint32_t i = 0; i < offer->signature.parameter_count; i++)
        variant_from_slot(&arguments[i], offer->signature.types[i], &slots[i]);
    QzVariant result;
    call_plain(offer, arguments, &result);
    if (offer->signature.result_type != QZ_NIL) variant_to_slot(&result, slots);
    end_plain_host_call(offer->script);
}

static _Noreturn void fail_on_argument(const Offer *offer, uint32_t index, const QzVariant *argument) {
    script_raise(offer->script,
                 MESSAGE(MSG_HOST_PARAMETER_TYPE, offer->name, digits_of(index + 1).text,
                         variant_type_name(argument->type), variant_type_name(offer->signature.types[index])));
}

static QzValue call_plain_from_dynamic(QzRun *run, const QzValue *values, uint32_t count, void *data) {
    (void)run;
    const Offer *offer = data;
    const Signature *signature = &offer->signature;
    if (count != signature->parameter_count) fail_on_count(offer, count);
    QzVariant arguments[QZ_MAX_PARAMETERS];
    for (uint32_t i = 0; i < count; i++) {
        variant_from_dynamic(&arguments[i], values[i]);
        if (!variant_convert(&arguments[i], signature->types[i])) fail_on_argument(offer, i, &arguments[i]);
    }
    QzVariant result;
    call_plain(offer, arguments, &result);
    Repertoire repertoire = offer->script->code.repertoire;
    bool is_void = signature->result_type == QZ_NIL;
    if (!is_void && !variant_fits_dynamic(&result, repertoire))
        script_raise(offer->script, MESSAGE(MSG_HOST_RESULT_VALUE, offer->name));
    QzValue value = is_void ? variant_dynamic_void(repertoire) : variant_to_dynamic(&result, repertoire);
    end_plain_host_call(offer->script);
    return value;
}

// Functions of any values --------------------------------------------------------------------------------------------

static Crossing crossing_of(const Offer *offer, MessageId place, size_t position) {
    return (Crossing){offer->script, place, offer->name, position, NULL, true};
}

static void set_depths(const Handles *handles, uint32_t first, uint32_t end, uint32_t depth) {
    for (uint32_t i = first; i < end; i++) handles->temporaries.items[i].depth = depth;
}

// The arguments are the temporaries from `first` on. They stay until the function returns, even if it yields to a
// coroutine whose own calls end meanwhile. Gives false if it has failed in the way that its signature allows.
static bool call_general(const Offer *offer, const QzVariant *arguments, uint32_t first, QzVariant *result) {
    QzScript *script = offer->script;
    uint32_t end = script->handles.temporaries.count, errors_before = script->error_count;
    set_depths(&script->handles, first, end, 0);
    QzStatus status = call_host(offer, arguments, result);
    set_depths(&script->handles, first, end, UINT32_MAX);
    if (status == QZ_OK) return true;
    const Shape *declared = offer->signature.result;
    if (status != QZ_FAILURE || !declared || declared->kind != TYPE_FALLIBLE) pass_on(offer, status, errors_before);
    require_error(offer, errors_before);
    return false;
}

static void write_outcome(const Crossing *crossing, const Shape *shape, const QzVariant *value, uint32_t variant,
                          void *to) {
    const Shape *holder = shape->fields[variant];
    char *fields = qz_variant_start(to, shape->layout, variant);
    if (holder->field_count)
        write_static(crossing, value, holder->fields[0], fields + holder->layout->fields[0].offset);
}

static void call_from_static(QzRun *run, QzSlot *slots, void *data) {
    (void)run;
    const Offer *offer = data;
    const Signature *signature = &offer->signature;
    QzScript *script = offer->script;
    uint32_t first = script->handles.temporaries.count;
    QzVariant arguments[QZ_MAX_PARAMETERS];
    const QzSlot *slot = slots;
    for (uint32_t i = 0; i < signature->parameter_count; slot += shape_slots(signature->parameters[i++]))
        arguments[i] = read_static(script, signature->parameters[i], slot);

    QzVariant result;
    bool has_succeeded = call_general(offer, arguments, first, &result);
    if (!has_succeeded) result = qz_string(script->error.message);
    Crossing crossing = crossing_of(offer, MSG_HOST_IN_RESULT, 0);
    if (signature->result && signature->result->kind == TYPE_FALLIBLE)
        write_outcome(&crossing, signature->result, &result, has_succeeded ? VARIANT_SUCCESS : VARIANT_FAILURE, slots);
    else if (signature->result)
        write_static(&crossing, &result, signature->result, slots);
    end_host_call(script);
}

static QzValue call_from_dynamic(QzRun *run, const QzValue *values, uint32_t count, void *data) {
    (void)run;
    const Offer *offer = data;
    const Signature *signature = &offer->signature;
    QzScript *script = offer->script;
    if (count != signature->parameter_count) fail_on_count(offer, count);
    uint32_t first = script->handles.temporaries.count;
    QzVariant arguments[QZ_MAX_PARAMETERS];
    for (uint32_t i = 0; i < count; i++) {
        Crossing crossing = crossing_of(offer, MSG_HOST_IN_ARGUMENT, i + 1);
        arguments[i] = read_dynamic(&crossing, signature->parameters[i], values[i]);
    }

    QzVariant result;
    Crossing crossing = crossing_of(offer, MSG_HOST_IN_RESULT, 0);
    const Shape *shape = signature->result;
    if (shape && shape->kind == TYPE_FALLIBLE) shape = shape->element;
    QzValue value = variant_dynamic_void(script->code.repertoire);
    if (!call_general(offer, arguments, first, &result))
        value = qz_run_fail_softly(script->error.message);
    else if (shape)
        value = write_dynamic(&crossing, &result, shape);
    end_host_call(script);
    return value;
}

// What the run is given ----------------------------------------------------------------------------------------------

// NULL if a static program has no use for it.
static const Type *type_of_offer(const QzScript *script, FrontJob *job, uint32_t index) {
    const Function *function = job->host_functions.items[index].function;
    if (function) return function_type(job->program, function);
    return script->code.is_dynamic ? host_function_type(job, index, NULL, NULL) : NULL;
}

const QzHostCall *host_calls(QzScript *script, FrontJob *job, Shapes *shapes) {
    QzHostCall *calls = ARENA_ARRAY(&script->code.arena, QzHostCall, script->offers.count + 1);
    VEC_EACH (i, script->offers) {
        Offer *offer = script->offers.items[i];
        const Type *type = type_of_offer(script, job, i);
        if (type) offer->signature = signature_of(shapes, type);
        calls[i] = offer->signature.is_plain ? (QzHostCall){call_plain_from_static, call_plain_from_dynamic, offer}
                                             : (QzHostCall){call_from_static, call_from_dynamic, offer};
    }
    calls[script->offers.count] = (QzHostCall){.call = tell_error, .data = script};
    return calls;
}

// The script may be halfway through printing a value, so nobody may come in.
static void give(QzScript *script, void (*take)(const char *bytes, size_t size, void *data), Text text, void *data) {
    script->is_closed = true;
    take(text.bytes, text.size, data);
    script->is_closed = false;
}

void host_give_output(const char *bytes, size_t size, void *data) {
    QzScript *script = data;
    give(script, script->options.output, (Text){bytes, size}, script->options.output_data);
}

void host_give_errors(const char *bytes, size_t size, void *data) {
    QzScript *script = data;
    give(script, script->take_errors, (Text){bytes, size}, script->errors_data);
}
