#include "core/dynamic/survey.h"

typedef struct {
    Survey *survey;
    FunctionSurvey *current;
    bool recovers; // The function's body is a TRY that gives nil.
} Surveyor;

static void declare(Surveyor *surveyor, const Variable *variable) {
    surveyor->survey->variables[variable->id].index = surveyor->current->variable_count++;
}

static void mark_result(Survey *survey, Node *node) {
    if (node->kind == NODE_BLOCK && node->count) {
        mark_result(survey, node->operands[node->count - 1]);
    } else if (node->kind == NODE_IF) {
        mark_result(survey, node->operands[1]);
        mark_result(survey, node->operands[2]);
    } else if (node_is_op(node, OP_SOME)) {
        uintptr_t value = (uintptr_t)node->operands[0];
        table_entry(survey->arena, &survey->final_values, KEY_OF(value))->value = node;
    }
}

bool survey_is_final_value(const Survey *survey, const Node *node) {
    uintptr_t value = (uintptr_t)node;
    return table_get(&survey->final_values, KEY_OF(value)) != NULL;
}

static void survey_variable(Surveyor *surveyor, const Node *node, const Variable *variable) {
    VariableSurvey *uses = &surveyor->survey->variables[variable->id];
    const Function *function = &surveyor->current->function;
    if (node->kind == NODE_LET) declare(surveyor, variable);
    if (node->kind != NODE_GET && (node->kind != NODE_LET || !node->count)) uses->is_assigned = true;
    if (node->kind == NODE_SET && variable_is_global(variable) && !function->is_top_level)
        surveyor->survey->functions_set_globals = true;
    if (function->parameters.count && variable == function->parameters.items[0]) surveyor->current->uses_self = true;
}

static void survey_node(void *context, Node *node) {
    Surveyor *surveyor = context;
    Survey *survey = surveyor->survey;
    surveyor->current->size++;
    if (node_variable(node)) survey_variable(surveyor, node, node->variable);
    if (node->kind == NODE_RETURN && surveyor->recovers) mark_result(survey, node->operands[0]);
    survey->is_dynamic |= node->kind == NODE_DISPATCH || node->kind == NODE_APPLY ||
                          (node->kind == NODE_CLOSURE && node->type == &type_closure);
}

static void survey_function(Survey *survey, Function *function) {
    Surveyor surveyor = {.survey = survey, .current = &survey->functions[function->id]};
    *surveyor.current = (FunctionSurvey){.function = *function, .original = function};
    if (!function->body) return;

    const Node *body = function->body;
    surveyor.recovers =
        body->kind == NODE_TRY && body->operands[1]->kind == NODE_NIL && function->result->kind == TYPE_OPTIONAL;
    if (surveyor.recovers) mark_result(survey, body->operands[0]);
    VEC_EACH (i, function->parameters) declare(&surveyor, function->parameters.items[i]);
    walk_tree(function->body, survey_node, &surveyor);
    survey->size += surveyor.current->size;
}

static uint64_t weigh(Survey *survey, FunctionSurvey *function);

static void add_inner_weight(void *context, Node *node) {
    Surveyor *surveyor = context;
    if (node->kind != NODE_CLOSURE || !node->count) return;
    surveyor->current->weight += weigh(surveyor->survey, &surveyor->survey->functions[node->closure.entry->id]);
}

static uint64_t weigh(Survey *survey, FunctionSurvey *function) {
    if (function->weight || !function->size) return function->weight;
    function->weight = function->size;
    walk_tree(function->function.body, add_inner_weight, &(Surveyor){.survey = survey, .current = function});
    return function->weight;
}

Survey survey_program(Program *program) {
    Survey survey = {.arena = program->arena,
                     .functions = ARENA_ARRAY(program->arena, FunctionSurvey, program->function_ids),
                     .variables = ARENA_ARRAY(program->arena, VariableSurvey, program->variable_ids)};
    VEC_EACH (i, program->functions) survey_function(&survey, program->functions.items[i]);
    if (!survey.is_dynamic) return survey;
    VEC_EACH (i, program->functions) weigh(&survey, &survey.functions[program->functions.items[i]->id]);
    return survey;
}
