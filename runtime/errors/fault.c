// Puts into words the faults that generated code and the runtime find, and raises them.
#include "runtime/calls.h"
#include "runtime/context.h"
#include "runtime/dynamic/value.h"
#include "runtime/text/number.h"

// Faults that generated code finds ----------------------------------------------------------------------------------

// "an int", in the user's language.
static const char *kind_name(QzValue sample) {
    bool round = qz_thread.run->notation == QZ_NOTATION_ROUND;
    switch (qz_value_kind(sample)) {
    case QZ_KIND_UNIT: return qz_error_phrase(QZ_RUN_KIND_UNIT);
    case QZ_KIND_BOOL: return qz_error_phrase(round ? QZ_RUN_KIND_BOOLEAN : QZ_RUN_KIND_BOOL);
    case QZ_KIND_INT: return qz_error_phrase(QZ_RUN_KIND_INT);
    case QZ_KIND_FLOAT: return qz_error_phrase(QZ_RUN_KIND_NUMBER);
    case QZ_KIND_STRING: return qz_error_phrase(QZ_RUN_KIND_STRING);
    case QZ_KIND_ARRAY: return qz_error_phrase(round ? QZ_RUN_KIND_LIST : QZ_RUN_KIND_ARRAY);
    case QZ_KIND_RECORD: return qz_error_phrase(QZ_RUN_KIND_MAP);
    case QZ_KIND_CLOSURE: return qz_error_phrase(QZ_RUN_KIND_FUNCTION);
    }
    __builtin_unreachable();
}

// Where the arguments of a message are written out.
typedef struct {
    QzNumberText first, second;
    char quoted[96];
} Scratch;

static const char *quote(Scratch *scratch, QzView string) {
    char *text = scratch->quoted;
    text[0] = '"';
    qz_message_escape(text + 1, sizeof scratch->quoted - 2, qz_string_bytes(string), string.count, false);
    memcpy(text + strlen(text), "\"", 2);
    return text;
}

static QzMessage describe_float_index(Scratch *scratch, double index, uint64_t length) {
    const char *shown = qz_float_text(&scratch->first, index);
    if (index != __builtin_floor(index)) return QZ_MESSAGE(RUN_INDEX_NOT_WHOLE, shown);
    return QZ_MESSAGE(RUN_INDEX, shown, qz_int_text(&scratch->second, (int64_t)length));
}

// A list where another kind of value is wanted is mostly a call's `(true, value)`, in a language that has those.
static QzMessage with_unwrap_help(QzMessage message, QzValue one, QzValue other) {
    bool has_list = qz_value_kind(one) == QZ_KIND_ARRAY || qz_value_kind(other) == QZ_KIND_ARRAY;
    if (has_list && qz_thread.run->notation == QZ_NOTATION_ROUND) message.help = qz_error_phrase(QZ_RUN_HELP_UNWRAP);
    return message;
}

static QzMessage describe_indexing(QzValue indexed, QzValue index) {
    QzKind kind = qz_value_kind(indexed);
    bool indexable = kind == QZ_KIND_ARRAY || kind == QZ_KIND_RECORD;
    if (!indexable) return QZ_MESSAGE(RUN_NOT_INDEXABLE, kind_name(indexed));
    return with_unwrap_help(QZ_MESSAGE(RUN_WRONG_INDEX_KIND, kind_name(indexed), kind_name(index)), index, index);
}

static QzMessage describe_argument_count(Scratch *scratch, uint64_t expected, uint64_t given) {
    const char *shown = qz_int_text(&scratch->second, (int64_t)given);
    if (expected == 1) return QZ_MESSAGE(RUN_ONE_ARGUMENT, shown);
    return QZ_MESSAGE(RUN_ARGUMENT_COUNT, qz_int_text(&scratch->first, (int64_t)expected), shown);
}

static QzMessage describe_outcome(QzValue value) {
    if (qz_value_kind(value) == QZ_KIND_ARRAY)
        return QZ_MESSAGE(RUN_NOT_AN_OUTCOME, qz_error_phrase(QZ_RUN_ANOTHER_LIST));
    return QZ_MESSAGE(RUN_NOT_AN_OUTCOME, kind_name(value));
}

static QzMessage describe_operands(const char *sign, QzValue left, QzValue right) {
    QzMessage message = QZ_MESSAGE(RUN_OPERANDS, sign, kind_name(left), kind_name(right));
    bool has_string = qz_value_kind(left) == QZ_KIND_STRING || qz_value_kind(right) == QZ_KIND_STRING;
    if (!has_string || strcmp(sign, "+") != 0) return with_unwrap_help(message, left, right);
    bool round = qz_thread.run->notation == QZ_NOTATION_ROUND;
    message.help = qz_error_phrase(round ? QZ_RUN_HELP_INTERPOLATE : QZ_RUN_HELP_PRINT_APART);
    return message;
}

static QzMessage describe(Scratch *scratch, QzFault fault, uint64_t first, uint64_t second, const char *text) {
    switch (fault) {
    case QZ_FAULT_DIVISION_BY_ZERO: return QZ_MESSAGE(RUN_DIVISION_BY_ZERO);
    case QZ_FAULT_INDEX:
        return QZ_MESSAGE(RUN_INDEX, qz_int_text(&scratch->first, (int64_t)first),
                          qz_int_text(&scratch->second, (int64_t)second));
    case QZ_FAULT_FLOAT_INDEX: return describe_float_index(scratch, qz_float_from_bits(first), second);
    case QZ_FAULT_REST_OF_EMPTY: return QZ_MESSAGE(RUN_REST_OF_EMPTY);
    case QZ_FAULT_MISSING_FIELD: return QZ_MESSAGE(RUN_MISSING_FIELD, quote(scratch, qz_value_to_view(first)));
    case QZ_FAULT_OPERAND: return with_unwrap_help(QZ_MESSAGE(RUN_OPERAND, text, kind_name(first)), first, first);
    case QZ_FAULT_OPERANDS: return describe_operands(text, first, second);
    case QZ_FAULT_NOT_INDEXABLE: return describe_indexing(first, second);
    case QZ_FAULT_CONDITION: return with_unwrap_help(QZ_MESSAGE(RUN_CONDITION, kind_name(first)), first, first);
    case QZ_FAULT_NOT_CALLABLE: return QZ_MESSAGE(RUN_NOT_CALLABLE, kind_name(first));
    case QZ_FAULT_ARGUMENT_COUNT: return describe_argument_count(scratch, first, second);
    case QZ_FAULT_NOT_AN_OUTCOME: return describe_outcome(first);
    case QZ_FAULT_UNSET_VARIABLE: return QZ_MESSAGE(RUN_UNSET_VARIABLE, text);
    case QZ_FAULT_GLOBAL_TOO_SOON: return QZ_MESSAGE(RUN_GLOBAL_TOO_SOON, text);
    case QZ_FAULT_MAP_CHANGED: return QZ_MESSAGE(RUN_MAP_CHANGED);
    case QZ_FAULT_FLOAT_TO_INT:
        return QZ_MESSAGE(RUN_FLOAT_TO_INT, qz_float_text(&scratch->first, qz_float_from_bits(first)));
    case QZ_FAULT_NULL_FROM_C: return QZ_MESSAGE(RUN_NULL_FROM_C, text);
    case QZ_FAULT_NULL_ARGUMENT: return QZ_MESSAGE(RUN_NULL_ARGUMENT, text);
    case QZ_FAULT_ASSERTION: return QZ_MESSAGE(RUN_ASSERTION);
    case QZ_FAULT_ZERO_STEP: return QZ_MESSAGE(RUN_ZERO_STEP);
    case QZ_FAULT_STACK_EXHAUSTED: return QZ_MESSAGE(RUN_STACK_EXHAUSTED);
    case QZ_FAULT_INTERRUPTED: return QZ_MESSAGE(RUN_INTERRUPTED);
    case QZ_FAULT_NO_VALUE: break;
    }
    __builtin_unreachable();
}

__attribute__((no_sanitize_address)) _Noreturn void qz_fail(const QzSite *site, QzFault fault, uint64_t first,
                                                            uint64_t second, const char *text) {
    if (fault == QZ_FAULT_INTERRUPTED) qz_run_clear_interrupt(qz_thread.run);
    Scratch scratch;
    qz_error_raise(site, describe(&scratch, fault, first, second, text));
}

void qz_report(const QzSite *site, QzFault fault, uint64_t first, uint64_t second, const char *text) {
    qz_thread.run->error.has_reason = false;
    if (fault == QZ_FAULT_NO_VALUE || !qz_error_is_recovery_heeded()) return;
    Scratch scratch;
    qz_error_note_recovered(site, describe(&scratch, fault, first, second, text));
}

// Faults that several parts of the runtime find ---------------------------------------------------------------------

_Noreturn void qz_fail_out_of_memory(void) {
    qz_error_raise(qz_thread.run->state->site, QZ_MESSAGE(RUN_OUT_OF_MEMORY));
}

_Noreturn void qz_fail_heap_cap(size_t cap) {
    QzNumberText size;
    qz_error_raise(qz_thread.run->state->site, QZ_MESSAGE(RUN_HEAP_CAP, qz_int_text(&size, (int64_t)cap)));
}

_Noreturn void qz_fail_too_long(void) {
    qz_error_raise(qz_thread.run->state->site, QZ_MESSAGE(RUN_TOO_LONG));
}

_Noreturn void qz_fail_index(const QzSite *site, int64_t index, int64_t length) {
    qz_fail(site, QZ_FAULT_INDEX, (uint64_t)index, (uint64_t)length, NULL);
}

void qz_check_slice(const QzSite *site, int64_t from, int64_t to, int64_t length) {
    if (from >= 0 && from <= to && to <= length) return;
    QzNumberText texts[3];
    qz_error_raise(site, QZ_MESSAGE(RUN_SLICE, qz_int_text(&texts[0], from), qz_int_text(&texts[1], to),
                                    qz_int_text(&texts[2], length)));
}
