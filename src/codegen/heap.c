#include "codegen/heap.h"

#include "codegen/optimiser/finished.h"
#include "codegen/runtime.h"
#include "codegen/sites.h"

#define FAMILY "alloc-family"

// By whether the object is scanned.
static const char *const FUNCTIONS[] = {"qz_allocate_bytes_at", "qz_allocate_at"};
static const char *const INLINED[] = {"qz.allocate_bytes", "qz.allocate"};

// LLVM knows it as giving as many bytes as its first argument says.
static Value declare_allocator(Codegen *g, const char *symbol, bool is_scanned, Values arguments) {
    enum { KIND_ALLOCATES = 1, KIND_UNINITIALISED = 8, KIND_ZEROED = 16 };
    static const uint64_t SIZE_IS_FIRST_ARGUMENT = 0xffffffff;
    Value function = LLVMGetNamedFunction(g->module, symbol);
    if (function) return function;
    function = runtime_declare_as(g, FUNCTIONS[is_scanned], symbol, ir_signature(g, g->ptr, arguments));
    ir_attribute(g, function, AT_FUNCTION, "allockind",
                 KIND_ALLOCATES | (is_scanned ? KIND_ZEROED : KIND_UNINITIALISED));
    ir_attribute(g, function, AT_FUNCTION, "allocsize", SIZE_IS_FIRST_ARGUMENT);
    ir_string_attribute(g, function, FAMILY, "qz");
    return function;
}

// The site is an argument, so that it goes if LLVM removes the allocation.
Value heap_allocate(Codegen *g, uint64_t size, bool has_pointers) {
    bool is_small = size <= QZ_LARGEST_INLINE;
    const char *symbol = (is_small && !g->frame->is_lean ? INLINED : FUNCTIONS)[has_pointers];
    Values arguments = VALUES(ir_i64(g, is_small ? (uint64_t)qz_inline_class(size) * QZ_GRANULE : size), site_here(g));
    runtime_settle_stores(g);
    return ir_call(g, declare_allocator(g, symbol, has_pointers, arguments), arguments);
}

bool heap_is_allocation(Value value) {
    Value callee = LLVMIsACallInst(value) ? LLVMIsAFunction(LLVMGetCalledValue(value)) : NULL;
    return callee && finished_has_attribute(callee, FAMILY);
}

static Value load_volatile(Codegen *g, Value address) {
    Value value = ir_load(g, g->ptr, address, NULL);
    LLVMSetVolatile(value, true);
    return value;
}

// The accesses of the cursor are volatile because LLVM has by now concluded that callers do not touch it.
static void emit_allocator(Codegen *g, bool is_scanned, Value size, Value site) {
    Value size_class = ir_binary(g, LLVMUDiv, size, ir_i64(g, QZ_GRANULE));
    Value cursors = ir_offset(g, STATE_FIELD(g, cursors), is_scanned * sizeof(QzCursor[QZ_SIZE_CLASSES]));
    Value cursor = ir_element(g, LLVMArrayType2(g->i8, sizeof(QzCursor)), cursors, size_class);
    Value object = load_volatile(g, cursor);
    Value end = load_volatile(g, ir_offset(g, cursor, offsetof(QzCursor, end)));

    Join done = {.name = "allocated", .type = g->ptr};
    Block used_up = ir_fork(g, ir_compare(g, LLVMIntNE, object, end), ODDS_LIKELY);
    LLVMSetVolatile(ir_store(g, ir_element(g, g->i8, object, size), cursor, NULL), true);
    join_add(g, &done, object);
    ir_enter(g, used_up);
    runtime_note_site(g, site);
    Values arguments = VALUES(ir_narrow(g, size_class), ir_i32(g, is_scanned));
    join_add(g, &done, runtime_call_rarely(g, "qz_refill", g->ptr, arguments));
    ir_return(g, join_finish(g, &done));
}

static bool define_allocator(Codegen *g, bool is_scanned) {
    Value declaration = LLVMGetNamedFunction(g->module, INLINED[is_scanned]);
    if (!declaration) return false;
    Value allocator = ir_function(g, "qz.allocator", LLVMGlobalGetValueType(declaration));
    ir_attribute(g, allocator, AT_FUNCTION, "alwaysinline", 0);
    Frame frame;
    frame_begin(g, &frame, allocator);
    emit_allocator(g, is_scanned, LLVMGetParam(allocator, 0), LLVMGetParam(allocator, 1));
    frame_end(g);
    LLVMReplaceAllUsesWith(declaration, allocator);
    LLVMDeleteFunction(declaration);
    return true;
}

bool heap_define_allocators(Codegen *g) {
    bool has_plain = define_allocator(g, false);
    return define_allocator(g, true) || has_plain;
}
