// Habits from other languages that show in the shape of a pattern, a loop or a declaration, not in a single word.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

// Patterns ----------------------------------------------------------------------------------------------------------

void quetzal_reject_foreign_arm(Parser *p) {
    TokenKind next = parser_peek(p, 1).kind;
    if (quetzal_at_word(p, "case") && next != TOKEN_FAT_ARROW && next != TOKEN_BAR && next != TOKEN_IF)
        quetzal_fail_habit(p, p->token.span, "case", MESSAGE(MSG_QUETZAL_ARM_FORM));
    else if (parser_at(p, TOKEN_ELSE) || (quetzal_at_word(p, "default") && next == TOKEN_COLON))
        quetzal_fail_habit(p, p->token.span, parser_at(p, TOKEN_ELSE) ? "else => ..." : "default:",
                           MESSAGE(MSG_WRITE_INSTEAD, "_ => ..."));
}

// In `match -if a { 1 } else { 2 } { ... }`, the `if` has made `match` a name.
void quetzal_reject_arms_after_name(Parser *p, const Expr *expr) {
    Span match = quetzal_state(p)->named_match;
    if (parser_at(p, TOKEN_LEFT_BRACE) && !p->token.starts_line && match.start >= expr->span.start &&
        quetzal_setting(p) != SETTING_HEAD)
        parser_fail_with(p, match, MESSAGE(MSG_QUETZAL_MATCH_IS_A_NAME), MESSAGE(MSG_QUETZAL_ENCLOSE_THE_VALUE));
}

// `Some(x)`, `Ok(x)`, `Box(w, h)`, `Shape.Dot`, `shapes.Shape.Dot` and `Shape::Dot`.
static void reject_named_pattern(Parser *p) {
    TokenKind next = parser_peek(p, 1).kind;
    if (next == TOKEN_LEFT_PAREN && quetzal_at_word(p, "Some")) {
        quetzal_fail_habit(p, p->token.span, "Some(x)", MESSAGE(MSG_QUETZAL_OPTIONAL_PATTERNS));
    } else if (next == TOKEN_LEFT_PAREN && (quetzal_at_word(p, "Ok") || quetzal_at_word(p, "Err"))) {
        quetzal_fail_habit(p, p->token.span, text_format(p->arena, "%s(x)", p->token.text.bytes),
                           MESSAGE(MSG_QUETZAL_HANDLE_THE_ERROR));
    } else if (next == TOKEN_LEFT_PAREN || next == TOKEN_DOT || next == TOKEN_COLON_COLON) {
        uint32_t last = next == TOKEN_LEFT_PAREN ? 0 : 2;
        if (last && parser_peek(p, 3).kind == next) last = 4;
        Token name = parser_peek(p, last);
        if (name.kind != TOKEN_NAME) return;
        parser_fail_with(p, span_join(p->token.span, name.span), MESSAGE(MSG_QUETZAL_PATTERN_LACKS_DOT),
                         MESSAGE(MSG_WRITE_INSTEAD, text_format(p->arena, ".%s", name.text.bytes)));
    }
}

void quetzal_reject_foreign_pattern(Parser *p) {
    TokenKind kind = parser_at(p, TOKEN_MINUS) ? parser_peek(p, 1).kind : p->token.kind;
    if (parser_at(p, TOKEN_NAME))
        reject_named_pattern(p);
    else if (kind == TOKEN_FLOAT || kind == TOKEN_STRING_HEAD || kind == TOKEN_LEFT_BRACKET)
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_NOT_A_PATTERN), MESSAGE(MSG_QUETZAL_TEST_IN_A_GUARD));
    else if (parser_in_list(p) && (kind == TOKEN_LET || kind == TOKEN_VAR))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_NOT_A_PATTERN), MESSAGE(MSG_QUETZAL_REMOVE_IT));
    else if (parser_in_list(p) && kind == TOKEN_DOT_DOT)
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_NOT_A_PATTERN), MESSAGE(MSG_QUETZAL_FIELDS_IN_ORDER));
}

void quetzal_reject_foreign_target(Parser *p) {
    if (parser_at(p, TOKEN_DOT))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_TARGET_MAY_FAIL), MESSAGE(MSG_QUETZAL_USE_IF_LET));
    else if (parser_at(p, TOKEN_LEFT_BRACKET) && parser_peek(p, 2).kind == TOKEN_COMMA)
        quetzal_fail_habit(p, p->token.span, "[a, b] = ...", MESSAGE(MSG_QUETZAL_ONLY_TUPLES_COME_APART));
    else if (parser_at(p, TOKEN_LEFT_BRACE) && parser_peek(p, 2).kind == TOKEN_COMMA)
        quetzal_fail_habit(p, p->token.span, "{a, b} = ...", MESSAGE(MSG_QUETZAL_ONLY_TUPLES_COME_APART));
}

void quetzal_reject_range_pattern(Parser *p) {
    if (p->token.kind >= TOKEN_FIRST_OWN && p->token.text.size > 1 && p->token.text.bytes[1] == '.')
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_NOT_A_PATTERN), MESSAGE(MSG_QUETZAL_TEST_IN_A_GUARD));
}

void quetzal_reject_after_pattern_item(Parser *p) {
    if (parser_at(p, TOKEN_COLON) || parser_at(p, TOKEN_ASSIGN))
        parser_expected_with(p, MESSAGE(MSG_EITHER, ",", ")"), MESSAGE(MSG_QUETZAL_FIELDS_IN_ORDER));
    else if (parser_at(p, TOKEN_BAR))
        parser_expected_with(p, MESSAGE(MSG_EITHER, ",", ")"), MESSAGE(MSG_QUETZAL_WHOLE_ALTERNATIVES));
}

// Blocks ------------------------------------------------------------------------------------------------------------

// The last statement of the block, if it is an expression that is no statement and has no `;`. Otherwise NULL.
static const Stmt *final_value(const Block *block) {
    const Stmt *last = block->statements.count ? VEC_LAST(block->statements) : NULL;
    if (!last || last->kind != STMT_EXPRESSION || last->span.end != last->value->span.end) return NULL;
    return quetzal_may_be_statement(last->value) ? NULL : last;
}

// In Rust, that is the value of the block.
void quetzal_reject_final_value(Parser *p, const Block *block, MessageId help) {
    const Stmt *last = final_value(block);
    if (last) parser_fail_with(p, last->span, MESSAGE(MSG_QUETZAL_BLOCK_HAS_NO_VALUE), MESSAGE(help));
}

// And so an `if` with an `else` may end a procedure. `first` is that `if` up to its `else`.
void quetzal_reject_unused_choice(Parser *p, const Stmt *first) {
    if (first->kind == STMT_IF && parser_at(p, TOKEN_ELSE) && first->conditional.body.statements.count == 1 &&
        final_value(&first->conditional.body))
        parser_fail_with(p, first->start, MESSAGE(MSG_QUETZAL_IF_STATEMENT_HAS_NO_VALUE),
                         MESSAGE(MSG_QUETZAL_USE_THE_CHOICE));
}

// Loops -------------------------------------------------------------------------------------------------------------

// C's and JavaScript's, whose parentheses hold no tuple, and Go's bare `for {`.
void quetzal_reject_foreign_loop(Parser *p) {
    bool is_foreign = parser_at(p, TOKEN_LEFT_BRACE) || parser_at(p, TOKEN_LET) || parser_at(p, TOKEN_VAR);
    if (parser_at(p, TOKEN_LEFT_PAREN))
        is_foreign = parser_peek(p, 1).kind != TOKEN_LEFT_PAREN && parser_peek(p, 2).kind != TOKEN_COMMA &&
                     parser_peek(p, 2).kind != TOKEN_END;
    if (is_foreign) parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUETZAL_FOR_FORMS));
}

void quetzal_reject_foreign_step(Parser *p) {
    if (p->token.starts_line) return;
    if (parser_at(p, TOKEN_COMMA) || quetzal_at_word(p, "step") || quetzal_at_word(p, "downTo") ||
        quetzal_at_word(p, "by"))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "{"), MESSAGE(MSG_QUETZAL_STEP_OF_A_RANGE));
}

// Tuples and closures -----------------------------------------------------------------------------------------------

void quetzal_fail_short_tuple(Parser *p, Span span) {
    parser_fail_with(p, span, MESSAGE(MSG_QUETZAL_SHORT_TUPLE), MESSAGE(MSG_QUETZAL_ONE_OR_NONE));
}

// At the end of a line, a comma is more likely a slip for `;`.
void quetzal_reject_bare_tuple(Parser *p, const Stmt *stmt) {
    if (!parser_at(p, TOKEN_COMMA) || parser_peek(p, 1).starts_line) return;
    if (stmt->kind == STMT_RETURN)
        quetzal_fail_habit(p, p->token.span, "return a, b", MESSAGE(MSG_WRITE_INSTEAD, "return (a, b);"));
    else if (stmt->kind == STMT_EXPRESSION)
        quetzal_fail_habit(p, p->token.span, "a, b = ...", MESSAGE(MSG_QUETZAL_TUPLE_STATEMENTS));
}

// At the token after the `=>`.
void quetzal_reject_foreign_short_closure(Parser *p, const Proc *closure) {
    if (closure->result)
        parser_fail_with(p, closure->result->span, MESSAGE(MSG_QUETZAL_SHORT_CLOSURE_RESULT),
                         MESSAGE(MSG_QUETZAL_CLOSURE_FORMS));
    else if (parser_at(p, TOKEN_LEFT_BRACE) || parser_at(p, TOKEN_RETURN))
        parser_expected_with(p, MESSAGE(MSG_AN_EXPRESSION), MESSAGE(MSG_QUETZAL_CLOSURE_FORMS));
}

// `first<T>(xs)` looks like two comparisons.
void quetzal_fail_chained_comparison(Parser *p, const Expr *first) {
    bool is_generic = first->operation.sign->op == OP_LESS && first->operation.left->kind == EXPR_NAME &&
                      first->operation.left->span.end == first->operation.at.start && parser_at(p, TOKEN_GREATER);
    parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_CHAINED_COMPARISON),
                     MESSAGE(is_generic ? MSG_QUETZAL_TYPES_ARE_INFERRED : MSG_QUETZAL_JOIN_COMPARISONS));
}

// Structs and enums -------------------------------------------------------------------------------------------------

// A field may have any of these names, but not with both another name and a type after it.
static bool at_marked_field(const Parser *p) {
    if (!quetzal_at_word(p, "pub") && !quetzal_at_word(p, "public") && !quetzal_at_word(p, "private")) return false;
    TokenKind third = parser_peek(p, 2).kind;
    return parser_peek(p, 1).kind == TOKEN_NAME &&
           (third == TOKEN_COLON || (quetzal_starts_type(third) && third != TOKEN_LEFT_BRACKET));
}

// At the left margin, a procedure is the next declaration, and the `}` before it is missing.
void quetzal_reject_foreign_member(Parser *p) {
    if (parser_at(p, TOKEN_PROC) && parser_peek(p, 1).kind == TOKEN_NAME && !(p->token.starts_line && !p->token.indent))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_PROC_IN_A_TYPE), MESSAGE(MSG_QUETZAL_METHOD_FORM));
    else if (at_marked_field(p))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_MARKED_FIELD), MESSAGE(MSG_QUETZAL_REMOVE_IT));
}

// Rust's `Circle(float)`. A name with `[` after it is taken for that of a field that holds a list.
void quetzal_reject_nameless_field(Parser *p, const char *variant) {
    if (!quetzal_starts_type(p->token.kind)) return;
    TokenKind next = parser_peek(p, 1).kind;
    bool is_alone = next == TOKEN_COMMA || next == TOKEN_RIGHT_PAREN || next == TOKEN_QUESTION;
    if (is_alone || parser_at(p, TOKEN_LEFT_BRACKET) || parser_at(p, TOKEN_LEFT_PAREN))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_NAMELESS_FIELD),
                         MESSAGE(MSG_QUETZAL_NAME_THE_FIELDS, variant));
}
