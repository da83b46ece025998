#include "core/passes/inline.h"

typedef struct {
    Program *program;
    Function *caller;
    Table copies; // Of variables and labels.
    Label *end;
} Copier;

bool inline_is_possible(const Function *caller, const Node *call) {
    const Function *callee = call->call.function;
    if (!callee->body || callee->convention != CONVENTION_PLAIN || call->call.is_tail) return false;
    if (callee->stays_apart || caller->is_glue) return false; // Either would lose a line from a list of calls.
    if (callee->fails_at_caller || caller->fails_at_caller || node_has_never_operand(call)) return false;
    VEC_EACH (i, callee->parameters) {
        const Variable *parameter = callee->parameters.items[i];
        if (parameter->storage != STORAGE_LOCAL || parameter->type == &type_closure) return false;
    }
    return true;
}

static void **copy_of(Copier *copier, const void *original) {
    uintptr_t key = (uintptr_t)original;
    return &table_entry(copier->program->arena, &copier->copies, KEY_OF(key))->value;
}

static Variable *copy_variable(Copier *copier, const Variable *variable) {
    Variable *copy = local_new(copier->program, copier->caller, variable->name, variable->span, variable->type);
    *copy_of(copier, variable) = copy;
    return copy;
}

static void adopt(void *context, Node *node) {
    Copier *copier = context;
    if (node->kind == NODE_LET) copy_variable(copier, node->variable);
    if (node_variable(node) && !variable_is_global(node->variable)) node->variable = *copy_of(copier, node->variable);
    if (node->kind == NODE_LABEL) {
        Label *copy = label_new(copier->program);
        copy->inlined = node->label->inlined;
        *copy_of(copier, node->label) = copy;
    }
    if ((node->kind == NODE_LABEL || node->kind == NODE_EXIT) && *copy_of(copier, node->label))
        node->label = *copy_of(copier, node->label);
    if (node->kind != NODE_RETURN) return;
    node->kind = NODE_EXIT;
    node->label = copier->end;
}

Node *inline_code(Program *program, Function *caller, Node *call, const Node *code, Nodes *statements) {
    const Function *callee = call->call.function;
    Copier copier = {.program = program, .caller = caller, .end = label_new(program)};
    copier.end->inlined = callee;
    VEC_EACH (i, callee->parameters) {
        Variable *parameter = copy_variable(&copier, callee->parameters.items[i]);
        VEC_PUSH(program->arena, statements, build_let(program, call->span, parameter, call->operands[i]));
        call->operands[i] = build_get(program, call->span, parameter);
    }
    Node *copy = node_copy(program, code);
    walk_tree(copy, adopt, &copier);
    return build_label(program, call->span, copier.end, call->type, copy);
}
