// Parses a file: finds its edition, and reads its declarations by that edition's words.
#include "front/quetzal/quetzal.h"
#include "front/quetzal/syntax/grammar.h"
#include "front/quetzal/syntax/habits.h"
#include "runtime/errors/terminal.h"

#include <string.h>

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

static const Grammar first_grammar = {&quetzal_first_lexicon, TOKEN_SEMICOLON, resumes_at, .branches = {TOKEN_ELSE}};
static const Grammar second_grammar = {&quetzal_second_lexicon, TOKEN_SEMICOLON, resumes_at, .branches = {TOKEN_ELSE}};

static bool is_edition_line(Token first, Token second) {
    return first.kind == TOKEN_NAME && text_equal(first.text, text_of("edition")) &&
           (second.kind == TOKEN_INTEGER || second.kind == TOKEN_FLOAT);
}

// No valid file opens with a name, unless that starts the edition line.
static bool is_like_edition(Token first) {
    return first.kind == TOKEN_NAME && qz_same_in_any_case(first.text.bytes, "edition", strlen("edition"));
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
        parser_report_with(p, number.span, message, MESSAGE(MSG_QUETZAL_THE_EDITIONS));
    } else if (!is_first_statement) {
        parser_report_with(p, word, MESSAGE(MSG_QUETZAL_LATE_EDITION), MESSAGE(MSG_QUETZAL_MOVE_TO_TOP));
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
    ParserState state = {0};
    p.state = &state;
    for (bool is_first = true; parser_next_statement(&p); is_first = false) {
        if (at_edition_line(&p))
            parse_edition(&p, is_first);
        else if (is_first && !is_prompt_entry && is_like_edition(p.token))
            parser_fail_with(&p, p.token.span, MESSAGE(MSG_QUETZAL_MISSPELT_EDITION),
                             MESSAGE(MSG_QUETZAL_THE_EDITIONS));
        else
            VEC_PUSH(arena, &file->declarations, quetzal_parse_declaration(&p, is_prompt_entry));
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

void quetzal_check_syntax(FrontJob *job) {
    quetzal_parse(job, job->sources.items[0], false);
}
