#include "codegen/runtime.h"

#include "codegen/alias.h"
#include "codegen/optimiser/hazards.h"
#include "codegen/sites.h"
#include "codegen/values/views.h"

#include <assert.h>
#include <llvm/Config/llvm-config.h>

enum { HALF_WORD_BITS = 32 };

// The table ---------------------------------------------------------------------------------------------------------

typedef enum {
    TOUCH_NOTHING,
    TOUCH_READS,
    TOUCH_OWN_STATE,
    TOUCH_NEW,
    TOUCH_STRINGS,
    TOUCH_RUNTIME,
    TOUCH_ARRAYS,
    TOUCH_ANYTHING,
} Touch;

typedef enum { ENDING_RETURNS, ENDING_FAILS, ENDING_COLLECTS, ENDING_ENDS } Ending;

typedef struct {
    const char *name;
    Touch touch;
    Ending ending;
} Row;

static const Row ROWS[] = {
#define FUNCTION(name, memory, ending) {#name, TOUCH_##memory, ENDING_##ending},
#include "runtime/calls.def"
#include "runtime/library/calls.def"
#undef FUNCTION
};

static const Row *row_of(Codegen *g, const char *name) {
    if (!g->runtime_rows.count)
        for (size_t i = 0; i < COUNT_OF(ROWS); i++)
            table_entry(g->arena, &g->runtime_rows, text_of(ROWS[i].name))->value = (void *)&ROWS[i];
    const Row *row = table_get(&g->runtime_rows, text_of(name));
    assert(row && "every function that generated code calls has a row in runtime/calls.def");
    return row;
}

// Declarations ------------------------------------------------------------------------------------------------------

// The `memory` attribute has two bits, for reading and writing, for each kind of place. LLVM 19 and 22 both start with
// what arguments point to, and then what the module cannot see; 22 tells more kinds apart after those.
enum { READS_EVERYWHERE = 0x555, TOUCHES_HIDDEN = 0xc, PLACES_IN_LLVM_19 = 0x3f };

static void describe_memory(Codegen *g, Value target, Touch touch) {
    uint64_t reads = LLVM_VERSION_MAJOR > 19 ? READS_EVERYWHERE : READS_EVERYWHERE & PLACES_IN_LLVM_19;
    switch (touch) {
    case TOUCH_NOTHING:
        ir_attribute(g, target, AT_FUNCTION, "memory", 0);
        // LLVM must not work out `pow` and its like by itself: the result has to be the same at every level.
        ir_attribute(g, target, AT_FUNCTION, "nobuiltin", 0);
        break;
    case TOUCH_READS: ir_attribute(g, target, AT_FUNCTION, "memory", reads); break;
    case TOUCH_OWN_STATE: ir_attribute(g, target, AT_FUNCTION, "memory", reads | TOUCHES_HIDDEN); break;
    case TOUCH_NEW:
        ir_attribute(g, target, AT_FUNCTION, "memory", TOUCHES_HIDDEN);
        ir_attribute(g, target, LLVMAttributeReturnIndex, "noalias", 0);
        ir_attribute(g, target, LLVMAttributeReturnIndex, "nonnull", 0);
        ir_attribute(g, target, LLVMAttributeReturnIndex, "align", sizeof(uint64_t));
        break;
    case TOUCH_STRINGS: // Each call has an alias class.
    case TOUCH_RUNTIME:
    case TOUCH_ARRAYS:
    case TOUCH_ANYTHING: break;
    }
}

static void describe_ending(Codegen *g, Value function, Ending ending) {
    if (ending == ENDING_RETURNS) ir_attribute(g, function, AT_FUNCTION, "willreturn", 0);
    if (ending == ENDING_ENDS) ir_attribute(g, function, AT_FUNCTION, "noreturn", 0);
    if (ending != ENDING_COLLECTS) ir_string_attribute(g, function, HAZARDS_LEAF, "");
}

Value runtime_declare_foreign(Codegen *g, const char *symbol, LLVMTypeRef signature) {
    Value function = LLVMGetNamedFunction(g->module, symbol);
    if (function) return function;
    function = LLVMAddFunction(g->module, symbol, signature);
    ir_attribute(g, function, AT_FUNCTION, "nounwind", 0);
    return function;
}

Value runtime_declare_as(Codegen *g, const char *name, const char *symbol, LLVMTypeRef signature) {
    Value function = LLVMGetNamedFunction(g->module, symbol);
    if (function) return function;
    const Row *row = row_of(g, name);
    function = runtime_declare_foreign(g, symbol, signature);
    describe_memory(g, function, row->touch);
    describe_ending(g, function, row->ending);
    return function;
}

Value runtime_declare(Codegen *g, const char *name, LLVMTypeRef signature) {
    return runtime_declare_as(g, name, name, signature);
}

// Before a call -----------------------------------------------------------------------------------------------------

// An empty piece of assembly costs nothing, and LLVM must take its word for what it reads.
void runtime_settle_stores(Codegen *g) {
    if (!g->options.level || !g->options.shared_state) return;
    Value barrier = ir_assembly(g, "", NULL);
    ir_attribute(g, barrier, AT_FUNCTION, "nounwind", 0);
    describe_memory(g, barrier, TOUCH_OWN_STATE);
}

// It is volatile because the call that reads it claims not to.
void runtime_note_site(Codegen *g, Value site) {
    LLVMSetVolatile(ir_store(g, site, STATE_FIELD(g, site), alias_of(g, ALIAS_SITE)), true);
}

static Alias alias_for(Codegen *g, const Row *row) {
    if (row->touch == TOUCH_STRINGS) return alias_of(g, ALIAS_STRING);
    if (row->touch == TOUCH_RUNTIME) return alias_of(g, ALIAS_RUNTIME);
    return row->touch == TOUCH_ARRAYS ? alias_of(g, ALIAS_ARRAY) : NULL;
}

static void prepare(Codegen *g, const Row *row, Alias alias) {
    if (row->ending == ENDING_COLLECTS && g->frame->function) runtime_note_site(g, site_here(g));
    if (row->ending != ENDING_RETURNS && (alias || row->touch == TOUCH_NEW)) runtime_settle_stores(g);
}

// Calls -------------------------------------------------------------------------------------------------------------

static void add_argument(Codegen *g, Values *words, Value argument) {
    LLVMTypeRef type = LLVMTypeOf(argument);
    if (type == g->i1) argument = LLVMBuildZExt(g->builder, argument, g->i32, "");
    if (type == g->view) {
        View view = view_of(g, argument);
        VEC_PUSH(g->arena, words, view.buffer);
        Value high = ir_binary(g, LLVMShl, ir_widen(g, view.count), ir_i64(g, HALF_WORD_BITS));
        argument = ir_binary(g, LLVMOr, high, ir_widen(g, view.start));
    }
    VEC_PUSH(g->arena, words, argument);
}

static Value unpack_view(Codegen *g, Value words) {
    View view = {.buffer = ir_extract(g, words, 0)};
    Value range = ir_extract(g, words, 1);
    view.start = ir_narrow(g, range);
    view.count = ir_narrow(g, ir_binary(g, LLVMLShr, range, ir_i64(g, HALF_WORD_BITS)));
    return view_value(g, view);
}

static Value call(Codegen *g, const char *name, Alias alias, LLVMTypeRef result, Values arguments) {
    Values words = {0};
    VEC_EACH (i, arguments) add_argument(g, &words, arguments.items[i]);
    bool gives_view = result == g->view;
    if (gives_view) result = LLVMStructTypeInContext(g->context, (LLVMTypeRef[]){g->ptr, g->i64}, 2, false);
    LLVMTypeRef signature = ir_signature(g, result, words);
    Value function = runtime_declare(g, name, signature);
    Value value = LLVMBuildCall2(g->builder, signature, function, words.items, words.count, "");
    ir_set_alias(g, value, alias);
    if (!result) return NULL;
    return gives_view ? unpack_view(g, value) : value;
}

Value runtime_call(Codegen *g, const char *name, LLVMTypeRef result, Values arguments) {
    const Row *row = row_of(g, name);
    Alias alias = alias_for(g, row);
    prepare(g, row, alias);
    return call(g, name, alias, result, arguments);
}

Value runtime_call_helper(Codegen *g, const char *name, Value helper, Alias alias, Values arguments) {
    prepare(g, row_of(g, name), alias);
    Value value = ir_call(g, helper, arguments);
    ir_set_alias(g, value, alias);
    return value;
}

void runtime_mark_rare(Codegen *g, Value function) {
    ir_attribute(g, function, AT_FUNCTION, "cold", 0);
    ir_string_attribute(g, function, "call-inline-cost", "5");
}

// It saves the registers itself. In a section of its own it counts as part of the runtime, for lists of calls.
static Value rare_function(Codegen *g, const char *symbol, LLVMTypeRef signature) {
    Value caller = ir_function(g, symbol, signature);
    LLVMSetFunctionCallConv(caller, LLVMPreserveMostCallConv);
    LLVMSetSection(caller, ".text.qz.rare");
    ir_attribute(g, caller, AT_FUNCTION, "noinline", 0);
    runtime_mark_rare(g, caller);
    return caller;
}

static Value define_rare_caller(Codegen *g, const char *symbol, const Row *row, LLVMTypeRef signature) {
    Value caller = rare_function(g, symbol, signature);
    describe_ending(g, caller, row->ending);
    Frame frame;
    frame_begin(g, &frame, caller);
    LLVMTypeRef result = LLVMGetReturnType(signature);
    ir_return(g, call(g, row->name, NULL, result == g->void_type ? NULL : result, ir_parameters(g, caller)));
    frame_end(g);
    return caller;
}

Value runtime_call_rarely_within(Codegen *g, const char *name, Alias alias, LLVMTypeRef result, Values arguments) {
    if (g->frame->is_lean) return runtime_call(g, name, result, arguments);
    const char *symbol = text_format(g->arena, "%s.rare", name);
    Value caller = LLVMGetNamedFunction(g->module, symbol);
    if (!caller) caller = define_rare_caller(g, symbol, row_of(g, name), ir_signature(g, result, arguments));
    Value value = runtime_call_helper(g, name, caller, alias, arguments);
    return result ? value : NULL;
}

Value runtime_call_rarely(Codegen *g, const char *name, LLVMTypeRef result, Values arguments) {
    return runtime_call_rarely_within(g, name, alias_for(g, row_of(g, name)), result, arguments);
}
