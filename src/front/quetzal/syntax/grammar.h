// The state and the parse functions that the parser's files share.
#pragma once

#include "front/quetzal/syntax/survey.h"
#include "front/quetzal/syntax/tree.h"
#include "front/syntax/parser.h"

// What an expression is a part of. It changes how a few tokens are read, but only outside any further brackets.
typedef enum {
    SETTING_PLAIN,
    SETTING_HEAD,  // Of an `if`, `while`, `for` or `match`: `match` is a name.
    SETTING_GUARD, // `=>` ends it.
    SETTING_ARM,   // Its body: `=>` means that it has run into the next arm.
} SettingKind;

typedef struct {
    SettingKind kind;
    uint32_t depth;
} Setting;

typedef struct {
    Setting setting;
    Survey survey;
    Span loose_question; // The last `?` with a space before it, which may be meant as that of `c ? a : b`.
    Span named_match;    // The last `match` that was read as a name.
    bool has_met_try;    // Then the `catch` or `except` that goes with it is no further mistake.
} ParserState;

static inline ParserState *quetzal_state(const Parser *p) {
    return p->state;
}

// Gives the setting to go back to.
static inline Setting quetzal_begin_setting(Parser *p, SettingKind kind) {
    Setting outer = quetzal_state(p)->setting;
    quetzal_state(p)->setting = (Setting){kind, parser_depth(p)};
    return outer;
}

static inline void quetzal_end_setting(Parser *p, Setting outer) {
    quetzal_state(p)->setting = outer;
}

static inline SettingKind quetzal_setting(const Parser *p) {
    Setting setting = quetzal_state(p)->setting;
    return setting.depth == parser_depth(p) ? setting.kind : SETTING_PLAIN;
}

// Goes by the text: some words are keywords only in their place, and others are mere names in a first-edition file.
static inline bool quetzal_at_word(const Parser *p, const char *word) {
    return quetzal_is_word(&p->token, word);
}

// parse_type.c
bool quetzal_starts_type(TokenKind kind);
TypeSyntax *quetzal_parse_type(Parser *p);
TypeSyntax *quetzal_parse_result(Parser *p); // NULL if there is none.

// parse_pattern.c
Pattern *quetzal_parse_pattern(Parser *p);
Pattern *quetzal_parse_target(Parser *p);
Pattern *quetzal_parse_tested_pattern(Parser *p); // Of `if let` or `while let`.
Pattern *quetzal_name_pattern(Parser *p, Name name);

// parse_operand.c
bool quetzal_starts_expression(TokenKind kind);
Expr *quetzal_parse_operand(Parser *p);
Expr *quetzal_new_expr(Parser *p, ExprKind kind, Span span);

// parse_expression.c
Expr *quetzal_parse_expression(Parser *p);
Expr *quetzal_parse_source(Parser *p); // An expression that `..` may follow.

// parse_choice.c
bool quetzal_at_match(const Parser *p);
Match *quetzal_parse_match(Parser *p, bool is_statement);
Expr *quetzal_parse_condition(Parser *p, Pattern **pattern);
Expr *quetzal_parse_if_expression(Parser *p);
Expr *quetzal_parse_leap(Parser *p); // NULL if none comes next.

// parse_statement.c. Each `keyword` is what quetzal_leading_keyword gave.
Stmt *quetzal_parse_statement(Parser *p, TokenKind keyword);
Stmt *quetzal_parse_bare_statement(Parser *p, TokenKind keyword); // Without its `;`.
bool quetzal_takes_terminator(const Stmt *stmt);
bool quetzal_may_be_statement(const Expr *expr); // By its form alone.
Block quetzal_parse_block(Parser *p);

// parse_signature.c
Name quetzal_parse_name(Parser *p);
Span quetzal_close_list(Parser *p); // Closes a group, and gives the comma after its last item, or the zeroed span.
TypedName quetzal_parse_field(Parser *p, bool takes_default);
TypeParameters quetzal_parse_type_parameters(Parser *p);
typedef enum { SIGNATURE_PLAIN, SIGNATURE_CLOSURE, SIGNATURE_EXTERN } SignatureKind;
void quetzal_parse_signature(Parser *p, Proc *proc, SignatureKind kind);

// parse_declaration.c
TokenKind quetzal_declaring_word(const Parser *p); // TOKEN_ENUM, TOKEN_TEST, TOKEN_PRIVATE, or else TOKEN_NAME.
Decl *quetzal_parse_declaration(Parser *p, bool is_prompt_entry);

// restrictions.c: reports all that the first edition lacks, and poisons whatever would lead to further errors.
void quetzal_restrict(Diagnostics *diagnostics, File *file);
