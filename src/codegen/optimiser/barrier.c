#include "codegen/optimiser/barrier.h"

#include "codegen/alias.h"
#include "codegen/heap.h"
#include "codegen/optimiser/finished.h"
#include "codegen/optimiser/hazards.h"
#include "codegen/runtime.h"

#include <llvm-c/Target.h>

typedef enum {
    WRITE_NONE,
    WRITE_VALUE,   // `value`, a scalar or vector, goes to `address`.
    WRITE_SCATTER, // Its lanes go to those of `address`.
    WRITE_BYTES,   // `value` bytes from elsewhere do.
} WriteKind;

typedef struct {
    WriteKind kind;
    Value address, value;
} Write;

// How far one block has been read.
typedef struct {
    Codegen *g;
    Value newest; // The latest allocation, if nothing may have collected since.
    Table order;  // The position of each value since the first allocation.
    uintptr_t position;
} Scan;

// What LLVM's optimiser makes of stores, besides `memset`, whose bytes are no pointer.
static const struct {
    const char *prefix;
    WriteKind kind;
    unsigned address, value;
} INTRINSICS[] = {
    {"llvm.memcpy", WRITE_BYTES, 0, 2},           {"llvm.memmove", WRITE_BYTES, 0, 2},
    {"llvm.masked.store", WRITE_VALUE, 1, 0},     {"llvm.masked.compressstore", WRITE_VALUE, 1, 0},
    {"llvm.masked.scatter", WRITE_SCATTER, 1, 0},
};

static Write write_of(Value instruction) {
    if (LLVMIsAStoreInst(instruction))
        return (Write){WRITE_VALUE, LLVMGetOperand(instruction, 1), LLVMGetOperand(instruction, 0)};
    if (!LLVMIsAIntrinsicInst(instruction)) return (Write){0};
    Text name = finished_name(LLVMGetCalledValue(instruction));
    for (size_t i = 0; i < COUNT_OF(INTRINSICS); i++)
        if (text_starts_with(name, text_of(INTRINSICS[i].prefix)))
            return (Write){INTRINSICS[i].kind, LLVMGetOperand(instruction, INTRINSICS[i].address),
                           LLVMGetOperand(instruction, INTRINSICS[i].value)};
    return (Write){0};
}

// Which writes need none --------------------------------------------------------------------------------------------

static uint64_t size_of(const Codegen *g, Value value) {
    return LLVMStoreSizeOfType(LLVMGetModuleDataLayout(g->module), LLVMTypeOf(value));
}

// A dynamic value is an i64, and LLVM may copy a pointer as one.
static bool may_hold_pointer(const Codegen *g, LLVMTypeRef type) {
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMVectorTypeKind) return may_hold_pointer(g, LLVMGetElementType(type));
    return kind == LLVMIntegerTypeKind ? LLVMGetIntTypeWidth(type) >= LLVMGetIntTypeWidth(g->i64) : type != g->f64;
}

// From 1; 0 if it comes from before that allocation.
static uintptr_t position_of(const Scan *scan, Value value) {
    const uintptr_t *position = table_get(&scan->order, KEY_OF(value));
    return position ? *position : 0;
}

// If the object has become old since it was made, then so has a value that was in hand all the while.
static bool needs_barrier(const Scan *scan, Value instruction, Write write) {
    Value object = hazards_origin_of(write.address);
    if (LLVMIsConstant(object) || LLVMIsAAllocaInst(object) || object == scan->newest) return false;
    if (alias_is_unwatched(scan->g, instruction)) return false;
    if (write.kind == WRITE_BYTES) return true;
    if (LLVMIsConstant(write.value) || !may_hold_pointer(scan->g, LLVMTypeOf(write.value))) return false;
    return !heap_is_allocation(object) || position_of(scan, write.value) >= position_of(scan, object);
}

// Adding them -------------------------------------------------------------------------------------------------------

// An address that a mask has switched off may be poison.
static void dirty_card(Codegen *g, Value address, uint64_t offset) {
    Value bits = LLVMBuildFreeze(g->builder, LLVMBuildPtrToInt(g->builder, address, g->i64, ""), "");
    if (offset) bits = ir_binary(g, LLVMAdd, bits, ir_i64(g, offset));
    Value card = ir_binary(g, LLVMLShr, bits, ir_i64(g, QZ_CARD_SHIFT));
    card = ir_binary(g, LLVMAnd, card, ir_load(g, g->i64, STATE_FIELD(g, card_mask), NULL));
    Value cards = ir_load(g, g->ptr, STATE_FIELD(g, cards), NULL);
    ir_store(g, LLVMConstInt(g->i8, QZ_CARD_DIRTY, false), ir_element(g, g->i8, cards, card), NULL);
}

static void emit_barrier(Codegen *g, Write write) {
    if (write.kind == WRITE_SCATTER) {
        for (unsigned i = 0; i < LLVMGetVectorSize(LLVMTypeOf(write.address)); i++)
            dirty_card(g, LLVMBuildExtractElement(g->builder, write.address, ir_i32(g, i), ""), 0);
    } else if (write.kind == WRITE_BYTES || size_of(g, write.value) > 1U << QZ_CARD_SHIFT) {
        Value size = write.kind == WRITE_BYTES ? write.value : ir_i64(g, size_of(g, write.value));
        runtime_call(g, "qz_remember_range", NULL, VALUES(write.address, ir_widen(g, size)));
    } else {
        dirty_card(g, write.address, 0);
        uint64_t last = size_of(g, write.value) - sizeof(uint64_t);
        if (last) dirty_card(g, write.address, last);
    }
}

static void note(Scan *scan, Value instruction) {
    if (hazards_may_collect(instruction)) scan->newest = heap_is_allocation(instruction) ? instruction : NULL;
    bool is_wanted = scan->newest == instruction || scan->order.count;
    if (!is_wanted || LLVMTypeOf(instruction) == scan->g->void_type) return;
    scan->position++;
    table_entry(scan->g->arena, &scan->order, KEY_OF(instruction))->value =
        arena_copy(scan->g->arena, &scan->position, sizeof scan->position);
}

void barrier_add(Codegen *g, Value function) {
    EACH_BLOCK (block, function) {
        Scan scan = {.g = g};
        for (Value at = LLVMGetFirstInstruction(block), next = NULL; at; at = next) {
            next = LLVMGetNextInstruction(at); // And so past any barrier.
            note(&scan, at);
            Write write = write_of(at);
            if (!write.kind || !needs_barrier(&scan, at, write)) continue;
            finished_build_after(g, at);
            emit_barrier(g, write);
        }
    }
}
