// Parses a file: its edition, and the declarations at its top level.
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"

#include <string.h>
#include <strings.h>

static bool resumes_at(const Token *token) {
    switch (token->kind) {
    case TOKEN_LET:
    case TOKEN_VAR:
    case TOKEN_PROC:
    case TOKEN_RETURN:
    case TOKEN_IF:
    case TOKEN_WHILE:
    case TOKEN_FOR:
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
    case TOKEN_STRUCT:
    case TOKEN_IMPORT:
    case TOKEN_EXTERN:
    case TOKEN_EXPORT: return token->starts_line;
    default: return false;
    }
}

static const Grammar first_grammar = {&quetzal_first_lexicon, TOKEN_SEMICOLON, resumes_at};
static const Grammar second_grammar = {&quetzal_second_lexicon, TOKEN_SEMICOLON, resumes_at};

// Names and signatures ----------------------------------------------------------------------------------------------

// A name that is being declared.
Name quetzal_parse_name(Parser *p) {
    Name name = parser_in_list(p) ? parser_name(p) : parser_declared_name(p);
    if (parser_at(p, TOKEN_MINUS) && p->token.span.start == name.span.end)
        diag_help(p->diagnostics, parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_HYPHEN_IN_NAME)),
                  MESSAGE(MSG_QUETZAL_WRITE_INSTEAD, "_"));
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
    diag_help(p->diagnostics, parser_fail(p, p->token.span, MESSAGE(MSG_QUETZAL_TYPE_BEFORE_NAME)), help);
}

// typed_name = NAME type
static TypedName parse_typed_name(Parser *p) {
    reject_type_before_name(p);
    Name name = quetzal_parse_name(p);
    quetzal_skip_type_colon(p, name.text);
    if (!parser_at(p, TOKEN_COMMA) && !parser_at(p, TOKEN_RIGHT_PAREN)) return (TypedName){name, quetzal_parse_type(p)};
    Diagnostic *error = parser_report(p, name.span, MESSAGE(MSG_QUETZAL_MISSING_TYPE, name.text));
    diag_help(p->diagnostics, error, MESSAGE(MSG_QUETZAL_TYPE_FOR_EACH, name.text));
    return (TypedName){name, ARENA_NEW(p->arena, TypeSyntax)};
}

// signature = "(" [ typed_name { "," typed_name } [ "," ] ] ")" result
void quetzal_parse_signature(Parser *p, Proc *proc) {
    parser_open(p, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &proc->parameters, parse_typed_name(p));
    proc->trailing_comma = quetzal_close_list(p);
    proc->result = quetzal_parse_result(p);
}

// Declarations. Each is poison until enough of it has been read. ----------------------------------------------------

// proc = "proc" NAME signature block, and for an extern, "proc" NAME signature ";"
static void parse_proc(Parser *p, Decl *decl) {
    if (decl->linkage == LINKAGE_INTERNAL)
        parser_advance(p);
    else
        parser_expect(p, TOKEN_PROC);
    if (parser_at(p, TOKEN_LEFT_PAREN))
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_A_NAME)),
                  MESSAGE(MSG_QUETZAL_NO_METHODS, "name", "object"));
    Proc *proc = decl->proc = ARENA_NEW(p->arena, Proc);
    decl->name = proc->name = quetzal_parse_name(p);
    p->skipped->has_nameless_function |= p->failed;
    quetzal_parse_signature(p, proc);
    if (p->failed) return;
    decl->kind = DECL_PROC;
    if (decl->linkage == LINKAGE_EXTERN && parser_at(p, TOKEN_LEFT_BRACE))
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_QUOTED, ";")),
                  MESSAGE(MSG_QUETZAL_EXTERN_HAS_NO_BODY));
    else if (decl->linkage == LINKAGE_EXTERN)
        parser_expect_terminator(p);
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
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_QUOTED, "proc")), MESSAGE(MSG_QUETZAL_NO_VISIBILITY));
    parse_proc(p, decl);
}

// struct = "struct" NAME "{" [ typed_name { "," typed_name } [ "," ] ] "}"
static void parse_struct(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->name = quetzal_parse_name(p);
    parser_open(p, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
    while (parser_next_item(p)) VEC_PUSH(p->arena, &decl->fields, parse_typed_name(p));
    if (parser_at(p, TOKEN_SEMICOLON) || parser_at(p, TOKEN_NAME))
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_EITHER, ",", "}")), MESSAGE(MSG_QUETZAL_STRUCT_FORM));
    parser_close(p);
    if (!p->failed) decl->kind = DECL_STRUCT;
}

// import = "import" STRING ";"
static void parse_import(Parser *p, Decl *decl) {
    parser_advance(p);
    decl->kind = DECL_IMPORT;
    if (parser_at(p, TOKEN_STRING))
        decl->quoted = parser_advance(p);
    else
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_A_STRING)), MESSAGE(MSG_QUETZAL_IMPORT_FORM));
    parser_expect_terminator(p);
}

// A statement at the top level is parsed whole even where it is refused, so that parsing goes on after its end.
static void parse_top_statement(Parser *p, Decl *decl, TokenKind keyword, bool is_allowed) {
    uint32_t earlier_errors = p->diagnostics->error_count;
    Stmt *stmt = quetzal_parse_statement(p, keyword);
    if (is_allowed || stmt->kind == STMT_LET) {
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

// declaration = proc | extern | export | struct | import | let
static Decl *parse_declaration(Parser *p, bool is_prompt_entry) {
    Decl *decl = ARENA_NEW(p->arena, Decl);
    decl->start = p->token.span;
    TokenKind keyword = quetzal_leading_keyword(p);
    if (keyword == TOKEN_PROC && !(is_prompt_entry && parser_peek(p, 1).kind == TOKEN_LEFT_PAREN))
        parse_proc(p, decl);
    else if (keyword == TOKEN_EXTERN || keyword == TOKEN_EXPORT)
        parse_c_proc(p, decl, keyword == TOKEN_EXTERN ? LINKAGE_EXTERN : LINKAGE_EXPORT);
    else if (keyword == TOKEN_STRUCT)
        parse_struct(p, decl);
    else if (keyword == TOKEN_IMPORT)
        parse_import(p, decl);
    else if (!is_prompt_entry && at_foreign_proc(p))
        diag_help(p->diagnostics, parser_expected(p, MESSAGE(MSG_QUOTED, "proc")), MESSAGE(MSG_QUETZAL_PROC_FORM));
    else
        parse_top_statement(p, decl, keyword, is_prompt_entry);
    return decl;
}

// Files -------------------------------------------------------------------------------------------------------------

static bool is_edition_line(Token first, Token second) {
    return first.kind == TOKEN_NAME && text_equal(first.text, text_of("edition")) &&
           (second.kind == TOKEN_INTEGER || second.kind == TOKEN_FLOAT);
}

// No valid file opens with a name, unless that starts the edition line.
static bool is_like_edition(Token first) {
    return first.kind == TOKEN_NAME && strncasecmp(first.text.bytes, "edition", strlen("edition")) == 0;
}

static bool at_edition_line(const Parser *p) {
    return parser_at(p, TOKEN_NAME) && is_edition_line(p->token, parser_peek(p, 1));
}

// Finds an edition line wherever and however it is written, so that a misplaced or misspelt one is the only error.
static bool mentions_edition(Arena *arena, const Source *source) {
    Scanner opening = scanner_new(arena, &quetzal_second_lexicon, source);
    if (is_like_edition(scanner_next(&opening))) return true;
    if (!memmem(source->text.bytes, source->text.size, "edition", strlen("edition"))) return false;
    Scanner scanner = scanner_new(arena, &quetzal_first_lexicon, source);
    Token first = scanner_next(&scanner);
    while (first.kind != TOKEN_END) {
        Token second = scanner_next(&scanner);
        if (is_edition_line(first, second)) return true;
        first = second;
    }
    return false;
}

// edition = "edition" "2" ";"
static void parse_edition(Parser *p, bool is_first_statement) {
    Span word = parser_advance(p).span;
    Token number = parser_advance(p);
    if (!text_equal(number.text, text_of("2"))) {
        Message message = MESSAGE(MSG_QUETZAL_UNKNOWN_EDITION, quetzal_parser_excerpt(p, number.span));
        diag_help(p->diagnostics, parser_report(p, number.span, message), MESSAGE(MSG_QUETZAL_THE_EDITIONS));
    } else if (!is_first_statement) {
        diag_help(p->diagnostics, parser_report(p, word, MESSAGE(MSG_QUETZAL_LATE_EDITION)),
                  MESSAGE(MSG_QUETZAL_MOVE_TO_TOP));
    }
    parser_expect_terminator(p);
}

// file = [ edition ] { declaration }
File *quetzal_parse(FrontJob *job, const Source *source, bool is_prompt_entry) {
    Arena *arena = job->program->arena;
    File *file = ARENA_NEW(arena, File);
    file->source = source;
    file->is_first_edition = !is_prompt_entry && !mentions_edition(arena, source);

    uint32_t earlier_errors = job->diagnostics->error_count;
    Parser p = parser_new(job, file->is_first_edition ? &first_grammar : &second_grammar, source);
    for (bool is_first = true; parser_next_statement(&p); is_first = false) {
        if (at_edition_line(&p))
            parse_edition(&p, is_first);
        else if (is_first && !is_prompt_entry && is_like_edition(p.token))
            diag_help(p.diagnostics, parser_fail(&p, p.token.span, MESSAGE(MSG_QUETZAL_MISSPELT_EDITION)),
                      MESSAGE(MSG_QUETZAL_THE_EDITIONS));
        else
            VEC_PUSH(arena, &file->declarations, parse_declaration(&p, is_prompt_entry));
    }
    file->skipped = p.skipped;
    file->has_syntax_errors = job->diagnostics->error_count > earlier_errors;
    file->is_cut_short = p.stopped;
    if (p.stopped)
        file->declarations.count = 0;
    else if (file->is_first_edition)
        quetzal_restrict(job->diagnostics, file);
    return file;
}
