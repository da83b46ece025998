// Each part reads all of the module into a context of its own, since LLVM lets only one thread use a context, and then
// drops what belongs to the others.
#include "codegen/parts/parts.h"

#include "codegen/optimiser/finished.h"
#include "codegen/optimiser/optimise.h"
#include "codegen/parts/partition.h"
#include "codegen/target.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/BitWriter.h>
#include <string.h>

struct Parts {
    const Codegen *whole;
    Partition partition;
    Text bitcode;
};

bool parts_are_possible(const Codegen *g) {
    CodegenOptions options = g->options;
    return options.target == TARGET_JIT && options.level == 2 && !options.debug_info && !options.shared_state &&
           !options.host_entries;
}

uint32_t parts_count(const Parts *parts) {
    return parts->partition.count;
}

// A function that is handed a closure is worth inlining however seldom it runs, to learn which one it calls.
static bool takes_closure(const Function *function) {
    VEC_EACH (i, function->parameters)
        if (function->parameters.items[i]->type->kind == TYPE_FUNCTION) return true;
    return false;
}

static void mark_seldom(Codegen *g) {
    VEC_EACH (i, g->program->functions) {
        const Function *function = g->program->functions.items[i];
        if (function->body && function->is_seldom && !takes_closure(function))
            ir_string_attribute(g, g->functions[function->id].llvm, PARTITION_SELDOM, "");
    }
}

const char *parts_cut(Codegen *g, Parts **parts) {
    *parts = NULL;
    mark_seldom(g);
    const char *problem = optimise_whole(g);
    if (problem) return problem;
    Partition partition = partition_module(g);
    if (partition.count == 1) return NULL;
    problem = optimise_run(g, "cgscc(function-attrs)"); // For a part to know of the functions that it cannot see.
    if (problem) return problem;
    Text bitcode = target_take_buffer(g->arena, LLVMWriteBitcodeToMemoryBuffer(g->module));
    *parts = arena_copy(g->arena, &(Parts){g, partition, bitcode}, sizeof(Parts));
    return NULL;
}

Codegen *parts_new(Arena *arena, const Parts *parts, uint32_t index) {
    const Codegen *whole = parts->whole;
    Codegen *g = codegen_start(arena, whole->program, whole->sources, whole->options);
    g->part = (PartPlace){.index = index, .has_next = index + 1 < parts->partition.count};
    g->has_whole_passes = true;
    return g;
}

static bool read_module(Codegen *g, Text bitcode) {
    LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(bitcode.bytes, bitcode.size, "", false);
    LLVMModuleRef module = NULL;
    bool failed = LLVMParseBitcodeInContext2(g->context, buffer, &module);
    LLVMDisposeMemoryBuffer(buffer);
    if (failed) return false;
    LLVMDisposeModule(g->module);
    g->module = module;
    return true;
}

static void give_role(Codegen *g, Values members, const Role *roles, Role role, LLVMLinkage linkage) {
    VEC_EACH (i, members) {
        if (roles[i] != role) continue;
        Value member = members.items[i];
        if (!finished_name(member).size) {
            const char *name = text_format(g->arena, "qz.shared.%u", i);
            LLVMSetValueName2(member, name, strlen(name));
        }
        LLVMSetLinkage(member, linkage);
        LLVMSetVisibility(member, LLVMHiddenVisibility); // So that code reaches it directly.
    }
}

const char *parts_load(Codegen *g, const Parts *parts) {
    if (!read_module(g, parts->bitcode)) return "a part cannot read the module";
    const char *problem = target_choose(g);
    if (problem) return problem;
    Values members = partition_members(g);
    const Role *roles = parts->partition.roles[g->part.index];
    give_role(g, members, roles, ROLE_OWNED, LLVMExternalLinkage);
    // The C API cannot remove a function's body, but this pass does so.
    give_role(g, members, roles, ROLE_DECLARED, LLVMAvailableExternallyLinkage);
    problem = optimise_run(g, "elim-avail-extern");
    give_role(g, members, roles, ROLE_VISIBLE, LLVMAvailableExternallyLinkage);
    g->state = LLVMGetNamedGlobal(g->module, CODEGEN_STATE_SYMBOL);
    return problem ? problem : optimise_run(g, "globaldce");
}
