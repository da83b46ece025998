// Recognises what people write out of habit from other languages, and tells them Quetzal's spelling.
//
// None of it changes what a correct program means: each function acts only on text that could not be parsed anyway.
#pragma once

#include "front/quetzal/syntax/tree.h"
#include "front/syntax/parser.h"

// habits.c ----------------------------------------------------------------------------------------------------------

typedef struct {
    const char *spelling;
    MessageId help; // It is given `ours`, and then the operand on the left if there is one.
    const char *ours;
    TokenKind meant; // The keyword to go on with, or TOKEN_INVALID if what follows is too unlike Quetzal.
} Habit;

const Habit *quetzal_find_habit(const Habit *habits, Text spelling); // The table ends with a zeroed row.

// Reports that Quetzal has no `spelling`. Only the second makes the parser fail.
void quetzal_report_habit(Parser *p, Span span, const char *spelling, Message help);
void quetzal_fail_habit(Parser *p, Span span, const char *spelling, Message help);

const char *quetzal_parser_excerpt(const Parser *p, Span span);
bool quetzal_is_word_or_literal(TokenKind kind);

// Whether the token starts an operand on the same line, and cannot carry on from an operand before it.
bool quetzal_is_second_operand(Token token);

// habits_of_words.c -------------------------------------------------------------------------------------------------

// The kind of the token that starts a statement or declaration. A name that is plainly meant as a keyword counts as
// that keyword: `match` or `enum` in its place, the `if` of a first-edition file, or another language's `func`, which
// is also reported.
TokenKind quetzal_leading_keyword(Parser *p);

// The same for the token after the body of an `if`: TOKEN_ELSE, or TOKEN_IF for a word such as `elif`.
TokenKind quetzal_keyword_after_if(Parser *p);

// The same for a name that starts an operand: TOKEN_MATCH, or TOKEN_PROC for the `fn` of a closure.
TokenKind quetzal_operand_keyword(Parser *p);

// habits_of_marks.c -------------------------------------------------------------------------------------------------

// Each fails if what comes next is another language's, and otherwise does nothing.
void quetzal_reject_foreign_operator(Parser *p, const Expr *left);
void quetzal_reject_conditional_operator(Parser *p, const Expr *expr);
void quetzal_reject_foreign_type(Parser *p);
void quetzal_reject_foreign_result(Parser *p);

// Reports the `:` of `x: int` and takes it, if it is there.
void quetzal_skip_type_colon(Parser *p, const char *name);

// habits_of_form.c --------------------------------------------------------------------------------------------------

// Each fails if what comes next is another language's, and otherwise does nothing.
void quetzal_reject_foreign_arm(Parser *p);
void quetzal_reject_arms_after_name(Parser *p, const Expr *expr);
void quetzal_reject_foreign_pattern(Parser *p);
void quetzal_reject_foreign_target(Parser *p);
void quetzal_reject_range_pattern(Parser *p);
void quetzal_reject_after_pattern_item(Parser *p);
void quetzal_reject_final_value(Parser *p, const Block *block, MessageId help);
void quetzal_reject_unused_choice(Parser *p, const Stmt *first);
void quetzal_reject_foreign_loop(Parser *p);
void quetzal_reject_foreign_step(Parser *p);
void quetzal_reject_bare_tuple(Parser *p, const Stmt *stmt);
void quetzal_reject_foreign_short_closure(Parser *p, const Proc *closure);
void quetzal_reject_foreign_member(Parser *p);
void quetzal_reject_nameless_field(Parser *p, const char *variant);

// These two always fail.
void quetzal_fail_short_tuple(Parser *p, Span span);
void quetzal_fail_chained_comparison(Parser *p, const Expr *first);
