#include "codegen/functions.h"

#include "codegen/c/externs.h"
#include "codegen/c/host.h"
#include "codegen/convention.h"
#include "codegen/debug/debug.h"
#include "codegen/emit.h"
#include "codegen/failure.h"
#include "codegen/layout.h"
#include "codegen/sites.h"
#include "codegen/values/closures.h"
#include "codegen/variables.h"
#include "core/walk.h"

#include <ctype.h>
#include <string.h>

// LLVM turns some recursion into a loop, as it does for C, and endless recursion would then never end. So a function
// that calls itself takes the stack's limit as a last parameter, and passes on a higher one: the loop still runs out of
// stack. No other function may have its calls made into a loop.
static bool takes_limit(const Codegen *g, const Function *function) {
    const FunctionInfo *info = &g->functions[function->id];
    return info->may_iterate && !info->is_entry && function->convention == CONVENTION_PLAIN && g->options.level;
}

enum { LIMIT_STEP = 16 }; // No real frame is smaller.

static bool is_reference(const Variable *parameter) {
    return parameter->storage == STORAGE_REFERENCE;
}

static LLVMTypeRef plain_signature(Codegen *g, const Function *function) {
    Values samples = {0};
    VEC_EACH (i, function->parameters) {
        const Variable *parameter = function->parameters.items[i];
        LLVMTypeRef type = is_reference(parameter) ? g->ptr : layout_value(g, parameter->type);
        VEC_PUSH(g->arena, &samples, LLVMConstNull(type));
    }
    if (function->fails_at_caller) VEC_PUSH(g->arena, &samples, ir_null(g));
    if (takes_limit(g, function)) VEC_PUSH(g->arena, &samples, ir_i64(g, 0));
    return ir_signature(g, layout_result(g, function->result), samples);
}

static void describe_plain(Codegen *g, const Function *function, Value llvm) {
    if (function->stays_apart) return; // A piece of a function may be handed a variable that is not set yet.
    layout_describe(g, llvm, LLVMAttributeReturnIndex, function->result);
    VEC_EACH (i, function->parameters) {
        const Variable *parameter = function->parameters.items[i];
        if (!is_reference(parameter)) layout_describe(g, llvm, i + 1, parameter->type);
    }
}

// As `closure.main.quetzal.12.9`, which needs no quotes in an assembler, a debugger or a profiler's list.
static const char *symbol_of_place(Codegen *g, Span span) {
    Position position = sources_position(g->sources, span);
    if (!position.source) return "closure";
    const char *slash = strrchr(position.source->path, '/');
    Buffer file = {.arena = g->arena};
    for (const char *at = slash ? slash + 1 : position.source->path; *at; at++)
        buffer_add_byte(&file, isalnum((unsigned char)*at) || *at == '.' ? *at : '_');
    return text_format(g->arena, "closure.%s.%u.%u", buffer_text(&file).bytes, position.line, position.column);
}

static const char *symbol_of(Codegen *g, const Function *function) {
    if (function->name) return ir_symbol(g->arena, function->name, "fn");
    if (function == g->program->main) return "program.start";
    return function->is_top_level ? "top.level" : symbol_of_place(g, function->span);
}

static Value declare(Codegen *g, const Function *function) {
    bool is_plain = function->convention == CONVENTION_PLAIN;
    LLVMTypeRef signature = is_plain ? plain_signature(g, function) : convention_signature(g, function);
    Value llvm = ir_function(g, symbol_of(g, function), signature);
    if (is_plain)
        describe_plain(g, function, llvm);
    else
        LLVMSetFunctionCallConv(llvm, CONVENTION_TAILCC);
    if (!takes_limit(g, function)) ir_string_attribute(g, llvm, "disable-tail-calls", "true");
    if (function->stays_apart || function->is_cold) ir_attribute(g, llvm, AT_FUNCTION, "noinline", 0);
    if (function->is_cold) ir_attribute(g, llvm, AT_FUNCTION, "optnone", 0);
    return llvm;
}

void function_declare(Codegen *g, const Function *function) {
    g->functions[function->id].llvm = declare(g, function);
    // LLVM must then keep it, even if every call is inlined.
    if (g->options.focus.start && function->span.start == g->options.focus.start && !function->is_glue)
        LLVMSetLinkage(g->functions[function->id].llvm, LLVMExternalLinkage);
}

static Values plain_parameters(Codegen *g, const Function *function) {
    Values values = {0};
    VEC_EACH (i, function->parameters) VEC_PUSH(g->arena, &values, LLVMGetParam(g->frame->llvm, i));
    if (function->fails_at_caller) g->frame->callers_site = LLVMGetParam(g->frame->llvm, values.count);
    if (takes_limit(g, function)) {
        g->frame->stack_limit = LLVMGetLastParam(g->frame->llvm);
        ir_name(g->frame->stack_limit, "stack.limit");
    }
    return values;
}

static void define(Codegen *g, const Function *function, Value llvm, Value twin) {
    const FunctionInfo *info = &g->functions[function->id];
    bool is_plain = function->convention == CONVENTION_PLAIN;
    Join result = {.name = "return", .type = layout_result(g, function->result)};
    Frame frame;
    frame_begin(g, &frame, llvm);
    frame.twin = twin;
    frame.function = function;
    frame.result = &result;
    frame.is_lean |= function->is_cold;
    debug_begin_function(g);

    Values values = is_plain ? plain_parameters(g, function) : convention_parameters(g);
    VEC_EACH (i, values) variable_declare(g, function->parameters.items[i], values.items[i], i + 1);
    debug_locate(g, function->span);
    if (!frame.is_lean && !function->stays_apart)
        VEC_EACH (i, function->parameters) closure_read_code_early(g, function->parameters.items[i]);
    if (info->restarts) {
        frame.restart = ir_block(g, "restart");
        ir_jump(g, frame.restart);
        ir_enter(g, frame.restart);
    }
    emit_into(g, function->body, &result);
    Value value = join_finish(g, &result);
    if (ir_is_reachable(g)) (is_plain ? ir_return : convention_return)(g, value);
    frame_end(g);
}

// Half the calls of a recursion that branches do nothing but reach its base case. LLVM inlines no function into itself,
// so a small one calls a twin, which is inlined and calls the original.
static bool needs_twin(const Codegen *g, const Function *function) {
    enum { MOST_NODES = 90 };
    const FunctionInfo *info = &g->functions[function->id];
    return g->options.level >= 2 && !g->debug && function->convention == CONVENTION_PLAIN && !function->stays_apart &&
           info->self_calls >= 2 && !node_is_larger(function->body, MOST_NODES);
}

void function_define(Codegen *g, const Function *function) {
    Value twin = needs_twin(g, function) ? declare(g, function) : NULL;
    define(g, function, g->functions[function->id].llvm, twin);
    if (!twin) return;
    ir_attribute(g, twin, AT_FUNCTION, "alwaysinline", 0);
    define(g, function, twin, NULL);
}

static Value restart(Codegen *g, const Function *function, Values arguments) {
    VEC_EACH (i, arguments) variable_set(g, function->parameters.items[i], arguments.items[i]);
    ir_jump(g, g->frame->restart);
    return NULL;
}

// Inlining a small function that is handed a closure lets LLVM see which one it calls, and inline that too.
static bool is_worth_specialising(const Codegen *g, const Node *call) {
    enum { MOST_NODES = 150 };
    const Function *callee = call->call.function;
    bool takes_closure = false;
    for (uint32_t i = 0; i < call->count; i++)
        takes_closure |= call->operands[i]->kind == NODE_CLOSURE && call->operands[i]->type->kind == TYPE_FUNCTION;
    return takes_closure && !g->frame->is_lean && !callee->stays_apart && !node_is_larger(callee->body, MOST_NODES);
}

static Value call_plain(Codegen *g, const Node *call, Values arguments) {
    const Function *callee = call->call.function;
    bool is_self = callee == g->frame->function;
    if (callee->fails_at_caller) VEC_PUSH(g->arena, &arguments, site_at(g, call->span));
    if (takes_limit(g, callee)) {
        Value limit = failure_stack_limit(g);
        VEC_PUSH(g->arena, &arguments,
                 is_self && !g->frame->twin ? LLVMBuildNUWAdd(g->builder, limit, ir_i64(g, LIMIT_STEP), "") : limit);
    }
    Value value = ir_call(g, is_self && g->frame->twin ? g->frame->twin : g->functions[callee->id].llvm, arguments);
    if (takes_limit(g, callee) && !is_self) LLVMSetTailCallKind(value, LLVMTailCallKindNoTail);
    if (is_worth_specialising(g, call)) ir_string_attribute(g, value, INLINE_THRESHOLD, "2000");
    site_note_call(g, value, g->frame->callers_site ? (Span){0} : call->span);
    return layout_result(g, callee->result) ? value : NULL;
}

Value function_emit_call(Codegen *g, const Node *call, Values arguments) {
    const Function *callee = call->call.function;
    if (callee->linkage == LINKAGE_EXTERN) return c_call_extern(g, call, arguments);
    if (callee->linkage == LINKAGE_HOST) return host_emit_call(g, call, arguments);
    if (call->call.is_tail && callee == g->frame->function) return restart(g, callee, arguments);
    if (callee->convention == CONVENTION_PLAIN) return call_plain(g, call, arguments);
    return convention_call(g, g->functions[callee->id].llvm, callee->result, arguments, call);
}

Value function_call_from_glue(Codegen *g, Function *function, Values arguments) {
    VEC_EACH (i, arguments) {
        const Variable *parameter = function->parameters.items[i];
        if (!is_reference(parameter)) continue;
        Value slot = ir_slot(g, layout_memory(g, parameter->type), parameter->name);
        layout_store(g, parameter->type, arguments.items[i], slot, NULL);
        arguments.items[i] = slot;
    }
    return function_emit_call(g, &(Node){.kind = NODE_CALL, .call.function = function}, arguments);
}
