// Parses the names that a declaration brings in: its own, its type parameters, and its parameters or fields.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

// A name that is being declared.
Name quetzal_parse_name(Parser *p) {
    Name name = parser_in_list(p) ? parser_name(p) : parser_declared_name(p);
    if (parser_at(p, TOKEN_MINUS) && p->token.span.start == name.span.end)
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_HYPHEN_IN_NAME), MESSAGE(MSG_WRITE_INSTEAD, "_"));
    return name;
}

Span quetzal_close_list(Parser *p) {
    Span comma = p->previous.kind == TOKEN_COMMA ? p->previous.span : (Span){0};
    parser_close(p);
    return comma;
}

static void reject_type_before_name(Parser *p) {
    bool at_keyword = quetzal_starts_type(p->token.kind) && p->token.kind > TOKEN_PROC;
    if (!at_keyword || parser_peek(p, 1).kind != TOKEN_NAME) return;
    Message help = MESSAGE(MSG_QUETZAL_TYPE_FOLLOWS_NAME, parser_peek(p, 1).text.bytes, p->token.text.bytes);
    parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_TYPE_BEFORE_NAME), help);
}

// typed_name = NAME [ type ], and in an extern also NAME "&" type
static TypedName parse_typed_name(Parser *p, bool in_extern) {
    reject_type_before_name(p);
    TypedName typed = {.name = quetzal_parse_name(p)};
    quetzal_skip_type_colon(p, typed.name.text);
    typed.is_reference = in_extern && parser_accept(p, TOKEN_AMPERSAND);
    if (typed.is_reference) parser_mark(p, PIECE_TIGHT);
    if (!parser_at(p, TOKEN_COMMA) && !parser_at(p, TOKEN_ASSIGN) && !parser_at(p, parser_closer(p)))
        typed.type = quetzal_parse_type(p);
    return typed;
}

static void require_type(Parser *p, TypedName *typed, MessageId help) {
    if (typed->type) return;
    Diagnostic *error = parser_report(p, typed->name.span, MESSAGE(MSG_QUETZAL_MISSING_TYPE, typed->name.text));
    diag_help(p->diagnostics, error, MESSAGE(help, typed->name.text));
    typed->type = ARENA_NEW(p->arena, TypeSyntax);
}

static void reject_default(Parser *p, MessageId help) {
    if (parser_at(p, TOKEN_ASSIGN))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_MISPLACED_DEFAULT), MESSAGE(help));
}

// field = NAME type [ "=" expression ]
TypedName quetzal_parse_field(Parser *p, bool takes_default) {
    TypedName field = parse_typed_name(p, false);
    require_type(p, &field, MSG_QUETZAL_TYPE_FOR_EACH);
    if (!takes_default) reject_default(p, MSG_QUETZAL_GIVE_EVERY_FIELD);
    if (parser_accept(p, TOKEN_ASSIGN)) field.initial = quetzal_parse_expression(p);
    return field;
}

// type_parameters = [ "[" NAME { "," NAME } [ "," ] "]" ]
TypeParameters quetzal_parse_type_parameters(Parser *p) {
    TypeParameters names = {0};
    if (parser_at(p, TOKEN_LESS)) quetzal_fail_habit(p, p->token.span, "<T>", MESSAGE(MSG_QUETZAL_GENERIC_FORM));
    if (!parser_at(p, TOKEN_LEFT_BRACKET)) return names;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_BRACKET, TOKEN_RIGHT_BRACKET);
    if (parser_at(p, TOKEN_RIGHT_BRACKET))
        parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUETZAL_GENERIC_FORM));
    while (parser_next_item(p)) {
        VEC_PUSH(p->arena, &names, quetzal_parse_name(p));
        if (parser_at(p, TOKEN_COLON) || parser_at(p, TOKEN_NAME))
            parser_expected_with(p, MESSAGE(MSG_EITHER, ",", "]"), MESSAGE(MSG_QUETZAL_NO_BOUNDS));
    }
    parser_close(p);
    return names;
}

// In `proc(a, b) a < b`, and after `->`, the `a` would pass for the result type.
static bool at_body_without_arrow(const Parser *p, const Proc *closure) {
    if (parser_at(p, TOKEN_ARROW))
        return parser_peek(p, 1).kind == TOKEN_NAME && quetzal_binary_operator(parser_peek(p, 2).kind) &&
               parser_peek(p, 2).kind != TOKEN_LESS;
    if (!closure->parameters.count || VEC_LAST(closure->parameters).type || !parser_at(p, TOKEN_NAME)) return false;
    TokenKind next = parser_peek(p, 1).kind;
    return next != TOKEN_LEFT_BRACE && next != TOKEN_FAT_ARROW;
}

static void reject_pattern(Parser *p) {
    if (parser_at(p, TOKEN_LEFT_PAREN) && parser_peek(p, 1).kind == TOKEN_NAME && parser_peek(p, 2).kind == TOKEN_COMMA)
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_PATTERN_AS_PARAMETER),
                         MESSAGE(MSG_QUETZAL_NAME_THE_PARAMETER));
}

static void parse_ellipsis(Parser *p, Proc *proc, SignatureKind kind) {
    Span dots = parser_advance(p).span;
    proc->is_variadic = kind == SIGNATURE_EXTERN;
    bool is_last =
        parser_at(p, TOKEN_RIGHT_PAREN) || (parser_at(p, TOKEN_COMMA) && parser_peek(p, 1).kind == TOKEN_RIGHT_PAREN);
    if (proc->is_variadic && is_last) return;
    Diagnostic *error = parser_fail(p, dots, MESSAGE(MSG_QUETZAL_MISPLACED_ELLIPSIS));
    if (!proc->is_variadic) diag_help(p->diagnostics, error, MESSAGE(MSG_QUETZAL_TAKE_A_LIST));
}

// signature = "(" [ typed_name { "," typed_name } [ "," ] ] ")" result
// Only a short closure may leave types out, and only an extern may have "..." for its last parameter.
void quetzal_parse_signature(Parser *p, Proc *proc, SignatureKind kind) {
    bool is_closure = kind == SIGNATURE_CLOSURE;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) {
        reject_pattern(p);
        if (parser_at(p, TOKEN_ELLIPSIS))
            parse_ellipsis(p, proc, kind);
        else
            VEC_PUSH(p->arena, &proc->parameters, parse_typed_name(p, kind == SIGNATURE_EXTERN));
        reject_default(p, MSG_QUETZAL_OPTIONAL_PARAMETER);
    }
    proc->trailing_comma = quetzal_close_list(p);
    if (is_closure && at_body_without_arrow(p, proc))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "=>"), MESSAGE(MSG_QUETZAL_CLOSURE_FORMS));
    proc->result = quetzal_parse_result(p);
    if (is_closure && parser_at(p, TOKEN_FAT_ARROW)) return;
    if (is_closure && !parser_at(p, TOKEN_LEFT_BRACE) && !p->token.starts_line)
        parser_expected_with(p, MESSAGE(MSG_EITHER, "{", "=>"), MESSAGE(MSG_QUETZAL_CLOSURE_FORMS));
    VEC_EACH (i, proc->parameters)
        require_type(p, &proc->parameters.items[i],
                     is_closure ? MSG_QUETZAL_TYPE_OR_SHORTEN : MSG_QUETZAL_TYPE_FOR_EACH);
}
