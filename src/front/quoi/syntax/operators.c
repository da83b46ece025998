#include "front/quoi/syntax/operators.h"

#include <string.h>

#define ON_INTS(name, core_op) name, "a b", {OPERAND_INT, OPERAND_INT}, .op = core_op

// clang-format off
static const Operator operators[] = {
    {ON_INTS("@add", OP_ADD), .for_strings = "@strconcat", .for_lists = "@listpush"},
    {ON_INTS("@sub", OP_SUBTRACT)},
    {ON_INTS("@mul", OP_MULTIPLY)},
    {ON_INTS("@div", OP_DIVIDE)},
    {ON_INTS("@mod", OP_REMAINDER)},
    {"@inc", "variable", {OPERAND_INT_VARIABLE}, FORM_STEP, .op = OP_ADD},
    {"@dec", "variable", {OPERAND_INT_VARIABLE}, FORM_STEP, .op = OP_SUBTRACT},

    {ON_INTS("@lt", OP_LESS)},
    {ON_INTS("@lte", OP_LESS_OR_EQUAL)},
    {ON_INTS("@gt", OP_GREATER)},
    {ON_INTS("@gte", OP_GREATER_OR_EQUAL)},
    {"@eq", "a b", {OPERAND_INT_OR_BOOL, OPERAND_LIKE_FIRST}, .op = OP_EQUAL, .for_strings = "@streq"},
    {"@neq", "a b", {OPERAND_INT_OR_BOOL, OPERAND_LIKE_FIRST}, .op = OP_NOT_EQUAL, .for_strings = "@not @streq"},
    {"@and", "a b", {OPERAND_BOOL, OPERAND_BOOL}, .form = FORM_AND},
    {"@or", "a b", {OPERAND_BOOL, OPERAND_BOOL}, .form = FORM_OR},
    {"@not", "a", {OPERAND_BOOL}, .op = OP_NOT},

    {"@str", "a", {OPERAND_INT_OR_BOOL}, .op = OP_STR},
    {"@strconcat", "a b", {OPERAND_TEXT, OPERAND_TEXT}, .op = OP_STRING_CONCAT},
    {"@streq", "a b", {OPERAND_STRING, OPERAND_STRING}, .op = OP_EQUAL},
    {"@strlen", "s", {OPERAND_STRING}, .op = OP_STRING_LENGTH, .for_lists = "@listlen"},
    {"@strindex", "s part", {OPERAND_STRING, OPERAND_STRING}, FORM_FIND, .op = OP_STRING_FIND},
    {"@strget", "s i", {OPERAND_STRING, OPERAND_INT}, FORM_EDIT, .op = OP_STRING_AT, .for_lists = "@listget"},
    {"@strdelete", "s i", {OPERAND_STRING, OPERAND_INT}, FORM_DELETE, .op = OP_STRING_REPLACE_AT,
     .for_lists = "@listdelete"},
    {"@strreplace", "s i part", {OPERAND_STRING, OPERAND_INT, OPERAND_STRING}, FORM_EDIT, .op = OP_STRING_REPLACE_AT,
     .for_lists = "@listreplace"},

    {"@listnew", "int (1, 2)", .form = FORM_NEW_LIST},
    {"@listlen", "xs", {OPERAND_LIST}, .op = OP_LIST_LENGTH, .for_strings = "@strlen"},
    {"@listpush", "xs x", {OPERAND_LIST, OPERAND_ELEMENT}, .op = OP_LIST_PUSH, .for_strings = "@strconcat"},
    {"@listget", "xs i", {OPERAND_LIST, OPERAND_INT}, .op = OP_LIST_AT, .for_strings = "@strget"},
    {"@listdelete", "xs i", {OPERAND_LIST, OPERAND_INT}, .op = OP_LIST_REMOVE, .for_strings = "@strdelete"},
    {"@listreplace", "xs i x", {OPERAND_LIST, OPERAND_INT, OPERAND_ELEMENT}, .op = OP_LIST_SET,
     .for_strings = "@strreplace"},

    {"@new", "Point (x: 1, y: 2)", .form = FORM_NEW_VALUE},
    {"@get", "point x", {OPERAND_DATATYPE, OPERAND_FIELD_NAME}, FORM_GET,
     .for_strings = "@strget", .for_lists = "@listget"},
    {"@set", "point x 1", {OPERAND_DATATYPE, OPERAND_FIELD_NAME, OPERAND_FIELD_VALUE}, FORM_SET,
     .for_strings = "@strreplace", .for_lists = "@listreplace"},
};
// clang-format on

const Operator *quoi_find_operator(const char *name) {
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (operators[i].name[1] == name[0] && strcmp(operators[i].name + 1, name) == 0) return &operators[i];
    return NULL;
}

void quoi_suggest_operator(Suggestion *suggestion) {
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (!suggest_consider(suggestion, text_of(operators[i].name))) return;
}

static Name describe(Recorder *recorder, const Operator *row) {
    Name name = {.text = row->name + 1};
    if (!recorder_entity(recorder, name)->forms.count)
        recorder_declare(recorder, ENTITY_FUNCTION, name, text_format(recorder->arena, "%s %s", row->name, row->usage));
    return name;
}

void quoi_record_operator(Recorder *recorder, Span word, const Operator *row) {
    if (row) recorder_use(recorder, (Span){word.start - 1, word.end}, describe(recorder, row));
    if (!recorder_reaches(recorder, word)) return;
    for (size_t i = 0; i < COUNT_OF(operators); i++) recorder_offer(recorder, describe(recorder, &operators[i]));
}

uint32_t quoi_operator_arity(const Operator *row) {
    uint32_t arity = 0;
    while (arity < MAX_OPERANDS && row->operands[arity] != OPERAND_NONE) arity++;
    return arity;
}
