#include "front/qalo/qalo.h"

#include "front/qalo/syntax.h"

const Habit qalo_habits[] = {
    {"var", MSG_WRITE_INSTEAD, "let"},
    {"const", MSG_WRITE_INSTEAD, "let"},
    {"mut", MSG_QALO_EVERY_VARIABLE_CHANGES, NULL},
    {"function", MSG_QALO_BIND_FUNCTION, "name"},
    {"func", MSG_QALO_BIND_FUNCTION, "name"},
    {"def", MSG_QALO_BIND_FUNCTION, "name"},
    {"=>", MSG_QALO_FUNCTION_SYNTAX, NULL},
    {"->", MSG_QALO_FUNCTION_SYNTAX, NULL},
    {"while", MSG_LOOP_BY_RECURSION, NULL},
    {"for", MSG_LOOP_BY_RECURSION, NULL},
    {"loop", MSG_LOOP_BY_RECURSION, NULL},
    {"elif", MSG_WRITE_INSTEAD, "else if"},
    {"?", MSG_WRITE_INSTEAD, "if condition { a } else { b }"},
    {"and", MSG_WRITE_INSTEAD, "&&"},
    {"&", MSG_WRITE_INSTEAD, "&&"},
    {"or", MSG_WRITE_INSTEAD, "||"},
    {"|", MSG_WRITE_INSTEAD, "||"},
    {"not", MSG_WRITE_INSTEAD, "!"},
    {"===", MSG_WRITE_INSTEAD, "=="},
    {"!==", MSG_WRITE_INSTEAD, "!="},
    {":=", MSG_WRITE_INSTEAD, "let x = value;"},
    {"++", MSG_WRITE_INSTEAD, "x = x + 1"},
    {"+=", MSG_WRITE_INSTEAD, "x = x + y"},
    {"-=", MSG_WRITE_INSTEAD, "x = x - y"},
    {"*=", MSG_WRITE_INSTEAD, "x = x * y"},
    {"/=", MSG_WRITE_INSTEAD, "x = x / y"},
    {"True", MSG_WRITE_INSTEAD, "true"},
    {"False", MSG_WRITE_INSTEAD, "false"},
    {"null", MSG_NO_NULL, "[]"},
    {"nil", MSG_NO_NULL, "[]"},
    {"None", MSG_NO_NULL, "[]"},
    {"push", MSG_WRITE_INSTEAD, "append(array, item)"},
    {"first", MSG_WRITE_INSTEAD, "array[0]"},
    {".", MSG_QALO_NO_DOT, NULL},
    {"#", MSG_COMMENTS_START_WITH, "//"},
    {"/*", MSG_COMMENTS_START_WITH, "//"},
    {0},
};

void qalo_compile(FrontJob *job) {
    Syntax syntax = qalo_parse(job);
    if (!syntax.is_cut_short) qalo_lower(job, &syntax);
    habits_add_help(qalo_habits, job->diagnostics);
}

void qalo_check_syntax(FrontJob *job) {
    qalo_parse(job);
    habits_add_help(qalo_habits, job->diagnostics);
}
