// The built-ins of the dynamic languages, as values that can be called with anything.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/dynamic/dynamic.h"
#include "runtime/dynamic/value.h"
#include "runtime/text/format.h"
#include "runtime/text/number.h"

static QzValue fault(const QzSite *site, QzFault what, uint64_t first, uint64_t second, const char *text) {
    if (!site || !site->recoverable) qz_fail(site, what, first, second, text);
    qz_report(site, what, first, second, text);
    return QZ_NOTHING;
}

static QzValue wrong_count(const QzSite *site, uint32_t expected, uint32_t given) {
    return fault(site, QZ_FAULT_ARGUMENT_COUNT, expected, given, NULL);
}

static QzValue wrong_kind(const QzSite *site, const char *name, QzValue value) {
    return fault(site, QZ_FAULT_OPERAND, value, 0, name);
}

static bool is_array(QzValue value) {
    return qz_value_kind(value) == QZ_KIND_ARRAY;
}

QzValue qz_builtin_length(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)self;
    if (count != 1) return wrong_count(site, 1, count);
    if (is_array(arguments[0])) return qz_value_from_int((int32_t)qz_value_to_view(arguments[0]).count);
    if (qz_value_kind(arguments[0]) != QZ_KIND_STRING) return wrong_kind(site, "len", arguments[0]);
    return qz_value_from_int((int32_t)qz_string_length(qz_value_to_view(arguments[0])));
}

QzValue qz_builtin_append(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)self;
    QzNumberText given;
    if (count < 2) return qz_error_recover(site, QZ_MESSAGE(RUN_APPEND_COUNT, qz_int_text(&given, count)));
    if (!is_array(arguments[0])) return wrong_kind(site, "append", arguments[0]);
    return qz_value_from_view(qz_array_append(qz_value_to_view(arguments[0]), arguments + 1, count - 1), QZ_TAG_ARRAY);
}

QzValue qz_builtin_rest(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)self;
    if (count != 1) return wrong_count(site, 1, count);
    if (!is_array(arguments[0])) return wrong_kind(site, "rest", arguments[0]);
    QzView array = qz_value_to_view(arguments[0]);
    if (array.count == 0) return fault(site, QZ_FAULT_REST_OF_EMPTY, 0, 0, NULL);
    return qz_value_from_view((QzView){array.buffer, array.start + 1, array.count - 1}, QZ_TAG_ARRAY);
}

QzValue qz_builtin_count(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)self, (void)arguments, (void)site;
    return qz_value_from_float(count);
}

QzValue qz_builtin_outcome_or(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count,
                              const QzSite *site) {
    (void)self;
    if (count != 2) return wrong_count(site, 2, count);
    QzView outcome = is_array(arguments[0]) ? qz_value_to_view(arguments[0]) : qz_array_empty();
    const QzValue *items = qz_array_items(outcome);
    if (outcome.count == 2 && items[0] == QZ_TRUE) return items[1];
    if (outcome.count == 1 && items[0] == QZ_FALSE) return arguments[1];
    return fault(site, QZ_FAULT_NOT_AN_OUTCOME, arguments[0], 0, NULL);
}

// Printing ----------------------------------------------------------------------------------------------------------

static void print_all(const QzValue *values, uint32_t count, QzQuoting quoting, const char *between,
                      const char *after) {
    QzWriter *writer = &qz_thread.run->output.writer;
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0) qz_write_text(writer, between);
        qz_format(writer, &values[i], &qz_any_type, quoting);
    }
    qz_write_text(writer, after);
    qz_output_done();
}

QzValue qz_builtin_print(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count, const QzSite *site) {
    (void)self, (void)site;
    print_all(arguments, count, QZ_QUOTED, "", "");
    return QZ_UNIT;
}

QzValue qz_builtin_print_lines(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count,
                               const QzSite *site) {
    (void)self, (void)site;
    if (count) print_all(arguments, count, QZ_QUOTED, "\n", "\n");
    return QZ_UNIT;
}

QzValue qz_builtin_put_joined(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count,
                              const QzSite *site) {
    (void)self, (void)site;
    print_all(arguments, count, QZ_BARE, "", "\n");
    return QZ_UNIT;
}

QzValue qz_builtin_print_spaced(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count,
                                const QzSite *site) {
    (void)self, (void)site;
    if (count) print_all(arguments, count, QZ_QUOTED, " ", "\n");
    return qz_value_from_view(qz_array_empty(), QZ_TAG_ARRAY);
}

QzValue qz_builtin_put_spaced(const QzFunctionInfo *self, const QzValue *arguments, uint32_t count,
                              const QzSite *site) {
    (void)self, (void)site;
    print_all(arguments, count, QZ_BARE, " ", "\n");
    return qz_value_from_view(qz_array_empty(), QZ_TAG_ARRAY);
}
