#include "codegen/heap.h"

#include "codegen/runtime.h"
#include "codegen/sites.h"

#define ALLOCATOR "qz.allocate"

// LLVM knows it as giving as many zeroed bytes as its first argument says.
static Value declare_like_calloc(Codegen *g, const char *symbol, Values arguments) {
    enum { KIND_ALLOCATES = 1, KIND_ZEROED = 16 };
    static const uint64_t SIZE_IS_FIRST_ARGUMENT = 0xffffffff;
    Value function = LLVMGetNamedFunction(g->module, symbol);
    if (function) return function;
    function = runtime_declare_as(g, "qz_allocate_at", symbol, ir_signature(g, g->ptr, arguments));
    ir_attribute(g, function, AT_FUNCTION, "allockind", KIND_ALLOCATES | KIND_ZEROED);
    ir_attribute(g, function, AT_FUNCTION, "allocsize", SIZE_IS_FIRST_ARGUMENT);
    ir_string_attribute(g, function, "alloc-family", "qz");
    return function;
}

// The site is an argument, so that it goes if LLVM removes the allocation.
Value heap_allocate(Codegen *g, uint64_t size) {
    uint64_t granules = size ? (size + QZ_GRANULE - 1) / QZ_GRANULE : 1;
    bool is_inline = granules < QZ_FREE_LISTS && !g->frame->is_lean;
    Values arguments = VALUES(ir_i64(g, granules * QZ_GRANULE), site_here(g));
    runtime_settle_stores(g);
    return ir_call(g, declare_like_calloc(g, is_inline ? ALLOCATOR : "qz_allocate_at", arguments), arguments);
}

// The accesses of the free list are volatile because LLVM has by now concluded that callers do not touch it.
static void emit_allocator(Codegen *g, Value size, Value site) {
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
    runtime_note_site(g, site);
    join_add(g, &done, runtime_call_rarely(g, "qz_refill", g->ptr, VALUES(granules)));
    ir_return(g, join_finish(g, &done));
}

bool heap_define_allocator(Codegen *g) {
    Value declaration = LLVMGetNamedFunction(g->module, ALLOCATOR);
    if (!declaration) return false;
    Value allocator = ir_function(g, ALLOCATOR ".inline", LLVMGlobalGetValueType(declaration));
    ir_attribute(g, allocator, AT_FUNCTION, "alwaysinline", 0);
    Frame frame;
    frame_begin(g, &frame, allocator);
    emit_allocator(g, LLVMGetParam(allocator, 0), LLVMGetParam(allocator, 1));
    frame_end(g);
    LLVMReplaceAllUsesWith(declaration, allocator);
    LLVMDeleteFunction(declaration);
    return true;
}
