#include "front/quoi/syntax/habits.h"

#include "front/quoi/syntax/parse.h"

#include <string.h>

static const Habit marks[] = {
#define MARK(spelling, quoi) {spelling, quoi},
#include "front/quoi/syntax/marks.def"
#undef MARK
    {0},
};

static const char function_form[] = "fun name(int a) -> int { ... }";
static const char loop_form[] = "loop condition { ... }";
static const char datatype_form[] = "datatype Name { ... }";

static const Habit statements[] = {
    {"while", loop_form},
    {"for", loop_form},
    {"def", function_form},
    {"fn", function_form},
    {"func", function_form},
    {"function", function_form},
    {"proc", function_form},
    {"struct", datatype_form},
    {"class", datatype_form},
    {"type", datatype_form},
    {"elif", "elseif"},
    {"elsif", "elseif"},
    {"println", "print a."},
    {"puts", "print a."},
    {"echo", "print a."},
    {"let", "int a = 1."},
    {"var", "int a = 1."},
    {"const", "int A = 1."},
    {0},
};

static const Habit calls[] = {
    {"println", "print a."},      {"puts", "print a."},       {"len", "@listlen xs"},
    {"append", "@listpush xs x"}, {"push", "@listpush xs x"}, {0},
};

static const Habit types[] = {
    {"str", "string"},    {"char", "string"},
    {"integer", "int"},   {"long", "int"},
    {"i32", "int"},       {"i64", "int"},
    {"int64", "int"},     {"boolean", "bool"},
    {"String", "string"}, {"Int", "int"},
    {"Bool", "bool"},     {"array", "list int"},
    {"List", "list int"}, {0},
};

const char *quoi_look_up(const Habit *habits, Text foreign) {
    while (habits->foreign && !text_equal(text_of(habits->foreign), foreign)) habits++;
    return habits->quoi;
}

const char *quoi_habit_of_statement(const char *word) {
    return quoi_look_up(statements, text_of(word));
}

const char *quoi_habit_of_call(const char *word) {
    return quoi_look_up(calls, text_of(word));
}

void quoi_help_with_type(Diagnostics *diagnostics, Diagnostic *error, const char *name) {
    const char *quoi = quoi_look_up(types, text_of(name));
    if (!quoi) quoi = quoi_habit_of_statement(name);
    if (quoi) diag_help(diagnostics, error, MESSAGE(MSG_QUOI_WRITES, quoi));
    if (strcmp(name, "float") == 0 || strcmp(name, "double") == 0)
        diag_help(diagnostics, error, MESSAGE(MSG_QUOI_ONLY_INTEGERS));
}

static bool reject(Parser *p, Message help) {
    Message message = MESSAGE(MSG_QUOI_FOREIGN_MARK, text_to_string(p->arena, p->token.text));
    parser_fail_with(p, p->token.span, message, help);
    return true;
}

static bool reject_for(Parser *p, const char *quoi) {
    return reject(p, MESSAGE(MSG_QUOI_WRITES, quoi));
}

bool quoi_reject_foreign_operand(Parser *p) {
    switch (p->token.kind) {
    case TOKEN_FOREIGN: return reject_for(p, quoi_look_up(marks, p->token.text));
    case TOKEN_LEFT_PAREN: return reject(p, MESSAGE(MSG_QUOI_NO_GROUPING));
    case TOKEN_MINUS: return reject_for(p, "@sub 0 a");
    default: return false;
    }
}

bool quoi_reject_foreign_suffix(Parser *p) {
    switch (p->token.kind) {
    case TOKEN_FOREIGN: return reject_for(p, quoi_look_up(marks, p->token.text));
    case TOKEN_LEFT_BRACKET: return reject_for(p, "@listget xs i");
    case TOKEN_MINUS: return reject_for(p, "@sub a b");
    default: return false;
    }
}
