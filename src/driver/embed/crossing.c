#include "driver/embed/crossing.h"

_Noreturn void crossing_refuse(const Crossing *crossing, Message problem) {
    QzScript *script = crossing->script;
    script_fail(script, QZ_MISUSE, problem);
    Digits position = digits_of(crossing->position);
    Message message = MESSAGE(crossing->place, crossing->name, position.text, script->error.message, crossing->help);
    if (crossing->help) message.id = MSG_HOST_IN_TYPED_ARGUMENT;
    if (crossing->is_in_host_call) script_raise(script, message);
    script_refuse(script, message);
}

Held crossing_handle(const Crossing *crossing, const QzVariant *handle) {
    Held held;
    Message problem;
    if (!handle_find(crossing->script, handle, &held, &problem)) crossing_refuse(crossing, problem);
    return held;
}

_Noreturn void crossing_refuse_type(const Crossing *crossing, const QzVariant *value, const char *wanted) {
    const char *found = variant_type_name(value->type);
    if (value->type >= QZ_LIST && !crossing->script->code.is_dynamic)
        found = crossing_handle(crossing, value).shape->name;
    crossing_refuse(crossing, MESSAGE(MSG_HOST_WRONG_TYPE, wanted, found));
}

void crossing_check_data(const Crossing *crossing, const QzVariant *data) {
    size_t count = data->data.count;
    if (count > (data->data.items ? QZ_BUFFER_MAX : 0) || (data->type == QZ_PAIRS && count % 2))
        crossing_refuse(crossing, MESSAGE(MSG_HOST_UNSOUND_VALUE, variant_type_name(data->type)));
    if (qz_run_is_stack_low()) crossing_refuse(crossing, MESSAGE(MSG_HOST_TOO_DEEP));
}

_Noreturn void crossing_refuse_text(const Crossing *crossing, const QzVariant *string) {
    if (string->type != QZ_STRING) crossing_refuse_type(crossing, string, variant_type_name(QZ_STRING));
    crossing_refuse(crossing, MESSAGE(MSG_HOST_UNSOUND_VALUE, variant_type_name(QZ_STRING)));
}

uint32_t crossing_field(const Crossing *crossing, const Shape *shape, const QzVariant *name) {
    Text text = crossing_text(crossing, name);
    for (uint32_t i = 0; i < shape->field_count; i++)
        if (shape->names[i].bytes && is_same_text(shape->names[i], text)) return i;
    crossing_refuse(crossing, MESSAGE(MSG_HOST_NO_SUCH_PART, shape->name, qz_string_to_c(variant_to_view(name))));
}
