#include "front/syntax/outline.h"

#include "base/source_file.h"

// Bytes that are no text have no tokens.
static Scanner scan(Outline outline, Arena *scratch, Text bytes) {
    Sources sources = {.arena = scratch};
    Diagnostics ignored = {.arena = scratch, .sources = &sources};
    const char *problem = NULL;
    const Source *source = source_file_decode(&ignored, "", bytes, &problem);
    return scanner_new(scratch, outline.lexicon, source ? source : sources_add(&sources, "", text_of("")));
}

static bool is_keyword(Token token, const char *word) {
    return word && token.kind >= TOKEN_FIRST_OWN && text_equal(token.text, text_of(word));
}

static void count(Nesting *nesting, Token token) {
    if (token.kind == TOKEN_LEFT_BRACE || is_keyword(token, nesting->outline.block_open))
        nesting->blocks++;
    else if (token.kind == TOKEN_RIGHT_BRACE || is_keyword(token, nesting->outline.block_close))
        nesting->blocks -= nesting->blocks > 0;
    else if (token_opens_bracket(token.kind))
        nesting->brackets++;
    else if (token_closes_bracket(token.kind))
        nesting->brackets -= nesting->brackets > 0;
}

void nesting_add(Nesting *nesting, Text lines) {
    Buffer *unfinished = &nesting->unfinished;
    Arena scratch = {.on_exhaustion = unfinished->arena->on_exhaustion};
    buffer_add(unfinished, lines);
    Scanner scanner = scan(nesting->outline, &scratch, buffer_text(unfinished));
    unfinished->size = 0;
    for (Token token = {.kind = TOKEN_INVALID}; token.kind != TOKEN_END && !unfinished->size;) {
        token = scanner_next(&scanner);
        const Source *source = scanner.source;
        if (token.fault && token.fault->needs_more)
            buffer_add(unfinished, text_after(source->text, source_offset(source, token.fault->span.start)));
        else
            count(nesting, token);
    }
    arena_free(&scratch);
}

static LineStart classify(Outline outline, Token token) {
    for (size_t i = 0; i < COUNT_OF(outline.branches); i++)
        if (is_keyword(token, outline.branches[i])) return LINE_BRANCHES;
    return token_closes_bracket(token.kind) || is_keyword(token, outline.block_close) ? LINE_CLOSES : LINE_OTHER;
}

LineStart outline_line_start(Outline outline, Arena *arena, Text line) {
    Arena scratch = {.on_exhaustion = arena->on_exhaustion};
    Scanner scanner = scan(outline, &scratch, line);
    LineStart start = classify(outline, scanner_next(&scanner));
    arena_free(&scratch);
    return start;
}
