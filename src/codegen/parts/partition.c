// Most functions *follow* their callers: each part that calls one gets a copy. The rest, which LLVM would not inline or
// need not, are *anchored* in one part. They are dealt out in the order of a depth-first walk, which keeps a caller
// with its callees, until each part has its share of the work. A variable, or a small function whose address is taken,
// must exist only once: it *lodges* with the first part that uses it.
#include "codegen/parts/partition.h"

#include "codegen/functions.h"
#include "codegen/optimiser/finished.h"
#include "codegen/sites.h"
#include "runtime/sizes.h"

enum {
    // In instructions, with those of followers. LLVM inlines up to about 50, but counts them after simplifying.
    SMALL = 200,
    TINY = 60,          // It will most likely be inlined at every call.
    LOOP_WORK = 400,    // A loop takes LLVM about as long as this many instructions do.
    LEAST_SHARE = 4000, // A part with less would not repay the cost of starting it.
    MOST_PARTS = 4,
    NO_HOME = MOST_PARTS,
};

typedef enum { KIND_FOLLOWS, KIND_ANCHORED, KIND_LODGES } Kind;

typedef struct Member Member;
struct Member {
    Value value;
    uint32_t position;
    VEC(Member *) uses; // Once for each mention.
    uint64_t size;      // With its followers.
    uint64_t work;      // What it will cost LLVM.
    uint32_t calls;
    bool is_address_taken, is_specialised, is_seen, is_sized;
    Kind kind;
    uint32_t home;
    uint32_t reached_by; // A bit for each part.
};

typedef struct {
    Arena *arena;
    Table by_value, blocks;
    VEC(Member *) order; // What a member uses comes before it.
    Partition partition;
} Graph;

Values partition_members(Codegen *g) {
    Values members = {0};
    EACH_FUNCTION (function, g->module)
        if (!LLVMIsDeclaration(function)) VEC_PUSH(g->arena, &members, function);
    for (Value variable = LLVMGetFirstGlobal(g->module); variable; variable = LLVMGetNextGlobal(variable))
        if (!LLVMIsDeclaration(variable) && LLVMGetLinkage(variable) != LLVMAppendingLinkage)
            VEC_PUSH(g->arena, &members, variable);
    return members;
}

// Who uses what -----------------------------------------------------------------------------------------------------

static Member *member_of(const Graph *graph, Value value) {
    return table_get(&graph->by_value, KEY_OF(value));
}

static void note_constant(Graph *graph, Member *user, Value constant) {
    if (!LLVMIsAGlobalValue(constant)) {
        for (int i = 0; i < LLVMGetNumOperands(constant); i++)
            note_constant(graph, user, LLVMGetOperand(constant, (unsigned)i));
        return;
    }
    Member *used = member_of(graph, constant);
    if (!used) return;
    used->is_address_taken = true;
    VEC_PUSH(graph->arena, &user->uses, used);
}

static void note_instruction(Graph *graph, Member *user, Value instruction) {
    unsigned count = (unsigned)LLVMGetNumOperands(instruction);
    Member *callee = LLVMIsACallInst(instruction) ? member_of(graph, LLVMGetCalledValue(instruction)) : NULL;
    if (callee) {
        count--; // It is the last operand.
        callee->calls++;
        callee->is_specialised |= finished_has_attribute(instruction, INLINE_THRESHOLD);
        VEC_PUSH(graph->arena, &user->uses, callee);
    }
    for (unsigned i = 0; i < count; i++)
        if (LLVMIsConstant(LLVMGetOperand(instruction, i))) note_constant(graph, user, LLVMGetOperand(instruction, i));
    user->size++;
}

// The generator writes blocks in the order of the source, so a jump to one that has been seen closes a loop.
static bool closes_loop(Graph *graph, Block block) {
    table_add(graph->arena, &graph->blocks, KEY_OF(block));
    Value jump = LLVMGetBasicBlockTerminator(block);
    for (unsigned i = 0; i < LLVMGetNumSuccessors(jump); i++) {
        Block next = LLVMGetSuccessor(jump, i);
        if (table_get(&graph->blocks, KEY_OF(next))) return true;
    }
    return false;
}

static void note_uses(Graph *graph, Member *member) {
    if (!LLVMIsAFunction(member->value)) {
        note_constant(graph, member, LLVMGetInitializer(member->value));
        return;
    }
    EACH_BLOCK (block, member->value) {
        EACH_INSTRUCTION (at, block) note_instruction(graph, member, at);
        if (closes_loop(graph, block)) member->work += LOOP_WORK;
    }
    member->work += member->size;
}

// Kinds and homes ---------------------------------------------------------------------------------------------------

static bool is_seldom(const Member *member) {
    return LLVMIsAFunction(member->value) && finished_has_attribute(member->value, PARTITION_SELDOM);
}

// LLVM inlines a function that has one caller almost whatever its size.
static bool is_absorbed(const Member *function) {
    unsigned no_inline = ir_attribute_kind("noinline");
    return function->calls == 1 && !LLVMGetEnumAttributeAtIndex(function->value, AT_FUNCTION, no_inline) &&
           !is_seldom(function);
}

static Kind kind_of(const Member *member) {
    if (!LLVMIsAFunction(member->value)) return KIND_LODGES;
    if (member->is_address_taken) return member->size <= SMALL ? KIND_LODGES : KIND_ANCHORED;
    return member->size <= SMALL || member->is_specialised || is_absorbed(member) ? KIND_FOLLOWS : KIND_ANCHORED;
}

static void walk(Graph *graph, Member *member) {
    member->is_seen = true;
    VEC_EACH (i, member->uses) {
        Member *used = member->uses.items[i];
        bool is_first = !used->is_seen;
        if (is_first) walk(graph, used);
        if (!used->is_sized || used->kind == KIND_ANCHORED || (used->kind == KIND_LODGES && !is_first)) continue;
        member->size += used->size;
        if (is_first || used->size <= TINY || used->is_specialised) member->work += used->work;
    }
    member->kind = kind_of(member);
    member->is_sized = true;
    VEC_PUSH(graph->arena, &graph->order, member);
}

// Each goes to the part where its middle falls. Gives how many parts that makes.
static uint32_t deal_anchors(const Graph *graph) {
    uint64_t total = 0;
    uint64_t largest = 0;
    VEC_EACH (i, graph->order) {
        const Member *member = graph->order.items[i];
        if (member->kind != KIND_ANCHORED) continue;
        total += member->work;
        if (member->work > largest) largest = member->work;
    }
    if (total - largest < LEAST_SHARE) return 1;
    uint64_t shares = qz_smaller(total / LEAST_SHARE, MOST_PARTS);
    uint64_t dealt = 0;
    uint64_t last_share = 0;
    uint32_t count = 0;
    for (uint32_t i = graph->order.count; i-- > 0;) {
        Member *member = graph->order.items[i];
        if (member->kind != KIND_ANCHORED) continue;
        uint64_t share = (dealt + member->work / 2) * shares / (total + 1);
        count += !count || share != last_share;
        member->home = count - 1;
        last_share = share;
        dealt += member->work;
    }
    return count;
}

// Roles -------------------------------------------------------------------------------------------------------------

static void reach(Graph *graph, uint32_t part, Member *member) {
    if (member->reached_by & 1U << part) return;
    member->reached_by |= 1U << part;
    if (member->kind == KIND_LODGES && member->home == NO_HOME) member->home = part;
    if (member->kind != KIND_FOLLOWS && member->home != part) {
        bool is_visible =
            member->kind == KIND_LODGES && (LLVMIsAFunction(member->value) || LLVMIsGlobalConstant(member->value));
        graph->partition.roles[member->home][member->position] = ROLE_OWNED;
        graph->partition.roles[part][member->position] = is_visible ? ROLE_VISIBLE : ROLE_DECLARED;
        if (!is_visible) return;
    }
    VEC_EACH (i, member->uses) reach(graph, part, member->uses.items[i]);
}

// Any part may come to refer to it, though none does yet.
static void share_with_all(Graph *graph, Member *member) {
    member->home = 0;
    for (uint32_t part = 0; part < graph->partition.count; part++) reach(graph, part, member);
}

// Inlining these would have LLVM go over their loops a second time.
static void keep_anchors_apart(Codegen *g, const Graph *graph) {
    VEC_EACH (i, graph->order) {
        const Member *member = graph->order.items[i];
        if (member->kind == KIND_ANCHORED && is_seldom(member))
            ir_attribute(g, member->value, AT_FUNCTION, "noinline", 0);
    }
}

Partition partition_module(Codegen *g) {
    Graph graph = {.arena = g->arena};
    Values values = partition_members(g);
    Member *members = ARENA_ARRAY(g->arena, Member, values.count);
    VEC_EACH (i, values) {
        members[i] = (Member){.value = values.items[i], .position = i, .home = NO_HOME};
        table_entry(g->arena, &graph.by_value, KEY_OF(values.items[i]))->value = &members[i];
    }
    VEC_EACH (i, values) note_uses(&graph, &members[i]);
    Member *descriptor = member_of(&graph, LLVMGetNamedGlobal(g->module, CODEGEN_MODULE_SYMBOL));
    walk(&graph, descriptor);
    descriptor->kind = KIND_ANCHORED; // And so the first to be dealt.
    uint32_t count = graph.partition.count = deal_anchors(&graph);
    if (count == 1) return graph.partition;
    keep_anchors_apart(g, &graph);

    graph.partition.roles = ARENA_ARRAY(g->arena, Role *, count);
    for (uint32_t part = 0; part < count; part++) {
        graph.partition.roles[part] = ARENA_ARRAY(g->arena, Role, values.count);
        graph.partition.roles[part][descriptor->position] = part ? ROLE_DECLARED : ROLE_PRIVATE;
    }
    share_with_all(&graph, member_of(&graph, LLVMGetNamedGlobal(g->module, CODEGEN_STATE_SYMBOL)));
    share_with_all(&graph, member_of(&graph, LLVMGetNamedGlobal(g->module, SITES_SYMBOL)));
    for (uint32_t part = 0; part < count; part++)
        VEC_EACH (i, values)
            if (members[i].kind == KIND_ANCHORED && members[i].home == part) reach(&graph, part, &members[i]);
    return graph.partition;
}
