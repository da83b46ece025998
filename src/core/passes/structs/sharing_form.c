// Rewrites each change of a struct so that the analysis can see where the struct came from, and store it there again:
//
//     xs[f()].x = 1        let list = xs; let i = f(); let item = list[i]; item.x = 1
#include "core/passes/structs/sharing.h"

typedef struct {
    Program *program;
    const Type *type;
    Function *function;
    uint32_t known;         // The variables that the arrays cover. Later ones are temporaries made here.
    const uint32_t *writes; // By variable id.
    bool *is_changed;       // By variable id: a SET_FIELD changes its struct.
    Variable **same_as;     // By variable id: the local that takes its place.
} Tidier;

static Node *name_changed_struct(void *context, Node *node) {
    const Tidier *tidier = context;
    if (node->kind != NODE_SET_FIELD || node->operands[0]->type != tidier->type) return node;
    Nodes statements = {0};
    Variable *changed = build_temporary(tidier->program, tidier->function, &statements, node->operands[0]);
    node->operands[0] = build_get(tidier->program, node->span, changed);
    VEC_PUSH(tidier->program->arena, &statements, node);
    return build_statements(tidier->program, node->span, statements);
}

static bool is_settled(const Tidier *tidier, const Variable *variable) {
    return variable->storage == STORAGE_LOCAL && (variable->id >= tidier->known || !tidier->writes[variable->id]);
}

// Two locals that always hold the same struct become one.
static Node *merge_copies(void *context, Node *node) {
    const Tidier *tidier = context;
    if (node->kind == NODE_GET && tidier->same_as[node->variable->id])
        node->variable = tidier->same_as[node->variable->id];
    if (node->kind == NODE_SET_FIELD && node->operands[0]->type == tidier->type)
        tidier->is_changed[node->operands[0]->variable->id] = true;
    if (node->kind != NODE_LET || node->variable->type != tidier->type || !node->count) return node;
    const Node *value = node->operands[0];
    if (value->kind != NODE_GET || value->type != tidier->type || !is_settled(tidier, node->variable) ||
        !is_settled(tidier, value->variable))
        return node;
    tidier->same_as[node->variable->id] = value->variable;
    return build_nil(tidier->program, node->span, &type_void);
}

static bool starts_changed_local(const Tidier *tidier, const Node *statement) {
    if (statement->kind != NODE_LET || !statement->count || statement->variable->id >= tidier->known) return false;
    const Node *value = statement->operands[0];
    bool is_part = value->kind == NODE_FIELD || node_is_op(value, OP_LIST_AT);
    return is_part && value->type == tidier->type && tidier->is_changed[statement->variable->id];
}

// Names the operands of each field or item that a changed local starts as.
static void settle_places(void *context, Node *block) {
    const Tidier *tidier = context;
    bool has_any = false;
    for (uint32_t i = 0; block->kind == NODE_BLOCK && i < block->count; i++)
        has_any |= starts_changed_local(tidier, block->operands[i]);
    if (!has_any) return;
    Program *program = tidier->program;
    Nodes statements = {0};
    for (uint32_t i = 0; i < block->count; i++) {
        Node *place = starts_changed_local(tidier, block->operands[i]) ? block->operands[i]->operands[0] : NULL;
        for (uint32_t j = 0; place && j < place->count; j++) {
            Variable *operand = build_temporary(program, tidier->function, &statements, place->operands[j]);
            place->operands[j] = build_get(program, place->span, operand);
        }
        VEC_PUSH(program->arena, &statements, block->operands[i]);
    }
    block->operands = statements.items;
    block->count = statements.count;
}

void sharing_prepare(Program *program, const Type *type) {
    Tidier tidier = {.program = program, .type = type};
    rewrite_functions(program, &tidier.function, name_changed_struct, &tidier);
    tidier.known = program->variable_ids;
    tidier.writes = program_count_writes(program);
    tidier.is_changed = ARENA_ARRAY(program->arena, bool, tidier.known);
    tidier.same_as = ARENA_ARRAY(program->arena, Variable *, tidier.known);
    rewrite_program(program, merge_copies, &tidier);
    walk_functions(program, &tidier.function, settle_places, &tidier);
}
