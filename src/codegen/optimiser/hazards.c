#include "codegen/optimiser/hazards.h"

#include "codegen/optimiser/finished.h"

typedef struct {
    Value last_call;  // The last that may collect, or NULL.
    Value walked_for; // The latest origin whose search has passed the block's end.
} BlockInfo;

typedef struct {
    Arena *arena;
    Hazards found;
    Values origins;
    Table is_origin, blocks, pairs;
    VEC(Block) pending;
} Search;

bool hazards_may_collect(Value instruction) {
    if (!LLVMIsACallInst(instruction)) return false;
    Value callee = LLVMGetCalledValue(instruction);
    if (LLVMIsAInlineAsm(callee)) return false;
    if (!LLVMIsAFunction(callee)) return true;
    return !LLVMGetIntrinsicID(callee) && !finished_has_attribute(callee, HAZARDS_LEAF);
}

bool hazards_holds_pointers(LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMVectorTypeKind) return hazards_holds_pointers(LLVMGetElementType(type));
    if (kind != LLVMStructTypeKind) return kind == LLVMPointerTypeKind;
    for (unsigned i = 0; i < LLVMCountStructElementTypes(type); i++)
        if (hazards_holds_pointers(LLVMStructGetTypeAtIndex(type, i))) return true;
    return false;
}

Value hazards_origin_of(Value address) {
    while (LLVMIsAGetElementPtrInst(address)) address = LLVMGetOperand(address, 0);
    return address;
}

bool hazards_is_merge(const Hazards *hazards, Value origin) {
    return table_get(&hazards->merges, KEY_OF(origin)) != NULL;
}

// Origins -----------------------------------------------------------------------------------------------------------

static void add_origin(Search *search, Value address) {
    Value origin = hazards_origin_of(address);
    if (LLVMIsConstant(origin) || LLVMIsAAllocaInst(origin)) return;
    if (table_add(search->arena, &search->is_origin, KEY_OF(origin))) VEC_PUSH(search->arena, &search->origins, origin);
}

// A constant step forwards cannot pass the address that is finally used, and so stays inside the object.
static bool may_leave_object(Value offset) {
    for (unsigned i = 1; i < (unsigned)LLVMGetNumOperands(offset); i++) {
        Value index = LLVMGetOperand(offset, i);
        if (!LLVMIsAConstantInt(index) || LLVMConstIntGetSExtValue(index) < 0) return true;
    }
    return false;
}

static bool hands_pointers_on(Value instruction) {
    switch (LLVMGetInstructionOpcode(instruction)) {
    case LLVMPHI:
    case LLVMSelect:
    case LLVMFreeze:
    case LLVMInsertElement:
    case LLVMExtractElement:
    case LLVMShuffleVector:
    case LLVMInsertValue:
    case LLVMExtractValue: return hazards_holds_pointers(LLVMTypeOf(instruction));
    default: return false;
    }
}

// `derived` starts as all the offsets, and gains the merges that they flow into.
static void add_merges(Search *search, Values derived) {
    VEC_EACH (i, derived) {
        EACH_USE (use, derived.items[i]) {
            Value merge = LLVMGetUser(use);
            if (!hands_pointers_on(merge) || !table_add(search->arena, &search->found.merges, KEY_OF(merge))) continue;
            VEC_PUSH(search->arena, &derived, merge);
            add_origin(search, merge);
            for (unsigned j = 0; j < (unsigned)LLVMGetNumOperands(merge); j++) {
                Value operand = LLVMGetOperand(merge, j);
                if (hazards_holds_pointers(LLVMTypeOf(operand))) add_origin(search, operand);
            }
        }
    }
}

static BlockInfo *info_of(Search *search, Block block) {
    TableEntry *entry = table_entry(search->arena, &search->blocks, KEY_OF(block));
    if (!entry->value) entry->value = ARENA_NEW(search->arena, BlockInfo);
    return entry->value;
}

static void find_origins(Search *search, Value function) {
    Values offsets = {0};
    EACH_BLOCK (block, function) {
        EACH_INSTRUCTION (at, block) {
            if (LLVMIsAGetElementPtrInst(at)) VEC_PUSH(search->arena, &offsets, at);
            if (hazards_may_collect(at)) info_of(search, block)->last_call = at;
        }
    }
    if (!search->blocks.count) return;
    VEC_EACH (i, offsets)
        if (may_leave_object(offsets.items[i])) add_origin(search, offsets.items[i]);
    add_merges(search, offsets);
}

// From a use back to the calls before it ----------------------------------------------------------------------------

static void add_hazard(Search *search, Hazard hazard) {
    if (table_add(search->arena, &search->pairs, KEY_OF(hazard))) VEC_PUSH(search->arena, &search->found, hazard);
}

static void queue_predecessors(Search *search, Block block) {
    EACH_USE (use, LLVMBasicBlockAsValue(block))
        VEC_PUSH(search->arena, &search->pending, LLVMGetInstructionParent(LLVMGetUser(use)));
}

static void walk_block(Search *search, Value origin, Value from) {
    Block block = LLVMGetInstructionParent(from);
    bool is_home = LLVMIsAInstruction(origin) && LLVMGetInstructionParent(origin) == block;
    bool has_call = info_of(search, block)->last_call != NULL;
    for (Value at = from; (is_home || has_call) && (at = LLVMGetPreviousInstruction(at));) {
        if (at == origin) return;
        if (hazards_may_collect(at)) {
            add_hazard(search, (Hazard){at, origin});
            return;
        }
    }
    queue_predecessors(search, block);
}

static void walk_back(Search *search, Value origin, Value use) {
    walk_block(search, origin, use);
    while (search->pending.count) {
        Block block = search->pending.items[--search->pending.count];
        BlockInfo *info = info_of(search, block);
        if (info->walked_for == origin) continue;
        info->walked_for = origin;
        walk_block(search, origin, LLVMGetBasicBlockTerminator(block));
    }
}

// A phi uses a value at the end of the block that brings it.
static void walk_from_user(Search *search, Value origin, Value address, Value user) {
    if (!LLVMIsAPHINode(user)) {
        walk_back(search, origin, user);
        return;
    }
    for (unsigned i = 0; i < LLVMCountIncoming(user); i++)
        if (LLVMGetIncomingValue(user, i) == address)
            walk_back(search, origin, LLVMGetBasicBlockTerminator(LLVMGetIncomingBlock(user, i)));
}

static void follow_origin(Search *search, Value origin) {
    bool is_merge = hazards_is_merge(&search->found, origin);
    Values family = {0};
    VEC_PUSH(search->arena, &family, origin);
    VEC_EACH (i, family) {
        EACH_USE (use, family.items[i]) {
            Value user = LLVMGetUser(use);
            if (LLVMIsAGetElementPtrInst(user))
                VEC_PUSH(search->arena, &family, user);
            else if (i > 0 || is_merge || hazards_is_merge(&search->found, user))
                walk_from_user(search, origin, family.items[i], user);
        }
    }
}

Hazards hazards_find(Arena *arena, Value function) {
    Search search = {.arena = arena};
    find_origins(&search, function);
    VEC_EACH (i, search.origins) follow_origin(&search, search.origins.items[i]);
    return search.found;
}
