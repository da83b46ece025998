// Words errors, and works out the conversion that the writer of a wrong program probably meant.
#include "front/quetzal/check/checker.h"

#include <string.h>

void quetzal_help(Checker *c, Diagnostic *error, Message help) {
    diag_help(c->diagnostics, error, help);
}

Node *quetzal_refuse(Checker *c, Span span, Message message, Message help) {
    diag_report_with(c->diagnostics, span, message, help);
    return build_poison(c->program);
}

const char *quetzal_text(Checker *c, Span span) {
    const Source *source = sources_position(c->diagnostics->sources, span).source;
    return quetzal_excerpt(c->arena, source ? source : c->module->file->source, span);
}

const char *quetzal_callee_text(Checker *c, const Expr *call) {
    while (call->kind == EXPR_TRY || call->kind == EXPR_CATCH)
        call = call->kind == EXPR_TRY ? call->attempt.operand : call->handler->call;
    const Expr *callee = call->kind == EXPR_CALL ? call->call.callee : call;
    return callee->kind == EXPR_NAME ? callee->name : quetzal_text(c, callee->span);
}

// Types that do not fit ---------------------------------------------------------------------------------------------

Diagnostic *quetzal_report_mismatch(Checker *c, const Expr *expr, const char *found, const Expected *expected) {
    const char *wanted = quetzal_type_name(c, expected->type);
    Diagnostic *error = report_type_mismatch(c->diagnostics, expr->span, wanted, found, (Span){0});
    if (expected->origin.start) {
        const char *subject = expected->name ? expected->name : quetzal_type_name(c, expected->origin_type);
        diag_note(c->diagnostics, error, expected->origin, MESSAGE(expected->reason, subject));
    }
    if (strcmp(wanted, found) == 0)
        quetzal_help(c, error,
                     MESSAGE(c->job->goal == GOAL_PROMPT ? MSG_QUETZAL_STRUCT_REDEFINED : MSG_QUETZAL_NAMESAKES));
    return error;
}

// The variable that `expr` names, or NULL.
static Symbol *variable_in(Checker *c, const Expr *expr) {
    return expr && expr->kind == EXPR_NAME ? quetzal_find_variable(c, expr->name) : NULL;
}

void quetzal_note_nil_test(Checker *c, const Expr *tested, Span test) {
    Symbol *variable = variable_in(c, tested);
    if (variable && !variable->module) variable->nil_test = test;
}

bool quetzal_was_told_to_unwrap(Checker *c, const Expr *expr) {
    const Symbol *variable = variable_in(c, expr);
    return variable && variable->is_told_to_unwrap;
}

bool quetzal_help_unwrap(Checker *c, Diagnostic *error, const Expr *expr, const Type *found) {
    if (found->kind != TYPE_OPTIONAL) return false;
    Symbol *variable = variable_in(c, expr);
    bool was_tested = variable && variable->nil_test.start;
    if (was_tested) {
        diag_note(c->diagnostics, error, variable->nil_test, MESSAGE(MSG_QUETZAL_TEST_DOES_NOT_UNWRAP));
        variable->is_told_to_unwrap = true;
    }
    quetzal_help(
        c, error,
        MESSAGE(was_tested ? MSG_QUETZAL_UNWRAP_IN_THE_TEST : MSG_QUETZAL_UNWRAP_IT, quetzal_text(c, expr->span)));
    return true;
}

// What to write around an expression to get from one type to another.
typedef struct {
    TypeKind from, to;
    const char *before, *after;
} Conversion;

static const Conversion conversions[] = {
    {TYPE_INT, TYPE_FLOAT, "float(", ")"},
    {TYPE_FLOAT, TYPE_INT, "int(", ")"},
    {TYPE_INT, TYPE_STRING, "str(", ")"},
    {TYPE_FLOAT, TYPE_STRING, "str(", ")"},
    {TYPE_BOOL, TYPE_STRING, "str(", ")"},
    {TYPE_STRING, TYPE_INT, "parse_int(", ") ?? 0"},
    {TYPE_STRING, TYPE_FLOAT, "parse_float(", ") ?? 0.0"},
    {TYPE_STRING, TYPE_BYTES, "bytes(", ")"},
    {TYPE_BYTES, TYPE_STRING, "decode(", ")"},
    {TYPE_INT, TYPE_BOOL, "", " != 0"},
    {TYPE_FLOAT, TYPE_BOOL, "", " != 0.0"},
    {TYPE_STRING, TYPE_BOOL, "", " != \"\""},
    {TYPE_LIST, TYPE_BOOL, "len(", ") > 0"},
    {TYPE_MAP, TYPE_BOOL, "len(", ") > 0"},
    {TYPE_OPTIONAL, TYPE_BOOL, "", " != nil"},
};

// `expr` rewritten to be of the wanted type, or NULL.
static const char *converted(Checker *c, const Expr *expr, const Type *found, const Type *wanted) {
    const char *text = quetzal_text(c, expr->span);
    bool is_decimal = expr->kind == EXPR_INTEGER && !strpbrk(text, "xX(.");
    if (is_decimal && wanted == &type_float) return text_format(c->arena, "%s.0", text);
    if (found->kind == TYPE_FUNCTION && found->element == wanted && expr->kind != EXPR_CLOSURE)
        return text_format(c->arena, "%s(%s)", text, found->fields.count ? "..." : "");
    if (found->kind == TYPE_LIST && wanted->kind == TYPE_LIST && wanted->element->kind == TYPE_OPTIONAL &&
        wanted->element->element == found->element)
        return text_format(c->arena, "%s.map(proc(x) => x)", text);
    for (size_t i = 0; i < COUNT_OF(conversions); i++)
        if (conversions[i].from == found->kind && conversions[i].to == wanted->kind)
            return text_format(c->arena, "%s%s%s", conversions[i].before, text, conversions[i].after);
    return NULL;
}

bool quetzal_help_rewrite(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted) {
    const char *rewritten = converted(c, expr, found, wanted);
    if (rewritten) quetzal_help(c, error, MESSAGE(MSG_WRITE_INSTEAD, rewritten));
    return rewritten != NULL;
}

static bool fails_unasked(const Type *found, const Type *wanted) {
    return found->kind == TYPE_FUNCTION && wanted->kind == TYPE_FUNCTION && found->element->kind == TYPE_FALLIBLE &&
           wanted->element->kind != TYPE_FALLIBLE;
}

bool quetzal_help_convert(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted) {
    if (c->module->file->is_first_edition) return false; // It has no conversions.
    // A literal is to be written anew, not converted.
    if (expr->kind == EXPR_STRING || expr->kind == EXPR_POISON) return false;
    if (found->kind == TYPE_OPTIONAL && found->element == wanted) return quetzal_help_unwrap(c, error, expr, found);
    if (fails_unasked(found, wanted)) {
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_MUST_NOT_FAIL));
        return true;
    }
    return quetzal_help_rewrite(c, error, expr, found, wanted->kind == TYPE_OPTIONAL ? wanted->element : wanted);
}
