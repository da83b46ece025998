// Tells LLVM where its effort would be wasted, or would grow faster than the program.

#include "core/passes/call_graph.h"
#include "core/passes/steps.h"

enum {
    // In nodes. A small program is optimised whole: that is quick, and gives the IR that a reader expects.
    LARGE_PROGRAM = 3000,
    INLINED_LIMIT = 3000,
    ALWAYS_INLINED = 40,
    // Optimising a node takes microseconds and saves nanoseconds, so it pays only from about this many runs on.
    OFTEN = 1000,
    UNBOUNDED = INT32_MAX,
};

typedef struct {
    uint32_t sites;
    uint32_t runs; // A bound on how often it is called.
    uint32_t size; // With all that LLVM may inline into it.
    bool has_loop;
} FunctionFacts;

static void count_sites(FunctionFacts *all, const Function *function, const Node *node, bool is_in_loop) {
    const Function *used = node_function(node);
    if (used) {
        all[used->id].sites++;
        if (is_in_loop || node->kind != NODE_CALL) all[used->id].runs = UNBOUNDED;
    }
    all[function->id].has_loop |= node->kind == NODE_LOOP && node->operands[0]->kind != NODE_NIL;
    for (uint32_t i = 0; i < node->count; i++)
        count_sites(all, function, node->operands[i], is_in_loop || node->kind == NODE_LOOP);
}

static void count_runs(const Program *program, const CallGraph *graph, FunctionFacts *all) {
    all[program->initialise->id].runs = 1;
    if (program->main && !all[program->main->id].runs) all[program->main->id].runs = 1;
    VEC_EACH (i, program->named_functions) all[program->named_functions.items[i]->id].runs = UNBOUNDED;
    for (uint32_t i = graph->order.count; i-- > 0;) {
        const Caller *caller = graph->order.items[i];
        FunctionFacts *facts = &all[caller->function->id];
        if (function_is_called_by_c(caller->function) || caller->is_recursive) facts->runs = UNBOUNDED;
        VEC_EACH (j, caller->calls) {
            const Function *callee = node_function(caller->calls.items[j]);
            if (!callee) continue;
            uint32_t *runs = &all[callee->id].runs;
            *runs = facts->runs < UNBOUNDED - *runs ? *runs + facts->runs : UNBOUNDED;
        }
    }
}

// Whether the whole program runs so briefly that not even its busiest function makes it worth starting the optimiser.
static bool is_brief(const CallGraph *graph, const FunctionFacts *all, uint64_t total_size) {
    uint64_t work = 0;
    VEC_EACH (i, graph->order) {
        const FunctionFacts *facts = &all[graph->order.items[i]->function->id];
        work += (uint64_t)facts->runs * facts->size;
        if (facts->has_loop || facts->runs == UNBOUNDED || work > OFTEN * total_size) return false;
    }
    return true;
}

// The callee of a call that is its only one, and that may be inlined; or else NULL.
static Function *sole_callee(const FunctionFacts *all, const Node *call) {
    Function *callee = node_function(call);
    return callee && !callee->stays_apart && all[callee->id].sites == 1 ? callee : NULL;
}

// Each function has a price of its own in LLVM, so a caller is worth optimising for the many that it can absorb.
static bool is_cold(const Caller *caller, const FunctionFacts *all) {
    const FunctionFacts *facts = &all[caller->function->id];
    uint64_t absorbed = 0;
    VEC_EACH (i, caller->calls) {
        const Function *callee = sole_callee(all, caller->calls.items[i]);
        if (callee) absorbed += all[callee->id].size;
    }
    return facts->runs < OFTEN && !facts->has_loop && absorbed < facts->size;
}

// LLVM inlines a function that has one caller almost whatever its size, so many small functions could become one giant.
static void limit_inlining(const Caller *caller, FunctionFacts *all) {
    FunctionFacts *facts = &all[caller->function->id];
    VEC_EACH (i, caller->calls) {
        Function *callee = sole_callee(all, caller->calls.items[i]);
        if (!callee) continue;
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
        if (!function->body) continue;
        total += all[function->id].size = node_size(function->body);
        count_sites(all, function, function->body, false);
    }
    if (total < LARGE_PROGRAM) return;

    CallGraph graph = call_graph_of(program);
    count_runs(program, &graph, all);
    bool is_all_cold = is_brief(&graph, all, total);
    VEC_EACH (i, graph.order) {
        Function *function = graph.order.items[i]->function;
        function->is_seldom = all[function->id].runs < OFTEN;
        function->is_cold = is_all_cold || is_cold(graph.order.items[i], all);
        function->stays_apart |= function->is_cold;
        if (!function->is_cold) limit_inlining(graph.order.items[i], all);
    }
}
