// Finds the calls through a value that can reach only one function, and makes them plain calls of it.
//
// Function values are followed through variables, parameters, results, fields and captures. One that comes from
// anywhere else, as from a host, may be any function of its type, of which there is often just one.
#include "core/passes/steps.h"

// Somewhere that function values are kept, and what it may hold: nothing, one function, or several.
typedef struct Holder Holder;
struct Holder {
    Function *entry;
    bool has_several;
    bool is_called_blindly; // Of a type's holder: something still calls such a value without knowing its function.
    VEC(Holder *) sinks;
};

typedef struct {
    Program *program;
    Table holders;
    Function *function;
} Flow;

// The subject is a variable, a struct or tuple with a field, an entry with a capture, or a function type.
static Holder *holder_of(Flow *flow, const void *subject, uintptr_t part) {
    uintptr_t key[] = {(uintptr_t)subject, part};
    TableEntry *entry = table_entry(flow->program->arena, &flow->holders, KEY_OF(key));
    if (!entry->value) entry->value = ARENA_NEW(flow->program->arena, Holder);
    return entry->value;
}

static const uintptr_t WHOLE = UINTPTR_MAX; // The part of a subject that has no parts. For a function, its result.

static bool is_function(const Type *type) {
    return type->kind == TYPE_FUNCTION;
}

static bool widen(Holder *holder, const Holder *with) {
    if (holder->has_several || !with->entry || (holder->entry == with->entry && !with->has_several)) return false;
    holder->has_several = holder->entry || with->has_several;
    holder->entry = with->entry;
    return true;
}

// A holder widens at most twice, so this takes linear time in all.
static void pour(Flow *flow, const Holder *from, Holder *to) {
    VEC(const Holder *) widened = {0};
    if (widen(to, from)) VEC_PUSH(flow->program->arena, &widened, to);
    VEC_EACH (i, widened) {
        const Holder *source = widened.items[i];
        VEC_EACH (j, source->sinks)
            if (widen(source->sinks.items[j], source)) VEC_PUSH(flow->program->arena, &widened, source->sinks.items[j]);
    }
}

static void connect(Flow *flow, Holder *from, Holder *to) {
    VEC_PUSH(flow->program->arena, &from->sinks, to);
    pour(flow, from, to);
}

// Where a node of a function type takes its value from.
static Holder *source_of(Flow *flow, const Node *node) {
    if (node->kind == NODE_GET) return holder_of(flow, node->variable, WHOLE);
    if (node->kind == NODE_FIELD) return holder_of(flow, node->operands[0]->type, node->index);
    if (node->kind == NODE_CAPTURE) return holder_of(flow, flow->function, node->capture.index);
    if (node->kind == NODE_CALL && node->call.function->body) return holder_of(flow, node->call.function, WHOLE);
    if (node->kind == NODE_BLOCK && is_function(node->operands[node->count - 1]->type))
        return source_of(flow, node->operands[node->count - 1]);
    if (node->kind != NODE_CLOSURE) return holder_of(flow, node->type, WHOLE);
    Holder *made = ARENA_NEW(flow->program->arena, Holder);
    made->entry = node->closure.entry;
    return made;
}

// Where a node keeps its operand; NULL if that is not followed.
static Holder *destination_of(Flow *flow, const Node *node, uint32_t index) {
    switch (node->kind) {
    case NODE_LET:
    case NODE_SET: return holder_of(flow, node->variable, WHOLE);
    case NODE_STRUCT: return holder_of(flow, node->type, index);
    case NODE_SET_FIELD: return holder_of(flow, node->operands[0]->type, node->index);
    case NODE_CLOSURE: return holder_of(flow, node->closure.entry, index);
    case NODE_RETURN: return holder_of(flow, flow->function, WHOLE);
    case NODE_CALL:
        return node->call.function->body ? holder_of(flow, node->call.function->parameters.items[index], WHOLE) : NULL;
    default: return NULL;
    }
}

// The subject and part are as for holder_of, and hold values of `type`.
static void may_hold_any(Flow *flow, const Type *type, const void *subject, uintptr_t part) {
    if (is_function(type)) connect(flow, holder_of(flow, type, WHOLE), holder_of(flow, subject, part));
}

static void may_take_any(Flow *flow, const Function *function) {
    VEC_EACH (i, function->parameters)
        may_hold_any(flow, function->parameters.items[i]->type, function->parameters.items[i], WHOLE);
}

// A host may hand back any function value that it has been given: as an argument, or in a field.
static void follow_host(Flow *flow) {
    const Program *program = flow->program;
    VEC_EACH (i, program->named_functions) may_take_any(flow, program->named_functions.items[i]);
    VEC_EACH (i, program->host_types) {
        const Type *type = program->host_types.items[i];
        if (type->kind != TYPE_STRUCT && type->kind != TYPE_TUPLE) continue;
        VEC_EACH (j, type->fields) may_hold_any(flow, type->fields.items[j].type, type, j);
    }
}

static void follow(void *context, Node *node) {
    Flow *flow = context;
    for (uint32_t i = 0; i < node->count; i++) {
        Holder *to = is_function(node->operands[i]->type) ? destination_of(flow, node, i) : NULL;
        if (to) connect(flow, source_of(flow, node->operands[i]), to);
    }
    if (node->kind == NODE_ADDRESS) may_hold_any(flow, node->type, node->variable, WHOLE);
    if (node->kind != NODE_CLOSURE || !is_function(node->type)) return;
    pour(flow, source_of(flow, node), holder_of(flow, node->type, WHOLE));
    may_take_any(flow, node->closure.entry);
}

static void follow_function(Flow *flow, const Function *function) {
    walk_tree(function->body, follow, flow);
    if (is_function(function->body->type))
        connect(flow, source_of(flow, function->body), holder_of(flow, function, WHOLE));
}

static void make_direct(void *context, Node *node) {
    Flow *flow = context;
    if (!node_calls_value(node)) return;
    const Node *callee = node->operands[node_is_op(node, OP_LIST_SORT_BY) ? 1 : 0];
    if (!is_function(callee->type)) return;
    const Holder *holder = source_of(flow, callee);
    if (node->kind == NODE_CALL_VALUE && holder->entry && !holder->has_several) {
        node->kind = NODE_CALL;
        node->call.function = holder->entry;
    } else {
        holder_of(flow, callee->type, WHOLE)->is_called_blindly = true;
    }
}

// Once no value names a function, later passes know all its calls, and may change how it takes its arguments.
static void drop_entry(void *flow, Node *node) {
    if (node->kind == NODE_CLOSURE && is_function(node->type) && !holder_of(flow, node->type, WHOLE)->is_called_blindly)
        node->closure.entry = NULL;
}

void pass_make_calls_direct(Program *program) {
    Flow flow = {.program = program};
    follow_host(&flow);
    VEC_EACH (i, program->functions) {
        flow.function = program->functions.items[i];
        if (flow.function->body) follow_function(&flow, flow.function);
    }
    walk_functions(program, &flow.function, make_direct, &flow);
    walk_program(program, drop_entry, &flow);
}
