// Tells LLVM where its effort would be wasted, or would grow faster than the program.

#include "core/passes/call_graph.h"
#include "core/passes/steps.h"

// In nodes. A small program is optimised whole: that is quick, and gives the IR that a reader expects.
enum { LARGE_PROGRAM = 3000, INLINED_LIMIT = 3000, ALWAYS_INLINED = 40 };

typedef struct {
    uint32_t sites;
    bool has_loop;
    bool may_repeat;
    uint32_t size; // With all that LLVM may inline into it.
} FunctionFacts;

static void count_uses(FunctionFacts *all, FunctionFacts *facts, const Node *node, bool is_in_loop) {
    const Function *used = node_function(node);
    if (used) {
        FunctionFacts *callee = &all[used->id];
        callee->sites++;
        callee->may_repeat |= is_in_loop || node->kind != NODE_CALL || callee->sites > 1;
    }
    facts->has_loop |= node->kind == NODE_LOOP;
    for (uint32_t i = 0; i < node->count; i++)
        count_uses(all, facts, node->operands[i], is_in_loop || node->kind == NODE_LOOP);
}

static void spread_repeats(const CallGraph *graph, const Function *function, FunctionFacts *all) {
    const Nodes *calls = &graph->callers[function->id].calls;
    VEC_EACH (i, *calls) {
        const Function *callee = node_function(calls->items[i]);
        if (!callee || all[callee->id].may_repeat) continue;
        all[callee->id].may_repeat = true;
        spread_repeats(graph, callee, all);
    }
}

// Recursion needs no rule of its own: where a cycle is entered, a function has two calls.
static void find_repeats(const Program *program, const CallGraph *graph, FunctionFacts *all) {
    VEC_EACH (i, program->named_functions) all[program->named_functions.items[i]->id].may_repeat = true;
    if (program->main) all[program->main->id].sites++;
    VEC_EACH (i, graph->order) {
        const Function *function = graph->order.items[i]->function;
        all[function->id].may_repeat |= function->linkage == LINKAGE_EXPORT;
        count_uses(all, &all[function->id], function->body, false);
    }
    VEC_EACH (i, graph->order) {
        const Function *function = graph->order.items[i]->function;
        if (all[function->id].may_repeat) spread_repeats(graph, function, all);
    }
}

// LLVM inlines a function that has one caller almost whatever its size, so many small functions could become one giant.
static void limit_inlining(const Caller *caller, FunctionFacts *all) {
    FunctionFacts *facts = &all[caller->function->id];
    VEC_EACH (i, caller->calls) {
        Function *callee = node_function(caller->calls.items[i]);
        if (!callee || callee->stays_apart || all[callee->id].sites > 1) continue;
        uint32_t size = all[callee->id].size;
        if (size > ALWAYS_INLINED && facts->size + size > INLINED_LIMIT)
            callee->stays_apart = true;
        else
            facts->size += size;
    }
}

void pass_hint_effort(Program *program) {
    FunctionFacts *all = ARENA_ARRAY(program->arena, FunctionFacts, program->function_ids);
    uint64_t total = 0;
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        if (function->body) total += all[function->id].size = node_size(function->body);
    }
    if (total < LARGE_PROGRAM) return;

    CallGraph graph = call_graph_of(program);
    find_repeats(program, &graph, all);
    VEC_EACH (i, graph.order) {
        Function *function = graph.order.items[i]->function;
        function->is_cold = !all[function->id].may_repeat && !all[function->id].has_loop;
        function->stays_apart |= function->is_cold;
        if (!function->is_cold) limit_inlining(graph.order.items[i], all);
    }
}
