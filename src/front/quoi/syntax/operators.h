// The table of Quoi's `@` operators, which both the parser and the checker go by.
#pragma once

#include "base/suggest.h"
#include "core/op.h"
#include "front/recorder.h"

// How an operator becomes core nodes.
typedef enum {
    FORM_PLAIN,     // Its `op`, on its operands.
    FORM_STEP,      // Sets its variable to `op` of it and 1.
    FORM_AND,       //
    FORM_OR,        //
    FORM_EDIT,      // As PLAIN, but the new string is easily mistaken for a change in place.
    FORM_DELETE,    // An EDIT whose last operand is the empty string.
    FORM_FIND,      // Its `op`, with -1 for nil.
    FORM_GET,       //
    FORM_SET,       //
    FORM_NEW_VALUE, // These two take a type and a list in parentheses, in place of operands.
    FORM_NEW_LIST,  //
} OperatorForm;

// What an operand must be.
typedef enum {
    OPERAND_NONE,
    OPERAND_INT,
    OPERAND_BOOL,
    OPERAND_STRING,
    OPERAND_INT_OR_BOOL,
    OPERAND_TEXT, // A string, or an int or a bool that is converted to one.
    OPERAND_LIKE_FIRST,
    OPERAND_LIST,
    OPERAND_ELEMENT, // Of the first operand.
    OPERAND_INT_VARIABLE,
    OPERAND_DATATYPE,
    OPERAND_FIELD_NAME, // Of the first operand. It is no expression.
    OPERAND_FIELD_VALUE,
} OperandKind;

enum { MAX_OPERANDS = 3 };

typedef struct {
    const char *name;  // With its `@`.
    const char *usage; // Its operands, as help shows them.
    OperandKind operands[MAX_OPERANDS];
    OperatorForm form;
    Op op;
    const char *for_strings, *for_lists; // What to suggest if the first operand is one of those, and should not be.
} Operator;

const Operator *quoi_find_operator(const char *name); // Without its `@`. NULL if there is none.
void quoi_suggest_operator(Suggestion *suggestion);
// For the word after an `@`, whose `row` is NULL if it is no operator.
void quoi_record_operator(Recorder *recorder, Span word, const Operator *row);
uint32_t quoi_operator_arity(const Operator *row);
