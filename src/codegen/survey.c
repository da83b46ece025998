#include "codegen/survey.h"

#include "codegen/values/dynamic_records.h"
#include "runtime/text/bytes.h"

// Whether the node may give text that is not ASCII, even if all the text that it is given is.
static bool brings_wide_text(const Node *node) {
    if (node->kind == NODE_STRING) return !qz_bytes_are_ascii(node->string.bytes, node->string.size);
    if (node->kind == NODE_CALL) return !node->call.function->body; // It is C's, or a host's.
    if (node->kind == NODE_BUILTIN) return node->builtin.id == BUILTIN_HOST;
    if (node->kind != NODE_OP) return false;
    if (node->op == OP_STR) { // Names of structs, fields, keys and parameters may be printed.
        const Type *type = node->operands[0]->type;
        return type != &type_int && type != &type_float && type != &type_bool && type != &type_string;
    }
    return op_info(node->op)->makes_new_text;
}

static void survey_self_call(Codegen *g, const Function *function, const Node *call, bool in_loop) {
    FunctionInfo *info = &g->functions[function->id];
    info->may_iterate |= !call->call.is_tail && !in_loop;
    info->self_calls += !call->call.is_tail;
    if (!call->call.is_tail || info->restarts) return;
    info->restarts = true;
    VEC_EACH (i, function->parameters) g->variables[function->parameters.items[i]->id].in_memory = true;
}

static void survey_node(Codegen *g, const Function *function, const Node *node, bool in_loop) {
    NodeKind kind = node->kind;
    if (kind == NODE_SET || kind == NODE_ADDRESS) g->variables[node->variable->id].in_memory = true;
    if (kind == NODE_SET && node->variable->is_table) g->variables[node->variable->id].table = node->operands[0];
    g->has_wide_text = g->has_wide_text || brings_wide_text(node);
    if (kind == NODE_RECORD) record_shape(g, node);
    if (kind == NODE_CLOSURE && node->closure.entry) g->functions[node->closure.entry->id].is_entry = true;
    if (kind == NODE_CALL && node->call.function == function) survey_self_call(g, function, node, in_loop);
    in_loop = kind == NODE_LOOP || (in_loop && kind != NODE_RETURN);
    for (uint32_t i = 0; i < node->count; i++) survey_node(g, function, node->operands[i], in_loop);
}

void survey_for_codegen(Codegen *g) {
    const Program *program = g->program;
    g->has_wide_text = g->options.shared_state || g->options.host_entries;
    g->may_be_reentered = g->options.shared_state; // Another entry may have given C a callback.
    g->functions[program->initialise->id].is_entry = true;
    if (program->main) g->functions[program->main->id].is_entry = true;
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        g->may_be_reentered |= function_is_called_by_c(function);
        g->has_wide_text |= function->linkage == LINKAGE_EXPORT;
        if (function->body) survey_node(g, function, function->body, false);
    }
}
