// Closure conversion. One walk finds what each function captures and whether a variable can change afterwards; a
// second rewrites the uses. steps.h shows the result.

#include "core/passes/steps.h"

// A branch, or the body of a loop or label. While the walk is still inside it, all that it has passed there has run.
typedef struct {
    bool is_left;
} Region;

typedef struct {
    uint32_t loops;       // Around its LET.
    const Region *set_in; // NULL until it is set.
    uint32_t assignments; // One that can run more than once counts as two.
    Node *bound;          // The FUNCTION that the last of them gives it, if it does.
    bool is_set_in_loop, is_captured, is_captured_by_bound;
    bool needs_cell;
    bool is_constant; // It stands for a closure that captures nothing, so it needs no storage.
    Variable *cell;
    VEC(Function *) capturers;
} VariableFacts;

typedef struct {
    VEC(Variable *) outer;    // The variables of other functions that it uses, or that its inner functions do.
    VEC(Variable *) captured; // Those of them that its closure holds.
    const Type *layout;
    Variable *holder; // The variable that is given this function and nothing else.
    Variable *self;
    // NULL unless it is used as a value. One that fails at its caller has an entry for each use instead.
    Function *entry;
} FunctionFacts;

typedef struct {
    const Function *function;
    const Variable *variable;
} Use;

typedef struct {
    Program *program;
    VariableFacts *variables;
    FunctionFacts *functions;
    Table positions; // From a Use to the variable's index in `captured`.
    VEC(Variable *) shared;
    Function *function;
    Region *region;
    uint32_t loops;
} Converter;

static VariableFacts *facts_of(Converter *c, const Variable *variable) {
    return &c->variables[variable->id];
}

// Finding the captures ----------------------------------------------------------------------------------------------

static void survey(Converter *c, Node *node);

static void note_use(Converter *c, Variable *variable) {
    Arena *arena = c->program->arena;
    VariableFacts *facts = facts_of(c, variable);
    for (Function *function = c->function; function != variable->owner; function = function->parent) {
        Use use = {function, variable};
        TableEntry *entry = table_entry(arena, &c->positions, KEY_OF(use));
        if (entry->value) return;
        entry->value = ARENA_NEW(arena, uint32_t);
        if (!facts->capturers.count) VEC_PUSH(arena, &c->shared, variable);
        VEC_PUSH(arena, &facts->capturers, function);
        VEC_PUSH(arena, &c->functions[function->id].outer, variable);
    }
}

static void survey_region(Converter *c, Node *node) {
    Region *outer = c->region;
    c->region = ARENA_NEW(c->program->arena, Region);
    survey(c, node);
    c->region->is_left = true;
    c->region = outer;
}

static void survey_function(Converter *c, Function *function) {
    Function *outer = c->function;
    c->function = function;
    VEC_EACH (i, function->parameters)
        *facts_of(c, function->parameters.items[i]) =
            (VariableFacts){.loops = c->loops, .set_in = c->region, .assignments = 1};
    survey_region(c, function->body);
    c->function = outer;
}

static void note_capture(Converter *c, VariableFacts *facts) {
    bool is_set = facts->set_in && !facts->set_in->is_left;
    facts->needs_cell |= !is_set || (facts->is_set_in_loop && c->loops > facts->loops);
    facts->is_captured = true;
}

// `target` is the variable that the function is being given to, or NULL.
static void survey_function_value(Converter *c, Function *function, const Variable *target) {
    if (!function->parent) return;
    survey_function(c, function);
    const FunctionFacts *facts = &c->functions[function->id];
    VEC_EACH (i, facts->outer) {
        const Variable *variable = facts->outer.items[i];
        if (variable->owner != c->function) continue;
        if (variable == target)
            facts_of(c, variable)->is_captured_by_bound = true;
        else
            note_capture(c, facts_of(c, variable));
    }
}

static void survey_assignment(Converter *c, Node *node) {
    Variable *variable = node->variable;
    VariableFacts *facts = facts_of(c, variable);
    Node *value = node_unboxed(node->operands[0]);
    bool binds = value->kind == NODE_FUNCTION && value->type == &type_closure && variable->owner == c->function;
    if (binds)
        survey_function_value(c, value->function, variable);
    else
        survey(c, value);
    if (variable_is_global(variable)) return;

    note_use(c, variable);
    bool repeats = c->loops > facts->loops;
    facts->bound = binds ? value : NULL;
    facts->assignments += repeats ? 2 : 1;
    facts->is_set_in_loop |= repeats;
    facts->needs_cell |= facts->is_captured || variable->owner != c->function;
    if (!facts->set_in || facts->set_in->is_left) facts->set_in = c->region;
}

static void survey(Converter *c, Node *node) {
    if (node->kind == NODE_LET) facts_of(c, node->variable)->loops = c->loops;
    if (node->kind == NODE_SET || (node->kind == NODE_LET && node->count)) {
        survey_assignment(c, node);
    } else if (node->kind == NODE_GET) {
        if (!variable_is_global(node->variable)) note_use(c, node->variable);
    } else if (node->kind == NODE_FUNCTION) {
        survey_function_value(c, node->function, NULL);
    } else if (node->kind == NODE_LOOP) {
        c->loops++;
        survey_region(c, node->operands[0]);
        c->loops--;
    } else {
        for (uint32_t i = 0; i < node->count; i++) {
            bool is_region = node->kind == NODE_TRY || node->kind == NODE_LABEL ||
                             ((node->kind == NODE_IF || node->kind == NODE_SWITCH) && i);
            (is_region ? survey_region : survey)(c, node->operands[i]);
        }
    }
}

// Choosing how to capture -------------------------------------------------------------------------------------------

static void find_holder(Converter *c, Variable *variable) {
    VariableFacts *facts = facts_of(c, variable);
    if (facts->bound && facts->assignments == 1) {
        c->functions[facts->bound->function->id].holder = variable;
        facts->is_constant = !c->program->closures_have_identity;
    } else {
        facts->needs_cell |= facts->is_captured_by_bound;
    }
}

// The variable needs storage, so the functions that use it capture something, and their holders need storage too.
static void spread_storage(Converter *c, const Variable *variable) {
    const VariableFacts *facts = facts_of(c, variable);
    VEC_EACH (i, facts->capturers) {
        const Variable *holder = c->functions[facts->capturers.items[i]->id].holder;
        if (!holder || !facts_of(c, holder)->is_constant) continue;
        facts_of(c, holder)->is_constant = false;
        spread_storage(c, holder);
    }
}

static void make_cell(Converter *c, const Variable *variable) {
    Program *program = c->program;
    Type *type = type_struct(&program->types, text_format(program->arena, "cell.%u", variable->id));
    type->is_cell = true;
    VEC_PUSH(program->arena, &type->fields, ((Field){"value", variable->type}));
    facts_of(c, variable)->cell = local_new(program, variable->owner, variable->name, variable->span, type);
}

static void choose_storage(Converter *c) {
    VEC_EACH (i, c->shared) find_holder(c, c->shared.items[i]);
    VEC(Variable *) stored = {0};
    VEC_EACH (i, c->shared)
        if (!facts_of(c, c->shared.items[i])->is_constant) VEC_PUSH(c->program->arena, &stored, c->shared.items[i]);
    VEC_EACH (i, stored) spread_storage(c, stored.items[i]);
    VEC_EACH (i, c->shared) {
        const VariableFacts *facts = facts_of(c, c->shared.items[i]);
        if (facts->needs_cell && !facts->is_constant) make_cell(c, c->shared.items[i]);
    }
}

// Whether `function` lies within the function that `variable` holds, which passes itself on in place of any cell.
static bool is_within_held(Converter *c, const Function *function, const Variable *variable) {
    while (function->parent && function->parent != variable->owner) function = function->parent;
    return c->functions[function->id].holder == variable;
}

static Variable *cell_seen_by(Converter *c, const Function *function, const Variable *variable) {
    Variable *cell = facts_of(c, variable)->cell;
    return cell && (function == variable->owner || !is_within_held(c, function, variable)) ? cell : NULL;
}

static uint32_t *position_of(Converter *c, const Function *function, const Variable *variable) {
    Use use = {function, variable};
    return table_get(&c->positions, KEY_OF(use));
}

static void lay_out(Converter *c, const Function *function) {
    Program *program = c->program;
    FunctionFacts *facts = &c->functions[function->id];
    const Type **types = ARENA_ARRAY(program->arena, const Type *, facts->outer.count);
    VEC_EACH (i, facts->outer) {
        Variable *variable = facts->outer.items[i];
        if (variable == facts->holder || facts_of(c, variable)->is_constant) continue;
        const Variable *cell = cell_seen_by(c, function, variable);
        *position_of(c, function, variable) = facts->captured.count;
        types[facts->captured.count] = cell ? cell->type : variable->type;
        VEC_PUSH(program->arena, &facts->captured, variable);
    }
    facts->layout = type_tuple(&program->types, types, facts->captured.count);
}

// Entries -----------------------------------------------------------------------------------------------------------

static Variable *add_self(Program *program, Function *function) {
    Variable *self = parameter_new(program, function, "self", function->span, &type_closure);
    Variable **parameters = function->parameters.items;
    for (uint32_t i = function->parameters.count - 1; i > 0; i--) parameters[i] = parameters[i - 1];
    parameters[0] = self;
    return self;
}

// `call` is the place to show if the function fails in its caller.
static Function *make_glue_entry(Program *program, Function *function, Span call) {
    const char *name = function->name ? text_format(program->arena, "%s.entry", function->name) : NULL;
    Function *entry = function_new(program, name, function->span, function->result);
    entry->is_glue = true;
    Nodes arguments = {0};
    VEC_EACH (i, function->parameters) {
        const Variable *original = function->parameters.items[i];
        Variable *copy = parameter_new(program, entry, original->name, original->span, original->type);
        VEC_PUSH(program->arena, &arguments,
                 (original->storage == STORAGE_REFERENCE ? build_address : build_get)(program, NOWHERE, copy));
    }
    entry->body = build_call(program, call, function, arguments);
    add_self(program, entry);
    return entry;
}

static void make_entry(void *context, Node *node) {
    Converter *c = context;
    if (node->kind != NODE_FUNCTION) return;
    Function *function = node->function;
    FunctionFacts *facts = &c->functions[function->id];
    if (facts->entry) return;
    if (function->parent || node->type == &type_closure) {
        if (node->type == &type_closure) function->convention = CONVENTION_DYNAMIC;
        facts->entry = function;
        facts->self = add_self(c->program, function);
        lay_out(c, function);
    } else if (!function->fails_at_caller) {
        facts->entry = make_glue_entry(c->program, function, function->body ? NOWHERE : function->span);
    }
}

// Rewriting ---------------------------------------------------------------------------------------------------------

static Node *typed_as(Converter *c, Node *closure, const Variable *variable) {
    return variable->type == &type_any ? build_box(c->program, closure) : closure;
}

// What the current function has of the variable: its cell if it sees one, and else its value.
static Node *build_storage(Converter *c, Span span, Variable *variable) {
    Program *program = c->program;
    const FunctionFacts *function = &c->functions[c->function->id];
    Variable *cell = facts_of(c, variable)->cell;
    if (variable->owner == c->function) return build_get(program, span, cell ? cell : variable);

    Node *self = build_get(program, span, function->self);
    if (variable == function->holder) return typed_as(c, self, variable);
    uint32_t index = *position_of(c, c->function, variable);
    Node *node = build_node(program, NODE_CAPTURE, span, function->layout->fields.items[index].type, NODES(self));
    node->capture.layout = function->layout;
    node->capture.index = index;
    return node;
}

static Node *build_closure(Converter *c, Span span, Function *function, const Type *type) {
    const FunctionFacts *facts = &c->functions[function->id];
    Nodes captures = {0};
    VEC_EACH (i, facts->captured)
        VEC_PUSH(c->program->arena, &captures, build_storage(c, span, facts->captured.items[i]));
    Node *node = build_node(c->program, NODE_CLOSURE, span, type, captures);
    node->closure.entry = facts->entry ? facts->entry : make_glue_entry(c->program, function, span);
    node->closure.has_identity = c->program->closures_have_identity;
    return node;
}

static Node *build_cell(Converter *c, Span span, Variable *cell, Node *value) {
    if (!value) value = build_nil(c->program, span, cell->type->fields.items[0].type);
    return build_let(c->program, span, cell, build_node(c->program, NODE_STRUCT, span, cell->type, NODES(value)));
}

static Node *convert_get(Converter *c, const Node *node) {
    const VariableFacts *facts = facts_of(c, node->variable);
    if (facts->is_constant)
        return typed_as(c, build_closure(c, node->span, facts->bound->function, &type_closure), node->variable);
    Node *storage = build_storage(c, node->span, node->variable);
    return storage->type == node->type ? storage : build_field(c->program, node->span, storage, 0);
}

static Node *convert_assignment(Converter *c, Node *node) {
    const VariableFacts *facts = facts_of(c, node->variable);
    if (facts->is_constant) return build_nil(c->program, node->span, &type_void);
    if (!facts->cell) return node;
    if (node->kind == NODE_LET) return build_cell(c, node->span, facts->cell, node->count ? node->operands[0] : NULL);
    return build_set_field(c->program, node->span, build_storage(c, node->span, node->variable), 0, node->operands[0]);
}

static Node *convert(void *context, Node *node) {
    Converter *c = context;
    if (node->kind == NODE_FUNCTION) return build_closure(c, node->span, node->function, node->type);
    const Variable *variable = node_variable(node);
    if (!variable || !facts_of(c, variable)->capturers.count) return node;
    return node->kind == NODE_GET ? convert_get(c, node) : convert_assignment(c, node);
}

static void convert_function(Converter *c, Function *function) {
    Program *program = c->program;
    c->function = function;
    function->body = rewrite_tree(function->body, convert, c);
    Nodes cells = {0};
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        if (parameter == c->functions[function->id].self || !facts_of(c, parameter)->cell) continue;
        Node *value = build_get(program, parameter->span, parameter);
        VEC_PUSH(program->arena, &cells, build_cell(c, parameter->span, facts_of(c, parameter)->cell, value));
    }
    function_prepend(program, function, cells);
}

void pass_convert_closures(Program *program) {
    Region everywhere = {0};
    Converter c = {.program = program,
                   .variables = ARENA_ARRAY(program->arena, VariableFacts, program->variable_ids),
                   .functions = ARENA_ARRAY(program->arena, FunctionFacts, program->function_ids),
                   .region = &everywhere};
    uint32_t count = program->functions.count; // Glue entries come after these, and need no conversion.
    for (uint32_t i = 0; i < count; i++) {
        Function *function = program->functions.items[i];
        if (function->body && !function->parent) survey_function(&c, function);
    }
    choose_storage(&c);
    walk_program(program, make_entry, &c);
    for (uint32_t i = 0; i < count; i++)
        if (program->functions.items[i]->body) convert_function(&c, program->functions.items[i]);
    VEC_EACH (i, program->functions) program->functions.items[i]->parent = NULL;
}
