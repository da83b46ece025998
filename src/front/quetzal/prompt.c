// Each procedure is compiled once, with the entry that defines it, and is reached through a persistent global that
// holds it. So when it is defined again, even the closures that earlier entries have made call the new one. The
// instances of generics, and the standard modules, are instead compiled with each entry that uses them.
#include "front/quetzal/prompt.h"

#include "core/walk.h"

typedef struct {
    Program *program;
    Variable **holders; // By the id of a procedure.
    const Function *caller;
} Linker;

static void mark_closure(void *is_used, Node *node) {
    if (node->kind == NODE_FUNCTION) ((bool *)is_used)[node->function->id] = true;
}

// Drops the closures of code that has run or been replaced. A closure always comes after its parent.
static void drop_unused_closures(Program *program) {
    bool *is_used = ARENA_ARRAY(program->arena, bool, program->function_ids);
    uint32_t kept = 0;
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->parent && !is_used[function->id]) continue;
        if (function->body) walk_tree(function->body, mark_closure, is_used);
        program->functions.items[kept++] = function;
    }
    program->functions.count = kept;
}

// A procedure that is replaced keeps its first span, and so its holder.
static Variable *new_holder(Program *program, const Function *procedure) {
    const char *name = text_format(program->arena, "%s.code", procedure->name);
    Variable *holder = global_new(program, name, procedure->span, function_type(program, procedure));
    holder->storage = STORAGE_PERSISTENT;
    return holder;
}

static Node *go_through_holder(void *context, Node *node) {
    const Linker *linker = context;
    const Function *callee = node_function(node);
    if (!callee || callee == linker->caller || !linker->holders[callee->id]) return node;
    Node *held = build_get(linker->program, node->span, linker->holders[callee->id]);
    return node->kind == NODE_CALL ? build_call_value(linker->program, node->span, held, node_operands(node)) : held;
}

void quetzal_finish_entry(FrontJob *job, Function *const *procedures, uint32_t count) {
    Program *program = job->program;
    drop_unused_closures(program);

    Linker linker = {.program = program, .holders = ARENA_ARRAY(program->arena, Variable *, program->function_ids)};
    Nodes definitions = {0};
    for (uint32_t i = 0; i < count; i++) {
        Function *function = procedures[i];
        if (!function->body) continue;
        Variable *holder = linker.holders[function->id] = new_holder(program, function);
        if (function->body->span.start < VEC_LAST(job->sources)->base) continue;
        Node *value = build_function(program, function->span, function, holder->type);
        VEC_PUSH(program->arena, &definitions, build_set(program, function->span, holder, value));
    }
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        linker.caller = function;
        if (function->body) function->body = rewrite_tree(function->body, go_through_holder, &linker);
    }
    function_prepend(program, program->initialise, definitions);
}
