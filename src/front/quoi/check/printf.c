// A `printf` whose format is a literal is checked here, and becomes a run of plain prints. Any other is left to the
// runtime.
#include "front/quoi/check/check.h"

typedef struct {
    const Stmt *stmt;
    Nodes operands;       // Without the format.
    uint32_t used;        // How many specifiers have been met.
    bool has_right_count; // If not, there is no telling which operand goes with which specifier.
    Buffer text;          // What is waiting to be printed.
    Nodes setup, prints;
} Format;

static const Type *specifier_type(char letter) {
    if (letter == 'd') return &type_int;
    if (letter == 'b') return &type_bool;
    return letter == 's' ? &type_string : NULL;
}

static const char *type_specifier(const Type *type) {
    if (type == &type_int) return "%d";
    if (type == &type_bool) return "%b";
    return type == &type_string ? "%s" : NULL;
}

static void add_print(Checker *c, Format *format, Node *value) {
    VEC_PUSH(c->arena, &format->prints, build_op(c->program, format->stmt->span, OP_PRINT, NODES(value)));
}

static void flush_text(Checker *c, Format *format) {
    if (format->text.size)
        add_print(c, format, build_string(c->program, format->stmt->span, buffer_text(&format->text)));
    format->text = (Buffer){.arena = c->arena};
}

static void report_operand_type(Checker *c, Span span, const Type *wanted, const Type *found) {
    Message message =
        MESSAGE(MSG_QUOI_FORMAT_TYPE, type_specifier(wanted), quoi_type_name(c, wanted), quoi_type_name(c, found));
    Message help = type_specifier(found)
                       ? MESSAGE(MSG_QUOI_USE_SPECIFIER, type_specifier(found), quoi_type_name(c, found))
                       : MESSAGE(MSG_QUOI_PRINT_SHOWS_ANYTHING);
    diag_report_with(c->diagnostics, span, message, help);
}

// All operands are evaluated before anything is printed, so each waits in a temporary.
static void add_operand(Checker *c, Format *format, const Type *wanted) {
    uint32_t index = format->used++;
    if (!format->has_right_count) return;
    Node *value = format->operands.items[index];
    if (!type_fits(value->type, wanted))
        report_operand_type(c, format->stmt->values.items[index + 1]->span, wanted, value->type);
    flush_text(c, format);
    add_print(c, format,
              build_get(c->program, value->span, build_temporary(c->program, c->function, &format->setup, value)));
}

// `rest` starts at a `%` that is no specifier.
static void report_specifier(Checker *c, Span span, Text rest) {
    size_t size = rest.size > 1 ? 2 : 1;
    while (size < rest.size && utf8_is_continuation(rest.bytes[size])) size++;
    if (size > 1 && (unsigned char)rest.bytes[1] <= ' ') size = 1;
    Message message = MESSAGE(MSG_QUOI_FORMAT_SPECIFIER, text_to_string(c->arena, (Text){rest.bytes, size}));
    diag_report_with(c->diagnostics, span, message, MESSAGE(MSG_QUOI_THE_SPECIFIERS));
}

static bool read_format(Checker *c, Format *format, const Expr *literal) {
    Text text = literal->string;
    for (size_t i = 0; i < text.size; i++) {
        char next = text.bytes[i + 1]; // A NUL follows the text.
        if (text.bytes[i] != '%') {
            buffer_add_byte(&format->text, text.bytes[i]);
        } else if (next == '%') {
            buffer_add_byte(&format->text, text.bytes[i++]);
        } else if (specifier_type(next)) {
            add_operand(c, format, specifier_type(text.bytes[++i]));
        } else {
            report_specifier(c, literal->span, (Text){text.bytes + i, text.size - i});
            return false;
        }
    }
    flush_text(c, format);
    return true;
}

static void report_operand_count(Checker *c, const Format *format) {
    // A wrong operand, such as an operator without its `@`, may have put the count out.
    VEC_EACH (i, format->operands)
        if (format->operands.items[i]->type == &type_poison) return;
    Message message = MESSAGE(MSG_QUOI_FORMAT_COUNT, text_number(c->arena, format->used),
                              text_number(c->arena, format->operands.count));
    diag_report(c->diagnostics, format->stmt->values.items[0]->span, message);
}

Node *quoi_check_printf(Checker *c, const Stmt *stmt) {
    Program *program = c->program;
    const Expr *first = stmt->values.items[0];
    Node *pattern = quoi_check_typed(c, first, &type_string, (Span){0});
    Format format = {.stmt = stmt, .text = {.arena = c->arena}};
    for (uint32_t i = 1; i < stmt->values.count; i++)
        VEC_PUSH(c->arena, &format.operands, quoi_check_value(c, stmt->values.items[i]));
    if (first->kind != EXPR_STRING)
        return build_op(program, stmt->span, OP_PRINTF,
                        NODES(pattern, build_tuple(program, stmt->span, format.operands)));

    format.has_right_count = quoi_operands_wanted(first) == format.operands.count;
    if (read_format(c, &format, first) && !format.has_right_count) report_operand_count(c, &format);
    VEC_APPEND(c->arena, &format.setup, format.prints);
    return build_statements(program, stmt->span, format.setup);
}
