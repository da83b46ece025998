// Gives a flag to each variable of which the program must ask at run time whether it is set.

#include "core/passes/steps.h"

typedef struct {
    Program *program;
    Variable **flags;    // By the id of the variable that each is for.
    Nodes global_resets; // Clear the flags of the globals.
} Flags;

static void add_flag(Flags *f, const Variable *variable) {
    Program *program = f->program;
    if (f->flags[variable->id]) return;
    const char *name = variable->name ? text_format(program->arena, "%s.is_set", variable->name) : NULL;
    Span span = variable->span;
    Variable *flag = variable_is_global(variable) ? global_new(program, name, span, &type_bool)
                                                  : local_new(program, variable->owner, name, span, &type_bool);
    f->flags[variable->id] = flag;
    if (variable->storage == STORAGE_PERSISTENT) flag->storage = STORAGE_PERSISTENT;
    if (variable->storage == STORAGE_GLOBAL)
        VEC_PUSH(program->arena, &f->global_resets, build_set(program, span, flag, build_bool(program, span, false)));
}

static void find_question(void *flags, Node *node) {
    if (node->kind == NODE_IS_SET) add_flag(flags, node->variable);
}

static Variable *flag_declared_by(Flags *f, const Node *statement) {
    return statement->kind == NODE_LET ? f->flags[statement->variable->id] : NULL;
}

static Node *declare_flags(Flags *f, Node *block) {
    Program *program = f->program;
    bool has_any = false;
    for (uint32_t i = 0; i < block->count; i++) has_any |= flag_declared_by(f, block->operands[i]) != NULL;
    if (!has_any) return block;

    Nodes statements = {0};
    for (uint32_t i = 0; i < block->count; i++) {
        Node *statement = block->operands[i];
        Variable *flag = flag_declared_by(f, statement);
        Span span = statement->span;
        if (flag)
            VEC_PUSH(program->arena, &statements,
                     build_let(program, span, flag, build_bool(program, span, statement->count)));
        VEC_PUSH(program->arena, &statements, statement);
    }
    return build_node(program, NODE_BLOCK, block->span, block->type, statements);
}

static Node *use_flags(void *context, Node *node) {
    Flags *f = context;
    Program *program = f->program;
    if (node->kind == NODE_BLOCK) return declare_flags(f, node);
    if (node->kind == NODE_IS_SET) return build_get(program, node->span, f->flags[node->variable->id]);
    if (node->kind != NODE_SET || !f->flags[node->variable->id]) return node;
    Node *raise = build_set(program, node->span, f->flags[node->variable->id], build_bool(program, node->span, true));
    return build_statements(program, node->span, NODES(node, raise));
}

void pass_add_set_flags(Program *program) {
    Flags f = {.program = program, .flags = ARENA_ARRAY(program->arena, Variable *, program->variable_ids)};
    // A later entry at the prompt may ask about any persistent global.
    for (uint32_t i = 0, count = program->globals.count; i < count; i++)
        if (program->globals.items[i]->storage == STORAGE_PERSISTENT) add_flag(&f, program->globals.items[i]);
    walk_program(program, find_question, &f);
    rewrite_program(program, use_flags, &f);
    function_prepend(program, program->initialise, f.global_resets);
}
