#include "cli/assist/tokens.h"

#include <string.h>

Tokens tokens_of(Arena *arena, const Language *language, Text text) {
    Sources sources = {.arena = arena};
    const Source *source = sources_add(&sources, "", text);
    Scanner scanner = scanner_new(arena, language->outline.lexicon, source);
    Tokens tokens = {0};
    do {
        Token token = scanner_next(&scanner);
        token.span = (Span){source_offset(source, token.span.start), source_offset(source, token.span.end)};
        VEC_PUSH(arena, &tokens, token);
    } while (VEC_LAST(tokens).kind != TOKEN_END);
    return tokens;
}

bool token_is_word(const Token *token) {
    return token->kind == TOKEN_NAME || token_is_keyword(token);
}

const Token *tokens_word_at(Tokens tokens, uint32_t offset) {
    for (uint32_t i = 0; i < tokens.count && tokens.items[i].span.start <= offset; i++) {
        const Token *token = &tokens.items[i];
        if (offset <= token->span.end && token_is_word(token)) return token;
    }
    return NULL;
}

Openers tokens_open_at(Arena *arena, Tokens tokens, uint32_t offset) {
    Openers open = {0};
    for (uint32_t i = 0; i < tokens.count && tokens.items[i].span.end <= offset; i++) {
        TokenKind kind = tokens.items[i].kind;
        // A brace also closes what a broken statement has left open inside it.
        while (kind == TOKEN_RIGHT_BRACE && open.count && tokens.items[VEC_LAST(open)].kind != TOKEN_LEFT_BRACE)
            open.count--;
        if (token_opens_bracket(kind) || kind == TOKEN_STRING_HEAD)
            VEC_PUSH(arena, &open, i);
        else if (open.count && (token_closes_bracket(kind) || kind == TOKEN_STRING_TAIL))
            open.count--;
    }
    return open;
}

uint32_t text_line_start(Text text, uint32_t offset) {
    const char *previous = memrchr(text.bytes, '\n', offset);
    return previous ? (uint32_t)(previous + 1 - text.bytes) : 0;
}

uint32_t text_line_end(Text text, uint32_t offset) {
    const char *end = memchr(text.bytes + offset, '\n', text.size - offset);
    return (uint32_t)(end ? (size_t)(end - text.bytes) : text.size);
}
