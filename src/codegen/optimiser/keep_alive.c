#include "codegen/optimiser/keep_alive.h"

#include "codegen/optimiser/finished.h"
#include "codegen/optimiser/hazards.h"
#include "codegen/target.h"

typedef struct {
    Codegen *g;
    Hazards hazards;
    Table bases;       // For each merge of addresses, a copy of it that merges their objects.
    Values unfinished; // The merges whose copies still have the same operands.
} Keeper;

static bool is_pointer(Value value) {
    return LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMPointerTypeKind;
}

// Adding ------------------------------------------------------------------------------------------------------------

static Value base_of(Keeper *keeper, Value origin) {
    if (!hazards_is_merge(&keeper->hazards, origin)) return origin;
    Codegen *g = keeper->g;
    TableEntry *entry = table_entry(g->arena, &keeper->bases, KEY_OF(origin));
    if (!entry->value) {
        entry->value = LLVMInstructionClone(origin);
        finished_build_before(g, origin);
        LLVMInsertIntoBuilderWithName(g->builder, entry->value, "object");
        VEC_PUSH(g->arena, &keeper->unfinished, origin);
    }
    return entry->value;
}

// A vector of addresses may be made from one pointer.
static Value base_of_operand(Keeper *keeper, Value operand) {
    Codegen *g = keeper->g;
    Value base = base_of(keeper, hazards_origin_of(operand));
    LLVMTypeRef type = LLVMTypeOf(operand);
    if (LLVMTypeOf(base) == type) return base;
    finished_build_before(g, operand);
    Value first = LLVMBuildInsertElement(g->builder, LLVMGetPoison(type), base, ir_i32(g, 0), "");
    Value zeros = LLVMConstNull(LLVMVectorType(g->i32, LLVMGetVectorSize(type)));
    return LLVMBuildShuffleVector(g->builder, first, LLVMGetPoison(type), zeros, "");
}

static void finish_base(Keeper *keeper, Value merge) {
    Value copy = base_of(keeper, merge);
    for (unsigned i = 0; i < (unsigned)LLVMGetNumOperands(merge); i++) {
        Value operand = LLVMGetOperand(merge, i);
        if (hazards_holds_pointers(LLVMTypeOf(operand))) LLVMSetOperand(copy, i, base_of_operand(keeper, operand));
    }
}

// A vector or aggregate of pointers, which is rare, is kept by storing it.
static void keep(Codegen *g, Value function, Value call, Value base) {
    Value slot = is_pointer(base) ? NULL : finished_slot(g, function, LLVMTypeOf(base), "kept");
    finished_build_after(g, call);
    if (slot)
        LLVMSetVolatile(ir_store(g, base, slot, NULL), true);
    else
        ir_keep_alive(g, base);
}

void keep_alive_add(Codegen *g, Value function) {
    Keeper keeper = {.g = g, .hazards = hazards_find(g->arena, function)};
    VEC_EACH (i, keeper.hazards) {
        Hazard hazard = keeper.hazards.items[i];
        keep(g, function, hazard.call, base_of(&keeper, hazard.origin));
    }
    VEC_EACH (i, keeper.unfinished) finish_base(&keeper, keeper.unfinished.items[i]);
}

// Checking ----------------------------------------------------------------------------------------------------------

// What an instruction keeps alive; NULL if that is not its purpose.
static Value kept_by(Value instruction) {
    bool is_assembly = LLVMIsACallInst(instruction) && LLVMIsAInlineAsm(LLVMGetCalledValue(instruction)) &&
                       LLVMGetNumArgOperands(instruction) == 1;
    bool is_store = LLVMIsAStoreInst(instruction) && LLVMGetVolatile(instruction);
    return is_assembly || is_store ? LLVMGetOperand(instruction, 0) : NULL;
}

typedef struct {
    Value kept, origin;
} Pair;

// What a vector is so many copies of.
static Value repeated_in(Value vector) {
    Value first = LLVMIsAShuffleVectorInst(vector) ? LLVMGetOperand(vector, 0) : NULL;
    return first && LLVMIsAInsertElementInst(first) ? LLVMGetOperand(first, 1) : vector;
}

static bool is_alike(Value left, Value right) {
    return LLVMIsAInstruction(left) && LLVMGetInstructionParent(left) == LLVMGetInstructionParent(right) &&
           LLVMGetInstructionOpcode(left) == LLVMGetInstructionOpcode(right) &&
           LLVMGetNumOperands(left) == LLVMGetNumOperands(right);
}

// Whether, on every path, the value that is kept is the object that the origin points into.
static bool covers(Arena *arena, const Hazards *hazards, Pair first) {
    if (!hazards_is_merge(hazards, first.origin)) return first.kept == first.origin;
    Table assumed = {0};
    VEC(Pair) pairs = {0};
    VEC_PUSH(arena, &pairs, first);
    VEC_EACH (i, pairs) {
        Pair pair = pairs.items[i];
        if (LLVMTypeOf(pair.kept) != LLVMTypeOf(pair.origin)) pair.kept = repeated_in(pair.kept);
        if (!hazards_is_merge(hazards, pair.origin)) {
            if (pair.kept != pair.origin && !LLVMIsConstant(pair.origin)) return false;
            continue;
        }
        if (!is_alike(pair.kept, pair.origin)) return false;
        TableEntry *entry = table_entry(arena, &assumed, KEY_OF(pair));
        if (entry->value) continue;
        entry->value = &assumed;
        for (unsigned j = 0; j < (unsigned)LLVMGetNumOperands(pair.origin); j++) {
            Pair operands = {LLVMGetOperand(pair.kept, j), hazards_origin_of(LLVMGetOperand(pair.origin, j))};
            VEC_PUSH(arena, &pairs, operands);
        }
    }
    return true;
}

static bool is_answered(Arena *arena, const Hazards *hazards, Hazard hazard) {
    for (Value at = LLVMGetNextInstruction(hazard.call); kept_by(at); at = LLVMGetNextInstruction(at))
        if (covers(arena, hazards, (Pair){kept_by(at), hazard.origin})) return true;
    return false;
}

const char *keep_alive_check(Arena *arena, Value function) {
    Hazards hazards = hazards_find(arena, function);
    VEC_EACH (i, hazards) {
        Hazard hazard = hazards.items[i];
        if (is_answered(arena, &hazards, hazard)) continue;
        return text_format(arena, "an address made from\n%s\nis used after\n%s\nand nothing keeps its object alive",
                           target_take_message(arena, LLVMPrintValueToString(hazard.origin)),
                           target_take_message(arena, LLVMPrintValueToString(hazard.call)));
    }
    return NULL;
}
