// Parses the declarations at the top level of a file. Each is poison until enough of it has been read.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

// Procedures --------------------------------------------------------------------------------------------------------

// extern_end = [ "=" STRING ] ";"
static void parse_extern_end(Parser *p, Decl *decl) {
    if (parser_at(p, TOKEN_LEFT_BRACE)) {
        parser_expected_with(p, MESSAGE(MSG_QUOTED, ";"), MESSAGE(MSG_QUETZAL_EXTERN_HAS_NO_BODY));
        return;
    }
    if (parser_accept(p, TOKEN_ASSIGN)) {
        if (parser_at(p, TOKEN_STRING))
            decl->symbol = parser_advance(p);
        else
            parser_expected(p, MESSAGE(MSG_A_STRING));
    }
    parser_expect_terminator(p);
}

// proc = "proc" NAME type_parameters signature ( block | extern_end )
static void parse_proc(Parser *p, Decl *decl) {
    if (decl->linkage == LINKAGE_INTERNAL)
        parser_advance(p);
    else
        parser_expect(p, TOKEN_PROC);
    if (parser_at(p, TOKEN_LEFT_PAREN)) parser_expected_with(p, MESSAGE(MSG_A_NAME), MESSAGE(MSG_QUETZAL_METHOD_FORM));
    Proc *proc = decl->proc = ARENA_NEW(p->arena, Proc);
    decl->name = proc->name = quetzal_parse_name(p);
    p->skipped->has_nameless_function |= p->failed;
    if (decl->linkage != LINKAGE_INTERNAL && parser_at(p, TOKEN_LEFT_BRACKET))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_GENERIC_C_PROC), MESSAGE(MSG_QUETZAL_ONE_FOR_EACH_TYPE));
    decl->type_parameters = quetzal_parse_type_parameters(p);
    quetzal_parse_signature(p, proc, decl->linkage == LINKAGE_EXTERN ? SIGNATURE_EXTERN : SIGNATURE_PLAIN);
    if (quetzal_at_word(p, "where") && !p->token.starts_line)
        quetzal_fail_habit(p, p->token.span, "where", MESSAGE(MSG_QUETZAL_NO_BOUNDS));
    if (parser_at(p, TOKEN_FAT_ARROW))
        quetzal_fail_habit(p, p->token.span, "proc name() => ...", MESSAGE(MSG_WRITE_INSTEAD, "{ return ...; }"));
    if (p->failed) return;
    decl->kind = DECL_PROC;
    if (decl->linkage == LINKAGE_EXTERN)
        parse_extern_end(p, decl);
    else
        proc->body = quetzal_parse_block(p);
}

// extern = "extern" [ STRING ] proc
// export = "export" proc
static void parse_c_proc(Parser *p, Decl *decl, Linkage linkage) {
    parser_advance(p);
    decl->linkage = linkage;
    if (linkage == LINKAGE_EXTERN && parser_at(p, TOKEN_STRING)) decl->quoted = parser_advance(p);
    if (linkage == LINKAGE_EXPORT && !parser_at(p, TOKEN_PROC))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "proc"), MESSAGE(MSG_QUETZAL_PUBLIC_UNLESS_PRIVATE));
    parse_proc(p, decl);
}

// test = "test" STRING block
static void parse_test(Parser *p, Decl *decl) {
    parser_advance(p);
    if (!parser_at(p, TOKEN_STRING))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_TEST_NAME), MESSAGE(MSG_QUETZAL_TEST_FORM));
    decl->quoted = parser_advance(p);
    if (p->failed) return;
    decl->kind = DECL_TEST;
    decl->test = quetzal_parse_block(p);
}

// Types -------------------------------------------------------------------------------------------------------------

// struct = "struct" NAME type_parameters "{" [ field { "," field } [ "," ] ] "}"
static void parse_struct(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->name = quetzal_parse_name(p);
    if (decl->linkage == LINKAGE_EXTERN && parser_at(p, TOKEN_LEFT_BRACKET))
        parser_fail_with(p, p->token.span, MESSAGE(MSG_QUETZAL_GENERIC_C_STRUCT),
                         MESSAGE(MSG_QUETZAL_ONE_FOR_EACH_TYPE));
    decl->type_parameters = quetzal_parse_type_parameters(p);
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_item(p)) {
        quetzal_reject_foreign_member(p);
        VEC_PUSH(p->arena, &decl->fields, quetzal_parse_field(p, true));
    }
    quetzal_reject_foreign_member(p);
    if (parser_at(p, TOKEN_SEMICOLON) || parser_at(p, TOKEN_NAME))
        parser_expected_with(p, MESSAGE(MSG_EITHER, ",", "}"), MESSAGE(MSG_QUETZAL_STRUCT_FORM));
    parser_close(p);
    if (!p->failed) decl->kind = DECL_STRUCT;
}

// extern_struct = "extern" struct
static void parse_extern_struct(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->linkage = LINKAGE_EXTERN;
    parse_struct(p, decl);
}

// variant = NAME [ "(" field { "," field } [ "," ] ")" ]
static VariantSyntax parse_variant(Parser *p) {
    quetzal_reject_foreign_member(p);
    VariantSyntax variant = {.name = quetzal_parse_name(p)};
    variant.span = variant.name.span;
    if (!parser_at(p, TOKEN_LEFT_PAREN)) return variant;
    parser_mark(p, PIECE_TIGHT);
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) {
        quetzal_reject_nameless_field(p, variant.name.text);
        VEC_PUSH(p->arena, &variant.fields, quetzal_parse_field(p, false));
    }
    variant.span.end = parser_close(p).end;
    if (!variant.fields.count)
        parser_report_with(p, variant.span, MESSAGE(MSG_QUETZAL_EMPTY_PARENTHESES),
                           MESSAGE(MSG_WRITE_INSTEAD, variant.name.text));
    return variant;
}

// enum = "enum" NAME type_parameters "{" variant { "," variant } [ "," ] "}"
static void parse_enum(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->name = quetzal_parse_name(p);
    decl->type_parameters = quetzal_parse_type_parameters(p);
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &decl->variants, parse_variant(p));
    quetzal_reject_foreign_member(p);
    if (!parser_at(p, TOKEN_RIGHT_BRACE)) {
        Message help =
            MESSAGE(parser_at(p, TOKEN_ASSIGN) ? MSG_QUETZAL_VARIANTS_HAVE_NO_NUMBERS : MSG_QUETZAL_ENUM_FORM);
        parser_expected_with(p, MESSAGE(MSG_EITHER, ",", "}"), help);
    }
    parser_close(p);
    if (!decl->variants.count)
        parser_report_with(p, decl->name.span, MESSAGE(MSG_QUETZAL_NO_VARIANTS, decl->name.text),
                           MESSAGE(MSG_QUETZAL_ENUM_FORM));
    else if (!p->failed)
        decl->kind = DECL_ENUM;
}

// The rest ----------------------------------------------------------------------------------------------------------

// import = "import" ( STRING | NAME ) [ "as" NAME ] ";"
static void parse_import(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->kind = DECL_IMPORT;
    if (parser_at(p, TOKEN_STRING))
        decl->quoted = parser_advance(p);
    else if (parser_at(p, TOKEN_NAME))
        decl->name = decl->standard_module = parser_name(p);
    else
        parser_expected_with(p, MESSAGE(MSG_A_STRING), MESSAGE(MSG_QUETZAL_IMPORT_FORMS));
    if (quetzal_at_word(p, "as")) {
        parser_advance(p);
        decl->name = quetzal_parse_name(p);
    }
    if (!parser_at(p, TOKEN_SEMICOLON) && !parser_at(p, TOKEN_END) && !p->token.starts_line)
        parser_expected_with(p, MESSAGE(MSG_QUOTED, ";"), MESSAGE(MSG_QUETZAL_IMPORT_FORMS));
    parser_expect_terminator(p);
    if (p->failed) decl->name = decl->standard_module = (Name){0};
    if (p->failed) decl->quoted = (Token){0};
}

static void skip_names(Parser *p, const Pattern *target) {
    if (target->kind == PATTERN_NAME) skipped_add(p->skipped, target->name.text);
    VEC_EACH (i, target->items) skip_names(p, target->items.items[i]);
}

// A statement at the top level is parsed whole even where it is refused, so that parsing goes on after its end.
static void parse_top_statement(Parser *p, Decl *decl, TokenKind keyword, bool is_allowed) {
    uint32_t earlier_errors = p->diagnostics->error_count;
    Stmt *stmt = quetzal_parse_statement(p, keyword);
    if (!is_allowed && stmt->kind == STMT_LET && stmt->let.target->kind == PATTERN_TUPLE) {
        parser_report_with(p, stmt->let.target->span, MESSAGE(MSG_QUETZAL_GLOBAL_TUPLE),
                           MESSAGE(MSG_QUETZAL_ONE_GLOBAL_AT_A_TIME));
        skip_names(p, stmt->let.target);
    } else if (is_allowed || stmt->kind == STMT_LET) {
        decl->kind = DECL_STATEMENT;
        decl->statement = stmt;
    } else if (p->diagnostics->error_count == earlier_errors && stmt->kind != STMT_POISON) {
        Diagnostic *error = parser_report(p, stmt->start, MESSAGE(MSG_QUETZAL_TOP_LEVEL_STATEMENT));
        diag_help(p->diagnostics, error, MESSAGE(MSG_QUETZAL_MOVE_INTO_MAIN));
        skipped_add(p->skipped, "main");
    }
}

// C's `int main() {`, or a misspelt `proc`.
static bool at_foreign_proc(const Parser *p) {
    return quetzal_starts_type(p->token.kind) && p->token.kind != TOKEN_LEFT_PAREN &&
           p->token.kind != TOKEN_LEFT_BRACKET && parser_peek(p, 1).kind == TOKEN_NAME &&
           parser_peek(p, 2).kind == TOKEN_LEFT_PAREN;
}

TokenKind quetzal_declaring_word(const Parser *p) {
    if (quetzal_at_word(p, "enum") && parser_peek(p, 1).kind == TOKEN_NAME) {
        TokenKind third = parser_peek(p, 2).kind;
        if (!parser_peek(p, 1).starts_line || third == TOKEN_LEFT_BRACE || third == TOKEN_LEFT_BRACKET)
            return TOKEN_ENUM;
    } else if (quetzal_at_word(p, "test")) {
        TokenKind next = parser_peek(p, 1).kind;
        if (next == TOKEN_STRING || next == TOKEN_STRING_HEAD || next == TOKEN_LEFT_BRACE) return TOKEN_TEST;
        if (next == TOKEN_NAME && parser_peek(p, 2).kind == TOKEN_LEFT_BRACE) return TOKEN_TEST;
    } else if (quetzal_at_word(p, "private")) {
        Token next = parser_peek(p, 1);
        if (next.kind == TOKEN_NAME || token_is_keyword(&next)) return TOKEN_PRIVATE;
    }
    return TOKEN_NAME;
}

// Takes `private`, and gives the keyword after it.
static TokenKind parse_private(Parser *p, Decl *decl) {
    parser_advance(p);
    TokenKind keyword = quetzal_leading_keyword(p);
    decl->is_private = keyword == TOKEN_PROC || keyword == TOKEN_STRUCT || keyword == TOKEN_ENUM ||
                       keyword == TOKEN_LET || keyword == TOKEN_VAR || keyword == TOKEN_EXTERN ||
                       keyword == TOKEN_EXPORT;
    if (!decl->is_private && !at_foreign_proc(p))
        parser_report_with(p, decl->start, MESSAGE(MSG_QUETZAL_MISPLACED_PRIVATE), MESSAGE(MSG_QUETZAL_REMOVE_IT));
    return keyword;
}

// declaration = [ "private" ] ( proc | extern | export | struct | extern_struct | enum | let ) | import | test
Decl *quetzal_parse_declaration(Parser *p, bool is_prompt_entry) {
    Decl *decl = ARENA_NEW(p->arena, Decl);
    decl->start = p->token.span;
    TokenKind keyword = quetzal_leading_keyword(p);
    if (keyword == TOKEN_PRIVATE) keyword = parse_private(p, decl);
    if (keyword == TOKEN_PROC && !(is_prompt_entry && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN))
        parse_proc(p, decl);
    else if (keyword == TOKEN_EXTERN && parser_peek(p, 1).kind == TOKEN_STRUCT)
        parse_extern_struct(p, decl);
    else if (keyword == TOKEN_EXTERN || keyword == TOKEN_EXPORT)
        parse_c_proc(p, decl, keyword == TOKEN_EXTERN ? LINKAGE_EXTERN : LINKAGE_EXPORT);
    else if (keyword == TOKEN_STRUCT)
        parse_struct(p, decl);
    else if (keyword == TOKEN_ENUM)
        parse_enum(p, decl);
    else if (keyword == TOKEN_TEST)
        parse_test(p, decl);
    else if (keyword == TOKEN_IMPORT)
        parse_import(p, decl);
    else if (!is_prompt_entry && keyword != TOKEN_MATCH && at_foreign_proc(p))
        parser_expected_with(p, MESSAGE(MSG_QUOTED, "proc"), MESSAGE(MSG_QUETZAL_PROC_FORM));
    else
        parse_top_statement(p, decl, keyword, is_prompt_entry);
    decl->span = parser_span_from(p, decl->start);
    return decl;
}
