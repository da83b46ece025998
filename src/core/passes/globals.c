// Takes globals out of memory where it can. LLVM cannot: the collector and the host may both see them.

#include "core/passes/steps.h"

// Dead stores -------------------------------------------------------------------------------------------------------

// Follows the statements of `initialise`, and all that each may call, to find a literal that is overwritten unread.
typedef struct {
    Program *program;
    bool *is_entered;   // By function id.
    bool *may_be_read;  // By variable id.
    Node ***last_store; // By variable id: where the statement stands that last gave it a literal.
} Stores;

static void note_reads(void *context, Node *node) {
    Stores *stores = context;
    if (node->kind == NODE_GET || node->kind == NODE_ADDRESS) stores->may_be_read[node->variable->id] = true;
    Function *function = node_function(node);
    if (!function || stores->is_entered[function->id]) return;
    stores->is_entered[function->id] = true;
    if (function->body) walk_tree(function->body, note_reads, stores);
}

static void drop_dead_stores_in(Stores *stores, Node **place) {
    Node *statement = *place;
    if (statement->kind == NODE_BLOCK) {
        for (uint32_t i = 0; i < statement->count; i++) drop_dead_stores_in(stores, &statement->operands[i]);
        return;
    }
    walk_tree(statement, note_reads, stores);
    if (statement->kind != NODE_SET || statement->variable->storage != STORAGE_GLOBAL) return;
    uint32_t id = statement->variable->id;
    if (stores->last_store[id] && !stores->may_be_read[id])
        *stores->last_store[id] = build_nil(stores->program, statement->span, &type_void);
    stores->last_store[id] = node_is_constant(statement->operands[0]) ? place : NULL;
}

static void drop_dead_stores(Program *program) {
    if (tree_has_kind(program->initialise->body, NODE_RETURN)) return;
    Stores stores = {.program = program,
                     .is_entered = ARENA_ARRAY(program->arena, bool, program->function_ids),
                     .may_be_read = ARENA_ARRAY(program->arena, bool, program->variable_ids),
                     .last_store = ARENA_ARRAY(program->arena, Node **, program->variable_ids)};
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        if (function_is_called_by_c(function)) walk_tree(function->body, note_reads, &stores);
    }
    drop_dead_stores_in(&stores, &program->initialise->body);
}

// Constants ---------------------------------------------------------------------------------------------------------

typedef struct {
    Program *program;
    uint32_t *writes; // By variable id.
    Node **values;    // By variable id: the one constant that a global holds.
} Folder;

// Whether evaluating the node again gives the very same value, at no cost.
static bool is_repeatable(Node *node) {
    const Node *value = node_unboxed(node);
    if (value->kind == NODE_CLOSURE) return !value->count && !value->closure.has_identity;
    return value->kind == NODE_BUILTIN || node_is_literal(value);
}

// Enough arithmetic for `size = width * height`. Unsigned, because ints wrap.
static Node *fold_arithmetic(Program *program, Node *node) {
    if (!node_is_arithmetic(node) || node->type != &type_int) return node;
    const Node *left = node->operands[0], *right = node->operands[1];
    if (left->kind != NODE_INTEGER || right->kind != NODE_INTEGER) return node;
    uint64_t x = (uint64_t)left->integer, y = (uint64_t)right->integer;
    uint64_t result = x * y;
    if (node->op != OP_MULTIPLY) result = node->op == OP_ADD ? x + y : x - y;
    return build_integer(program, node->span, &type_int, (int64_t)result);
}

// A global must be set before it is read, so if only one SET can have done that, every read gives its value.
static Node *fold(void *context, Node *node) {
    Folder *folder = context;
    if (node->kind == NODE_OP) return fold_arithmetic(folder->program, node);
    const Variable *variable = node_variable(node);
    if (!variable || variable->storage != STORAGE_GLOBAL || folder->writes[variable->id] != 1) return node;
    Node **value = &folder->values[variable->id];
    if (node->kind == NODE_SET && is_repeatable(node->operands[0])) *value = node->operands[0];
    if (node->kind != NODE_GET || !*value) return node;
    Node *copy = node_copy(folder->program, *value);
    copy->span = node->span;
    return copy;
}

void pass_fold_globals(Program *program, PassOptions options) {
    // A host can go on after `initialise` has failed, and then sees any store.
    if (!options.is_open) drop_dead_stores(program);
    Folder folder = {.program = program,
                     .writes = program_count_writes(program),
                     .values = ARENA_ARRAY(program->arena, Node *, program->variable_ids)};
    // Every function is to see the values that `initialise` gives.
    program->initialise->body = rewrite_tree(program->initialise->body, fold, &folder);
    rewrite_program(program, fold, &folder);
}

// Locals ------------------------------------------------------------------------------------------------------------

typedef struct {
    Program *program;
    bool *is_needed; // By variable id: something outside `initialise` uses it.
    bool *is_read;   // By variable id.
    Function *function;
} Uses;

static void note_use(void *context, Node *node) {
    Uses *uses = context;
    const Variable *variable = node_variable(node);
    if (!variable) return;
    uses->is_needed[variable->id] |= uses->function != uses->program->initialise;
    uses->is_read[variable->id] |= node->kind != NODE_SET;
}

static Node *drop_unread_store(void *context, Node *node) {
    Uses *uses = context;
    if (node->kind != NODE_SET || !variable_is_global(node->variable)) return node;
    if (uses->is_read[node->variable->id] || uses->is_needed[node->variable->id]) return node;
    if (is_repeatable(node->operands[0])) return build_nil(uses->program, node->span, &type_void);
    return build_statements(uses->program, node->span, node_operands(node));
}

static Uses find_uses(Program *program) {
    Uses uses = {.program = program,
                 .is_needed = ARENA_ARRAY(program->arena, bool, program->variable_ids),
                 .is_read = ARENA_ARRAY(program->arena, bool, program->variable_ids)};
    VEC_EACH (i, program->named_globals) uses.is_needed[program->named_globals.items[i]->id] = true;
    VEC_EACH (i, program->globals)
        uses.is_needed[program->globals.items[i]->id] |= program->globals.items[i]->storage == STORAGE_PERSISTENT;
    walk_functions(program, &uses.function, note_use, &uses);
    return uses;
}

void pass_localise_globals(Program *program) {
    Uses uses = find_uses(program);
    Function *initialise = program->initialise;
    initialise->body = rewrite_tree(initialise->body, drop_unread_store, &uses);
    Nodes declarations = {0};
    uint32_t kept = 0;
    VEC_EACH (i, program->globals) {
        Variable *global = program->globals.items[i];
        if (uses.is_needed[global->id]) {
            program->globals.items[kept++] = global;
        } else if (uses.is_read[global->id]) {
            global->storage = STORAGE_LOCAL;
            global->owner = initialise;
            VEC_PUSH(program->arena, &declarations, build_let(program, global->span, global, NULL));
        }
    }
    program->globals.count = kept;
    function_prepend(program, initialise, declarations);
}
