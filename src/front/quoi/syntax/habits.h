// Knows what people bring along from other languages, so that the error can show the Quoi spelling.
#pragma once

#include "front/syntax/parser.h"

// A table of them ends with a zeroed row.
typedef struct {
    const char *foreign, *quoi;
} Habit;

const char *quoi_look_up(const Habit *habits, Text foreign); // NULL if the table lacks it.

// Each gives the Quoi spelling of a word, or NULL if the word is not a known habit.
const char *quoi_habit_of_statement(const char *word);
const char *quoi_habit_of_call(const char *word);

// Help for an unknown type, if its name is one that other languages use.
void quoi_help_with_type(Diagnostics *diagnostics, Diagnostic *error, const char *name);

// Fails, and gives true, if the next token is a mark that Quoi lacks or that means nothing here.
bool quoi_reject_foreign_operand(Parser *p); // Where an expression should start.
bool quoi_reject_foreign_suffix(Parser *p);  // After an expression.
