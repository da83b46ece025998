// What the tokens of a text tell about a place in it, whether or not it parses. Offsets count bytes from 0.
#pragma once

#include "front/front.h"

// The tokens of a text, with offsets in their spans. The last is a TOKEN_END.
typedef VEC(Token) Tokens;
Tokens tokens_of(Arena *arena, const Language *language, Text text);

// A name or a keyword.
bool token_is_word(const Token *token);

// The word that has the offset inside it or at its end, or NULL.
const Token *tokens_word_at(Tokens tokens, uint32_t offset);

// The indexes of the brackets and interpolations that are open at an offset, the outermost first.
typedef VEC(uint32_t) Openers;
Openers tokens_open_at(Arena *arena, Tokens tokens, uint32_t offset);

// The offsets of the two ends of the line that holds `offset`.
uint32_t text_line_start(Text text, uint32_t offset);
uint32_t text_line_end(Text text, uint32_t offset);
