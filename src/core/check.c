// Checks how the nodes of a program fit together: scopes, labels, calls and forms. check_types.c checks each alone.

#include "core/check_types.h"
#include "core/passes.h"
#include "core/walk.h"

typedef struct {
    Program *program;
    Form form;
    const char *fault;
    const Function *function;
    Table seen;          // Every node so far.
    bool *is_listed;     // By function id: whether the program has it.
    bool *is_checked;    // By function id.
    bool *was_declared;  // By variable id.
    bool *is_in_scope;   // By variable id.
    const Node **labels; // By label id: its LABEL, while the check is within that.
    const Function **label_owners;
} Checker;

static void require(Checker *c, bool holds, const char *subject, const char *rule) {
    if (holds || c->fault) return;
    const Function *function = c->function;
    c->fault = text_format(c->program->arena, "in %s.%u: %s %s", function->name ? function->name : "fn", function->id,
                           subject, rule);
}

static void require_of(Checker *c, bool holds, const Node *node, const char *rule) {
    if (holds || c->fault) return;
    const char *kind = node->kind == NODE_OP ? op_info(node->op)->name : node_kind_name(node->kind);
    require(c, false, text_format(c->program->arena, "`%s` at offset %u", kind, node->span.start), rule);
}

static bool is_in_form(NodeKind kind, Form form) {
    if (kind >= NODE_UNBOX) return form == FORM_LOW;
    return kind < NODE_FUNCTION || form == FORM_HIGH;
}

static bool is_value_type(const Type *type) {
    return type && type != &type_poison && type != &type_void;
}

// Variables ---------------------------------------------------------------------------------------------------------

static void declare(Checker *c, const Variable *variable, const Function *owner) {
    const char *name = variable->name ? variable->name : "a temporary";
    require(c, is_value_type(variable->type), name, "has a type that no value has");
    require(c, variable->owner == owner && variable_is_global(variable) == !owner, name, "has the wrong owner");
    // A pass may copy a piece of a function, with its LETs.
    bool is_repeated = c->form == FORM_HIGH ? c->was_declared[variable->id] : c->is_in_scope[variable->id];
    require(c, !is_repeated, name, "is declared twice");
    c->was_declared[variable->id] = c->is_in_scope[variable->id] = true;
}

static void check_use(Checker *c, const Node *node) {
    const Variable *variable = node->variable;
    require_of(c, c->is_in_scope[variable->id], node, "names a variable that is not in scope");
    bool can_be_shared = variable->storage == STORAGE_LOCAL && node->kind != NODE_ADDRESS;
    require_of(c, !variable->owner || variable->owner == c->function || can_be_shared, node,
               "shares a variable by reference with an inner function");
}

// Control -----------------------------------------------------------------------------------------------------------

static void check_carried_value(Checker *c, const Node *node, const Type *expected) {
    bool fits = node->count ? type_fits(node->operands[0]->type, expected) : expected == &type_void;
    require_of(c, fits, node, "carries a value of the wrong type");
}

static void check_exit(Checker *c, const Node *node) {
    const Node *target = c->labels[node->label->id];
    bool is_inside = target && c->label_owners[node->label->id] == c->function;
    require_of(c, is_inside, node, "is not within its label");
    if (is_inside) check_carried_value(c, node, target->type);
}

static void check_tail_call(Checker *c, const Node *node) {
    if (c->form == FORM_HIGH || !node->call.is_tail) return;
    require_of(c, node->type == &type_never, node, "is a tail call, but not of type never");
    const Function *callee = node_function(node);
    if (callee == c->function) return;
    bool agree = c->function->convention != CONVENTION_PLAIN;
    if (callee) agree &= callee->convention != CONVENTION_PLAIN && callee->result == c->function->result;
    require_of(c, agree, node, "is a tail call between functions that cannot make one");
}

// Nodes -------------------------------------------------------------------------------------------------------------

static void check_function(Checker *c, const Function *function);
static void check_node(Checker *c, Node *node);

static void check_named_function(Checker *c, const Node *node, const Function *function) {
    require_of(c, c->is_listed[function->id], node, "names a function that the program does not have");
    if (!function->parent) return;
    bool is_definition = node->kind == NODE_FUNCTION && function->parent == c->function && !c->is_checked[function->id];
    require_of(c, is_definition, node, "names an inner function, and is not its one definition");
    if (is_definition) check_function(c, function);
}

static void check_operands(Checker *c, const Node *node) {
    for (uint32_t i = 0; i < node->count && !c->fault; i++) {
        Node *operand = node->operands[i];
        require_of(c, operand, node, "lacks an operand");
        if (!operand) return;
        check_node(c, operand);
        require_of(c, operand->kind != NODE_ADDRESS || node->kind == NODE_CALL, operand, "is not an argument");
        if (operand->kind == NODE_LET && node->kind != NODE_BLOCK) c->is_in_scope[operand->variable->id] = false;
    }
    for (uint32_t i = 0; i < node->count && !c->fault; i++)
        if (node->operands[i]->kind == NODE_LET) c->is_in_scope[node->operands[i]->variable->id] = false;
}

static void check_label(Checker *c, const Node *node) {
    require_of(c, !c->labels[node->label->id], node, "is within itself");
    c->labels[node->label->id] = node;
    c->label_owners[node->label->id] = c->function;
    check_operands(c, node);
    c->labels[node->label->id] = NULL;
}

static void check_context(Checker *c, const Node *node) {
    if (node->kind == NODE_LET) {
        require_of(c, node->variable->storage == STORAGE_LOCAL, node, "declares what is not a local");
        declare(c, node->variable, c->function);
    } else if (node_variable(node)) {
        check_use(c, node);
    }
    if (node_function(node)) check_named_function(c, node, node_function(node));
    if (node->kind == NODE_EXIT) check_exit(c, node);
    if (node->kind == NODE_RETURN) check_carried_value(c, node, c->function->result);
    if (node->kind == NODE_CALL || node->kind == NODE_CALL_CLOSURE) check_tail_call(c, node);
}

static void check_node(Checker *c, Node *node) {
    const void *address = node;
    TableEntry *entry = table_entry(c->program->arena, &c->seen, KEY_OF(address));
    require_of(c, !entry->value, node, "has two parents");
    entry->value = node;
    require_of(c, node->type == &type_void || is_value_type(node->type), node, "is poisoned, or has no type");
    require_of(c, is_in_form(node->kind, c->form), node, "does not belong in this form");
    if (c->fault) return;

    (node->kind == NODE_LABEL ? check_label : check_operands)(c, node);
    if (c->fault) return;
    const char *rule = check_node_types(c->program, node);
    require_of(c, !rule, node, rule);
    if (!c->fault) check_context(c, node);
}

// Functions ---------------------------------------------------------------------------------------------------------

static void check_body(Checker *c, const Function *function) {
    VEC_EACH (i, function->parameters) declare(c, function->parameters.items[i], function);
    check_node(c, function->body);
    require(c, function->result == &type_void || type_fits(function->body->type, function->result), "the body",
            "does not give the result");
    VEC_EACH (i, function->parameters) c->is_in_scope[function->parameters.items[i]->id] = false;
}

static void check_function(Checker *c, const Function *function) {
    const Function *outer = c->function;
    c->function = function;
    c->is_checked[function->id] = true;
    bool is_foreign = function->linkage == LINKAGE_EXTERN || function->linkage == LINKAGE_HOST;
    bool is_c = function->linkage == LINKAGE_EXTERN || function_is_called_by_c(function);
    require(c, function->result == &type_void || is_value_type(function->result), "the result", "has no type");
    require(c, is_foreign == !function->body, "the body", "must be there exactly if the function is not foreign");
    require(c, !is_c || function->c_type, "the C type", "is missing");
    require(c, !function->parent || c->form == FORM_HIGH, "a parent", "does not belong in this form");
    if (function->body && !c->fault) check_body(c, function);
    c->function = outer;
}

static void check_entry_point(Checker *c, const Function *function, const Type *result) {
    c->function = function;
    bool is_right = c->is_listed[function->id] && !function->parameters.count && function->result == result;
    require(c, is_right, "the entry point", "is missing, or has the wrong signature");
}

static void check_program(Checker *c) {
    const Program *program = c->program;
    VEC_EACH (i, program->functions) c->is_listed[program->functions.items[i]->id] = true;
    check_entry_point(c, program->initialise, &type_void);
    VEC_EACH (i, program->globals) declare(c, program->globals.items[i], NULL);
    if (program->main) check_entry_point(c, program->main, &type_int);
    // An inner function is checked where it is defined, with the variables that are in scope there.
    VEC_EACH (i, program->functions)
        if (!program->functions.items[i]->parent || c->form == FORM_LOW) check_function(c, program->functions.items[i]);
}

const char *core_check(Program *program, Form form) {
    Arena *arena = program->arena;
    Checker c = {.program = program,
                 .form = form,
                 .is_listed = ARENA_ARRAY(arena, bool, program->function_ids),
                 .is_checked = ARENA_ARRAY(arena, bool, program->function_ids),
                 .was_declared = ARENA_ARRAY(arena, bool, program->variable_ids),
                 .is_in_scope = ARENA_ARRAY(arena, bool, program->variable_ids),
                 .labels = ARENA_ARRAY(arena, const Node *, program->label_ids),
                 .label_owners = ARENA_ARRAY(arena, const Function *, program->label_ids)};
    check_program(&c);
    return c.fault;
}
