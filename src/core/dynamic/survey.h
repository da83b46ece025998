// What a glance at the tree shows, before anything is inferred: sizes, and how each variable is used.
#pragma once

#include "core/walk.h"

typedef struct {
    uint32_t index;   // Among the variables of its function.
    bool is_assigned; // It does not simply keep the value of its LET or argument.
} VariableSurvey;

typedef struct {
    Function function; // A copy, since lowering may overwrite the original.
    Function *original;
    uint32_t variable_count;
    uint32_t size;        // In nodes.
    uint64_t weight;      // With the inner functions that capture from it, since they are copied when it is.
    bool uses_self;       // It reads its first parameter.
    uint32_t specialised; // The instances that have been made of it for particular arguments.
} FunctionSurvey;

typedef struct {
    Arena *arena;
    FunctionSurvey *functions; // By id.
    VariableSurvey *variables; // By id.
    Table final_values;        // The nodes `x` for which `SOME(x)` is a result of a function that gives nil on errors.
    uint64_t size;
    bool functions_set_globals;
    bool is_dynamic; // The program has something to lower.
} Survey;

Survey survey_program(Program *program);

bool survey_is_final_value(const Survey *survey, const Node *node);
