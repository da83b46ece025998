#include "front/quetzal/syntax/survey.h"

#include "base/vec.h"
#include "front/quetzal/syntax/lexicon.h"

// What is open inside one pair of brackets. Each points into Survey.findings, or is NULL.
typedef struct {
    uint8_t *brace, *match;
} Bracket;

static void settle_match(Bracket *bracket, Finding finding) {
    if (bracket->match) *bracket->match = (uint8_t)finding;
    bracket->match = NULL;
}

static bool may_own_brace(const Token *token) {
    return token->kind == TOKEN_PROC || quetzal_is_word(token, "if") || quetzal_is_word(token, "match") ||
           quetzal_is_word(token, "catch");
}

static bool ends_expression(TokenKind kind) {
    return kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_COLON || kind == TOKEN_FAT_ARROW ||
           kind == TOKEN_ASSIGN || quetzal_compound_operator(kind) || kind == TOKEN_STRING_MIDDLE ||
           kind == TOKEN_LET || (kind >= TOKEN_VAR && kind <= TOKEN_FOR);
}

static void observe(Bracket *bracket, const Token *token, TokenKind previous, uint8_t *finding) {
    if (token->kind == TOKEN_LEFT_BRACE)
        settle_match(bracket, previous == TOKEN_DEFAULT ? FINDING_NONE : FINDING_BRACE);
    else if (may_own_brace(token))
        settle_match(bracket, FINDING_WORD);
    else if (ends_expression(token->kind))
        settle_match(bracket, FINDING_NONE);
    if (quetzal_is_word(token, "match")) bracket->match = finding;
    if (token->kind == TOKEN_SEMICOLON && bracket->brace) *bracket->brace = FINDING_STATEMENTS;
}

static uint8_t *survey_source(Arena *arena, const Lexicon *lexicon, const Source *source) {
    uint8_t *findings = ARENA_ARRAY(arena, uint8_t, source->text.size + 1);
    Scanner scanner = scanner_new(arena, lexicon, source);
    VEC(Bracket) open = {0};
    VEC_PUSH(arena, &open, (Bracket){0});
    TokenKind previous = TOKEN_END;
    for (Token token = scanner_next(&scanner); token.kind != TOKEN_END; token = scanner_next(&scanner)) {
        uint8_t *finding = &findings[token.span.start - source->base];
        observe(&VEC_LAST(open), &token, previous, finding);
        if (token_opens_bracket(token.kind) || token.kind == TOKEN_STRING_HEAD)
            VEC_PUSH(arena, &open, ((Bracket){.brace = token.kind == TOKEN_LEFT_BRACE ? finding : NULL}));
        else if ((token_closes_bracket(token.kind) || token.kind == TOKEN_STRING_TAIL) && open.count > 1)
            open.count--;
        previous = token.kind;
    }
    return findings;
}

Finding quetzal_survey(Survey *survey, const Scanner *scanner, const Token *token) {
    if (!survey->findings) survey->findings = survey_source(scanner->arena, scanner->lexicon, scanner->source);
    return (Finding)survey->findings[token->span.start - scanner->source->base];
}
