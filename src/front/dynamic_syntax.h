// What the parsers of the dynamic languages share: parameter lists, and help with habits from other languages.
#pragma once

#include "front/syntax/parser.h"

typedef VEC(Name) Names;

// A word or mark from another language, and what to write instead. A table of them ends with a zeroed row.
typedef struct {
    const char *spelling;
    MessageId help;
    const char *argument; // For the help's placeholder.
} Habit;

// A kind for a lexicon's rows that no rule takes. They make a mark such as `+=` one token, so that it can get its help.
enum { TOKEN_FOREIGN = TOKEN_FIRST_OWN, TOKEN_FIRST_DYNAMIC };

typedef struct {
    const Habit *table;
    Table declarable; // The names that some source may declare. Filled when it is first needed.
    bool has_declarable;
} Habits;

Names dynamic_parse_parameters(Parser *p);

// Fails if a name follows the keyword of a function. `help` is given that name.
void dynamic_reject_function_name(Parser *p, MessageId help);

// Fails if the next token is a word or mark of another language, and cannot be a name of this program. That skips a
// statement such as `for i in xs {}` whole, whose every word would otherwise be an error. Gives whether it failed.
bool habits_reject(Habits *habits, Parser *p);

// Gives its help to each error that points at one of the table's spellings, or just after a `\"`.
void habits_add_help(const Habit *table, Diagnostics *diagnostics);
