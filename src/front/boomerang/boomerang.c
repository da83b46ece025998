#include "front/boomerang/boomerang.h"

#include "front/boomerang/syntax.h"

const Habit boomerang_habits[] = {
    {"let", MSG_WRITE_INSTEAD, "name = value;"},
    {"var", MSG_WRITE_INSTEAD, "name = value;"},
    {"const", MSG_WRITE_INSTEAD, "name = value;"},
    {":=", MSG_WRITE_INSTEAD, "="},
    {"function", MSG_BOOMERANG_BIND_FUNCTION, "name"},
    {"fn", MSG_BOOMERANG_BIND_FUNCTION, "name"},
    {"def", MSG_BOOMERANG_BIND_FUNCTION, "name"},
    {"while", MSG_BOOMERANG_LATER_LOOP, NULL},
    {"for", MSG_BOOMERANG_LATER_LOOP, NULL},
    {"when", MSG_BOOMERANG_LATER_WHEN, NULL},
    {"in", MSG_BOOMERANG_LATER_IN, NULL},
    {"else", MSG_BOOMERANG_NO_ELSE, NULL},
    {"elif", MSG_BOOMERANG_NO_ELSE, NULL},
    {"<", MSG_BOOMERANG_NO_ORDER, NULL},
    {">", MSG_BOOMERANG_NO_ORDER, NULL},
    {"<=", MSG_BOOMERANG_NO_ORDER, NULL},
    {">=", MSG_BOOMERANG_NO_ORDER, NULL},
    {"!=", MSG_WRITE_INSTEAD, "not (a == b)"},
    {"===", MSG_WRITE_INSTEAD, "=="},
    {"!", MSG_WRITE_INSTEAD, "not"},
    {"and", MSG_BOOMERANG_NO_AND, NULL},
    {"&&", MSG_BOOMERANG_NO_AND, NULL},
    {"or", MSG_BOOMERANG_NO_OR, NULL},
    {"||", MSG_BOOMERANG_NO_OR, NULL},
    {"++", MSG_WRITE_INSTEAD, "x = x + 1"},
    {"+=", MSG_WRITE_INSTEAD, "x = x + y"},
    {"-=", MSG_WRITE_INSTEAD, "x = x - y"},
    {"*=", MSG_WRITE_INSTEAD, "x = x * y"},
    {"/=", MSG_WRITE_INSTEAD, "x = x / y"},
    {"%", MSG_BOOMERANG_LATER_REMAINDER, NULL},
    {"**", MSG_BOOMERANG_ARITHMETIC, NULL},
    {"[", MSG_BOOMERANG_NO_BRACKETS, NULL},
    {"True", MSG_WRITE_INSTEAD, "true"},
    {"False", MSG_WRITE_INSTEAD, "false"},
    {"null", MSG_NO_NULL, "()"},
    {"nil", MSG_NO_NULL, "()"},
    {"None", MSG_NO_NULL, "()"},
    {"println", MSG_WRITE_INSTEAD, "print"},
    {"//", MSG_COMMENTS_START_WITH, "#"},
    {"/*", MSG_COMMENTS_START_WITH, "#"},
    {0},
};

// The parser takes these for names, which a later entry at the prompt may yet assign.
static const Habit LATER_NAMES[] = {
    {"break", MSG_BOOMERANG_LATER_LOOP, NULL},
    {"continue", MSG_BOOMERANG_LATER_LOOP, NULL},
    {"range", MSG_BOOMERANG_LATER_LIST_BUILTIN, "range"},
    {"slice", MSG_BOOMERANG_LATER_LIST_BUILTIN, "slice"},
    {"unwrap_all", MSG_BOOMERANG_LATER_LIST_BUILTIN, "unwrap_all"},
    {"input", MSG_BOOMERANG_LATER_BUILTIN, "input"},
    {"random", MSG_BOOMERANG_LATER_BUILTIN, "random"},
    {0},
};

void boomerang_compile(FrontJob *job) {
    Syntax syntax = boomerang_parse(job);
    if (!syntax.is_cut_short) boomerang_lower(job, &syntax);
    habits_add_help(boomerang_habits, job->diagnostics);
    habits_add_help(LATER_NAMES, job->diagnostics);
}

void boomerang_check_syntax(FrontJob *job) {
    boomerang_parse(job);
    habits_add_help(boomerang_habits, job->diagnostics);
}
