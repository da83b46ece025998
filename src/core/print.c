// Prints the core tree as nested lists: `(kind:type detail operands...)`. A variable or function is its name and id,
// and the type of a statement is left out.

#include "core/passes.h"
#include "core/walk.h"
#include "runtime/errors/terminal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Indentation stops growing at some depth, or a long chain would print in quadratic space.
enum { NODES_ON_A_LINE = 8, DEEPEST_INDENT = 40 };

static void print_name(Buffer *out, const char *name, const char *stand_in, uint32_t id) {
    buffer_format(out, "%s.%u", name ? name : stand_in, id);
}

static void print_variable(Buffer *out, const Variable *variable) {
    print_name(out, variable->name, "t", variable->id);
}

static void print_function_name(Buffer *out, const Function *function) {
    print_name(out, function->name, function->is_top_level ? "top" : "fn", function->id);
}

static void print_lower_case(Buffer *out, const char *word) {
    for (; *word; word++) buffer_add_byte(out, qz_ascii_lower(*word));
}

static void print_string(Buffer *out, Text text) {
    buffer_add_byte(out, '"');
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.bytes[i];
        if (byte == '"' || byte == '\\')
            buffer_format(out, "\\%c", byte);
        else if (byte == '\n')
            buffer_format(out, "\\n");
        else if ((unsigned char)byte < ' ' || byte == '\x7f')
            buffer_format(out, "\\x%02x", (unsigned)byte);
        else
            buffer_add_byte(out, byte);
    }
    buffer_add_byte(out, '"');
}

static void print_float(Buffer *out, double value) {
    const char *digits = text_format(out->arena, "%.15g", value);
    if (strtod(digits, NULL) != value) digits = text_format(out->arena, "%.17g", value);
    buffer_format(out, "%s%s", digits, strpbrk(digits, ".en") ? "" : ".0");
}

// Prints a node that needs no brackets, if this is one.
static bool print_atom(Buffer *out, const Node *node) {
    if (node->kind == NODE_INTEGER && node->type == &type_bool)
        buffer_format(out, "%s", node->integer ? "true" : "false");
    else if (node->kind == NODE_INTEGER)
        buffer_format(out, "%" PRId64 "%s", node->integer, node->type == &type_int32 ? "i32" : "");
    else if (node->kind == NODE_FLOAT)
        print_float(out, node->real);
    else if (node->kind == NODE_STRING)
        print_string(out, node->string);
    else if (node->kind == NODE_GET)
        print_variable(out, node->variable);
    else
        return false;
    return true;
}

static void print_flag(Buffer *out, bool is_on, const char *word) {
    if (is_on) buffer_format(out, " %s", word);
}

static void print_declaration(Buffer *out, const Variable *variable) {
    print_variable(out, variable);
    buffer_format(out, ":%s%s", variable->storage == STORAGE_REFERENCE ? "&" : "",
                  type_name(out->arena, variable->type));
}

// What a node holds besides its operands, its variable and its function.
static void print_detail(Buffer *out, const Node *node) {
    switch (node->kind) {
    case NODE_RECORD:
        for (uint32_t i = 0; i < node->count; i++) {
            buffer_add_byte(out, ' ');
            print_string(out, node->keys[i]);
            buffer_add_byte(out, ':');
        }
        break;
    case NODE_BUILTIN: buffer_format(out, " %s", builtin_info(node->builtin.id)->name); break;
    case NODE_SWITCH:
        VEC_EACH (i, node->cases)
            buffer_format(out, " %" PRId64 "->%u", node->cases.items[i].value, node->cases.items[i].arm);
        break;
    case NODE_VARIANT_FIELD: buffer_format(out, " #%u.%u", node->part.variant, node->part.field); break;
    case NODE_VARIANT:
    case NODE_FIELD:
    case NODE_SET_FIELD: buffer_format(out, " #%u", node->index); break;
    case NODE_CAPTURE: buffer_format(out, " #%u", node->capture.index); break;
    case NODE_LABEL:
    case NODE_EXIT: buffer_format(out, " @%u", node->label->id); break;
    case NODE_FAIL:
        buffer_format(out, " #%u", (unsigned)node->failure.fault);
        if (node->failure.text) buffer_format(out, " `%s`", node->failure.text);
        break;
    case NODE_IS:
    case NODE_SAMPLE: buffer_format(out, " %s", type_name(out->arena, node->tested)); break;
    case NODE_DISPATCH: buffer_format(out, " `%s`", node->dispatch->spelling); break;
    case NODE_CLOSURE: print_flag(out, node->closure.has_identity, "unique"); break;
    case NODE_CALL:
    case NODE_CALL_VALUE:
    case NODE_APPLY:
    case NODE_CALL_CLOSURE:
    case NODE_CALL_BUILTIN:
        print_flag(out, node->call.is_tail, "tail");
        print_flag(out, node->call.is_spread, "spread");
        print_flag(out, node->call.checks_stack, "checked");
        break;
    default: break;
    }
}

static void print_head(Buffer *out, const Node *node) {
    print_lower_case(out, node->kind == NODE_OP ? op_info(node->op)->name : node_kind_name(node->kind));
    if (node->type != &type_void && node->type != &type_never)
        buffer_format(out, ":%s", type_name(out->arena, node->type));
    if (node_variable(node)) {
        buffer_add_byte(out, ' ');
        (node->kind == NODE_LET ? print_declaration : print_variable)(out, node->variable);
    } else if (node_function(node)) {
        buffer_add_byte(out, ' ');
        print_function_name(out, node_function(node));
    }
    print_detail(out, node);
}

static void start_line(Buffer *out, uint32_t depth) {
    buffer_format(out, "\n%*s", 2 * (int)(depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "");
}

static void print_node(Buffer *out, const Node *node, uint32_t depth) {
    if (print_atom(out, node)) return;
    bool is_tall = node_is_larger(node, NODES_ON_A_LINE) || (node->kind == NODE_BLOCK && node->count > 1);
    buffer_add_byte(out, '(');
    print_head(out, node);
    for (uint32_t i = 0; i < node->count; i++) {
        if (is_tall)
            start_line(out, depth + 1);
        else
            buffer_add_byte(out, ' ');
        print_node(out, node->operands[i], depth + 1);
    }
    buffer_add_byte(out, ')');
}

static void print_attributes(Buffer *out, const Program *program, const Function *function) {
    print_flag(out, function == program->initialise, "initialise");
    print_flag(out, function == program->main, "main");
    print_flag(out, function->linkage == LINKAGE_EXPORT, "export");
    print_flag(out, function->linkage == LINKAGE_CALLBACK, "callback");
    print_flag(out, function->linkage == LINKAGE_EXTERN, "extern");
    print_flag(out, function->linkage == LINKAGE_HOST, "host");
    print_flag(out, function->convention == CONVENTION_TAIL, "tail");
    print_flag(out, function->convention == CONVENTION_DYNAMIC, "dynamic");
    print_flag(out, function->is_glue, "glue");
    print_flag(out, function->stays_apart, "apart");
    print_flag(out, function->is_cold, "cold");
    if (function->parent) {
        buffer_format(out, " in ");
        print_function_name(out, function->parent);
    }
}

static void print_function(Buffer *out, const Program *program, const Function *function) {
    buffer_format(out, "%sfunction ", out->size ? "\n" : "");
    print_function_name(out, function);
    buffer_add_byte(out, '(');
    VEC_EACH (i, function->parameters) {
        if (i) buffer_format(out, ", ");
        print_declaration(out, function->parameters.items[i]);
    }
    buffer_format(out, "):%s", type_name(out->arena, function->result));
    print_attributes(out, program, function);
    if (function->body) {
        start_line(out, 1);
        print_node(out, function->body, 1);
    }
    buffer_add_byte(out, '\n');
}

Text core_print(const Program *program) {
    Buffer out = {.arena = program->arena};
    VEC_EACH (i, program->globals) {
        const Variable *global = program->globals.items[i];
        buffer_format(&out, "%s ", global->storage == STORAGE_PERSISTENT ? "persistent" : "global");
        print_declaration(&out, global);
        buffer_add_byte(&out, '\n');
    }
    VEC_EACH (i, program->functions) print_function(&out, program, program->functions.items[i]);
    return buffer_text(&out);
}
