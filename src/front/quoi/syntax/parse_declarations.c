// Parses functions and datatypes, and the typed names that they share with declarations of variables.
#include "front/quoi/syntax/later.h"
#include "front/quoi/syntax/parse.h"

// Takes a type if one stands here: a keyword, or a name before another.
static const TypeSyntax *parse_optional_type(Parser *p) {
    quoi_reject_later_type(p);
    bool is_named = parser_at(p, TOKEN_NAME) && parser_peek(p, 1).kind == TOKEN_NAME;
    return is_named || quoi_starts_type(p->token.kind) ? quoi_parse_type(p) : NULL;
}

// declarator = [ type ] NAME
Declarator quoi_parse_declarator(Parser *p) {
    const TypeSyntax *type = parse_optional_type(p);
    if (type && type->lists && !type->primitive && !parser_at(p, TOKEN_NAME) && !p->token.starts_line)
        parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUOI_LIST_NEEDS_ELEMENTS));
    return (Declarator){type, parser_in_list(p) ? parser_name(p) : parser_declared_name(p)};
}

// Functions -----------------------------------------------------------------------------------------------------------

static void fail_for_missing_type(Parser *p, Name name) {
    parser_fail_with(p, name.span, MESSAGE(MSG_QUOI_TYPE_COMES_FIRST, name.text),
                     MESSAGE(MSG_QUOI_WRITES, text_format(p->arena, "int %s", name.text)));
}

// parameters = "(" [ type NAME { "," declarator } ] ")"
static void parse_parameters(Parser *p, FunctionSyntax *function) {
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (quoi_next_item(p)) {
        Declarator parameter = quoi_parse_declarator(p);
        if (!parameter.type && function->parameters.count) parameter.type = VEC_LAST(function->parameters).type;
        if (!parameter.type) fail_for_missing_type(p, parameter.name);
        VEC_PUSH(p->arena, &function->parameters, parameter);
    }
    parser_close(p);
}

// results = [ "->" type { "," type } ]
static void parse_results(Parser *p, FunctionSyntax *function) {
    if (parser_at(p, TOKEN_COLON) || (quoi_starts_type(p->token.kind) && !p->token.starts_line))
        parser_expected_with(p, MESSAGE(MSG_EITHER, "->", "{"), MESSAGE(MSG_QUOI_WRITES, "fun name() -> int { ... }"));
    if (!parser_accept(p, TOKEN_ARROW)) return;
    do VEC_PUSH(p->arena, &function->results, quoi_parse_type(p));
    while (parser_accept(p, TOKEN_COMMA));
}

// function = "fun" NAME parameters results "{" { statement } "}"
void quoi_parse_function(Parser *p, Stmt *stmt) {
    uint32_t errors = p->diagnostics->error_count;
    FunctionSyntax *function = ARENA_NEW(p->arena, FunctionSyntax);
    parser_advance(p);
    function->name = parser_name(p);
    p->skipped->has_nameless_function |= p->failed;
    parse_parameters(p, function);
    parse_results(p, function);
    function->body = quoi_parse_braces(p);
    function->is_damaged = p->diagnostics->error_count > errors;
    stmt->kind = STMT_FUNCTION;
    stmt->function = function;
}

// Datatypes -----------------------------------------------------------------------------------------------------------

// field = type NAME NEWLINE
static void parse_field(Parser *p, DatatypeSyntax *datatype) {
    Declarator field = {.type = quoi_parse_type(p)};
    if (!field.type->primitive &&
        (parser_at(p, TOKEN_COLON) || (quoi_starts_type(p->token.kind) && !p->token.starts_line))) {
        parser_advance(p);
        fail_for_missing_type(p, field.type->name);
    }
    field.name = parser_name(p);
    if (p->failed) return;
    VEC_PUSH(p->arena, &datatype->fields, field);
    if (p->token.starts_line || parser_at(p, TOKEN_END)) return;
    Span end = {field.name.span.end, field.name.span.end};
    if (parser_at(p, TOKEN_COMMA) && parser_peek(p, 1).starts_line) {
        parser_report(p, end, MESSAGE(MSG_QUOI_FIELD_NEEDS_NEWLINE));
        parser_advance(p);
    } else {
        parser_fail(p, end, MESSAGE(MSG_QUOI_FIELD_NEEDS_NEWLINE));
    }
}

// Whether a statement stands here, so that the datatype before it must have lost its closer.
static bool at_statement(Parser *p) {
    return (quoi_grammar.resumes_at(&p->token) && !quoi_starts_type(p->token.kind)) || parser_has_left_block(p);
}

// datatype = "datatype" NAME "{" { field } "}"
void quoi_parse_datatype(Parser *p, Stmt *stmt) {
    uint32_t errors = p->diagnostics->error_count;
    DatatypeSyntax *datatype = ARENA_NEW(p->arena, DatatypeSyntax);
    parser_advance(p);
    datatype->name = parser_declared_name(p);
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_statement(p) && !at_statement(p)) parse_field(p, datatype);
    parser_close(p);
    datatype->is_damaged = p->diagnostics->error_count > errors;
    stmt->kind = STMT_DATATYPE;
    stmt->datatype = datatype;
}
