#include "cli/assist/mending.h"

#include <string.h>

static const char *closer_of(const Wound *wound, TokenKind opener) {
    if (opener == TOKEN_STRING_HEAD)
        return wound->outline->lexicon->interpolation_closer == TOKEN_RIGHT_PAREN ? ")\"" : "}\"";
    return opener == TOKEN_LEFT_PAREN ? ")" : opener == TOKEN_LEFT_BRACKET ? "]" : "}";
}

// Ending the line ----------------------------------------------------------------------------------------------------

Wound wound_examine(Arena *arena, const Language *language, Text text, uint32_t cut) {
    Tokens tokens = tokens_of(arena, language, text);
    Buffer empty = {.arena = arena};
    Wound wound = {arena, &language->outline, text, tokens, cut, empty, empty, empty};
    uint32_t line = text_line_start(text, cut);
    Buffer *closers = &wound.brackets;
    for (Openers open = tokens_open_at(arena, tokens, cut); open.count; open.count--) {
        const Token *opener = &tokens.items[VEC_LAST(open)];
        if (opener->kind == TOKEN_LEFT_BRACE) closers = &wound.braces;
        if (closers == &wound.braces && opener->span.start < line) break;
        buffer_add(closers, text_of(closer_of(&wound, opener->kind)));
    }
    Openers unclosed = tokens_open_at(arena, tokens, (uint32_t)text.size);
    VEC_EACH (i, unclosed) {
        const Token *opener = &tokens.items[unclosed.items[i]];
        if (opener->kind == TOKEN_LEFT_BRACE && opener->span.start < line) buffer_add(&wound.last, text_of("\n}"));
    }
    return wound;
}

Text wound_mend(const Wound *wound, const char *ending) {
    Buffer out = {.arena = wound->arena};
    buffer_add(&out, (Text){wound->text.bytes, wound->cut});
    buffer_format(&out, "%s%s%s", buffer_text(&wound->brackets).bytes, ending, buffer_text(&wound->braces).bytes);
    buffer_add(&out, text_after(wound->text, text_line_end(wound->text, wound->cut)));
    buffer_add(&out, buffer_text(&wound->last));
    return buffer_text(&out);
}

// Ending the declaration ---------------------------------------------------------------------------------------------

static bool may_precede_expression(TokenKind kind) {
    return token_opens_bracket(kind) || kind == TOKEN_STRING_HEAD || kind == TOKEN_COMMA || kind == TOKEN_RIGHT_BRACE;
}

// NULL unless the token opens one. Straight after an operand the word is something else, such as the guard of an arm.
static const Construct *construct_of(const Outline *outline, const Token *token) {
    if (!token->starts_line && token[-1].kind < TOKEN_FIRST_OWN && !may_precede_expression(token[-1].kind)) return NULL;
    for (size_t i = 0; i < COUNT_OF(outline->constructs); i++) {
        const char *word = outline->constructs[i].word;
        if (word && token_is_word(token) && text_equal(token->text, text_of(word))) return &outline->constructs[i];
    }
    return NULL;
}

// Finishes the constructs whose heads run up to the token at `index`. A brace there is the body of the nearest.
static void finish_constructs(const Wound *wound, Buffer *out, uint32_t index, bool has_body) {
    for (uint32_t depth = 0; index-- > 0;) {
        const Token *token = &wound->tokens.items[index];
        if (!depth && may_precede_expression(token->kind)) return;
        depth += token_closes_bracket(token->kind) || token->kind == TOKEN_STRING_TAIL;
        depth -= token_opens_bracket(token->kind) || token->kind == TOKEN_STRING_HEAD;
        if (depth) continue;
        const Construct *construct = construct_of(wound->outline, token);
        if (construct) {
            buffer_format(out, "%s%s", has_body ? "" : construct->body, construct->sequel);
            has_body = false;
        }
        if (token->starts_line) return;
    }
}

static bool starts_declaration(const Token *token) {
    return token->kind == TOKEN_END || (token->starts_line && !token->indent && !token_closes_bracket(token->kind));
}

Text wound_close_all(const Wound *wound) {
    const Token *tokens = wound->tokens.items;
    uint32_t next = 0;
    while (tokens[next].kind != TOKEN_END && tokens[next].span.end <= wound->cut) next++;
    Buffer out = {.arena = wound->arena};
    buffer_add(&out, (Text){wound->text.bytes, wound->cut});
    finish_constructs(wound, &out, next, false);
    for (Openers open = tokens_open_at(wound->arena, wound->tokens, wound->cut); open.count; open.count--) {
        TokenKind opener = tokens[VEC_LAST(open)].kind;
        buffer_add(&out, text_of(closer_of(wound, opener)));
        finish_constructs(wound, &out, VEC_LAST(open), opener == TOKEN_LEFT_BRACE);
    }

    while (!starts_declaration(&tokens[next])) next++;
    for (uint32_t at = wound->cut; at < tokens[next].span.start; at++)
        if (wound->text.bytes[at] == '\n') buffer_add_byte(&out, '\n');
    buffer_add(&out, text_after(wound->text, tokens[next].span.start));
    return buffer_text(&out);
}
