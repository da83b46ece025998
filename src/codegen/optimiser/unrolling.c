#include "codegen/optimiser/unrolling.h"

#include "core/walk.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

enum { MOST_TURNS = 9, MOST_NODES = 160 };

// The length of the constant list that the loop counts up to; 0 if it does not.
static uint64_t turns_of(const Codegen *g, const Node *loop) {
    const Node *turn = loop->operands[0];
    if (turn->kind != NODE_IF || !node_is_op(turn->operands[0], OP_LESS)) return 0;
    const Node *bound = turn->operands[0]->operands[1];
    if (!node_is_op(bound, OP_LIST_LENGTH) || bound->operands[0]->kind != NODE_GET) return 0;
    const VariableInfo *list = &g->variables[bound->operands[0]->variable->id];
    if (list->in_memory || !LLVMIsAGlobalVariable(list->value)) return 0;
    Value count = LLVMGetAggregateElement(LLVMGetInitializer(list->value), 1); // As in a QzList.
    return LLVMIsAConstantInt(count) ? LLVMConstIntGetZExtValue(count) : 0;
}

static void note_unfit(void *is_unfit, Node *node) {
    *(bool *)is_unfit |= node->kind == NODE_LOOP || node->kind == NODE_CALL || node_calls_value(node);
}

void unrolling_advise(Codegen *g, const Node *loop, Value jump) {
    // LLVM's own pipelines print a warning where they cannot follow the advice.
    if (g->options.level != 2 || g->frame->is_lean || g->frame->loop_depth < 2) return;
    uint64_t turns = turns_of(g, loop);
    if (!turns || turns > MOST_TURNS || node_is_larger(loop, MOST_NODES)) return;
    bool is_unfit = false; // Inlining may make a body with a call in it any size.
    walk_tree(loop->operands[0], note_unfit, &is_unfit);
    if (is_unfit) return;

    // A loop's metadata starts with itself.
    LLVMMetadataRef advice = ir_metadata_string(g, "llvm.loop.unroll.full");
    LLVMMetadataRef parts[] = {LLVMTemporaryMDNode(g->context, NULL, 0), LLVMMDNodeInContext2(g->context, &advice, 1)};
    LLVMMetadataRef whole = LLVMMDNodeInContext2(g->context, parts, COUNT_OF(parts));
    LLVMMetadataReplaceAllUsesWith(parts[0], whole);
    LLVMSetMetadata(jump, LLVMGetMDKindIDInContext(g->context, "llvm.loop", strlen("llvm.loop")),
                    LLVMMetadataAsValue(g->context, whole));
}
