#include "codegen/heap.h"

#include "codegen/runtime.h"

#define ALLOCATOR "qz.allocate"

// Makes a declaration known to LLVM as giving as many zeroed bytes as its one argument says.
static Value declare_like_calloc(Codegen *g, const char *name) {
    enum { KIND_ALLOCATES = 1, KIND_ZEROED = 16 };
    static const uint64_t SIZE_IS_FIRST_ARGUMENT = 0xffffffff;
    Value function = LLVMGetNamedFunction(g->module, name);
    if (function) return function;
    function = runtime_declare(g, name, TOUCH_ALLOCATION, LLVMFunctionType(g->ptr, &g->i64, 1, false));
    ir_attribute(g, function, AT_FUNCTION, "allockind", KIND_ALLOCATES | KIND_ZEROED);
    ir_attribute(g, function, AT_FUNCTION, "allocsize", SIZE_IS_FIRST_ARGUMENT);
    ir_string_attribute(g, function, "alloc-family", "qz");
    return function;
}

Value heap_allocate(Codegen *g, uint64_t size) {
    uint64_t granules = size ? (size + QZ_GRANULE - 1) / QZ_GRANULE : 1;
    bool is_inline = granules < QZ_FREE_LISTS && !g->frame->is_lean;
    Value allocator = declare_like_calloc(g, is_inline ? ALLOCATOR : "qz_allocate");
    runtime_settle_stores(g);
    return ir_call(g, allocator, VALUES(ir_i64(g, granules * QZ_GRANULE)));
}

// The accesses of the free list are volatile because LLVM has by now concluded that callers do not touch it.
static void emit_allocator(Codegen *g, Value size) {
    Value granules = ir_binary(g, LLVMUDiv, size, ir_i64(g, QZ_GRANULE));
    Value list = ir_element(g, g->ptr, STATE_FIELD(g, free_lists), granules);
    Value object = ir_load(g, g->ptr, list, NULL);
    LLVMSetVolatile(object, true);

    Join done = {.name = "allocated", .type = g->ptr};
    Block empty = ir_fork(g, LLVMBuildIsNotNull(g->builder, object, ""), ODDS_LIKELY);
    LLVMSetVolatile(ir_store(g, ir_load(g, g->ptr, object, NULL), list, NULL), true);
    ir_store(g, ir_null(g), object, NULL);
    join_add(g, &done, object);
    ir_enter(g, empty);
    join_add(g, &done, runtime_call_rarely(g, "qz_refill", TOUCH_ANYTHING, NULL, g->ptr, VALUES(granules)));
    ir_return(g, join_finish(g, &done));
}

bool heap_define_allocator(Codegen *g) {
    Value declaration = LLVMGetNamedFunction(g->module, ALLOCATOR);
    if (!declaration) return false;
    Value allocator = ir_function(g, ALLOCATOR ".inline", LLVMGlobalGetValueType(declaration));
    ir_attribute(g, allocator, AT_FUNCTION, "alwaysinline", 0);
    Frame frame;
    frame_begin(g, &frame, allocator);
    emit_allocator(g, LLVMGetParam(allocator, 0));
    frame_end(g);
    LLVMReplaceAllUsesWith(declaration, allocator);
    LLVMDeleteFunction(declaration);
    return true;
}
