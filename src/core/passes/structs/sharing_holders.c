// Which holder each value of the type comes from, and goes to.
#include "core/passes/structs/sharing.h"

static Holder *holder_of(Sharing *sharing, const Type **type) {
    Arena *arena = sharing->program->arena;
    uintptr_t key = (uintptr_t)type;
    TableEntry *entry = table_entry(arena, &sharing->by_subject, KEY_OF(key));
    if (!entry->value) {
        Holder *holder = entry->value = ARENA_NEW(arena, Holder);
        holder->type = type;
        VEC_PUSH(arena, &sharing->holders, holder);
    }
    return entry->value;
}

Holder *sharing_of_variable(Sharing *sharing, Variable *variable) {
    bool is_plain = variable->storage == STORAGE_LOCAL || variable->storage == STORAGE_GLOBAL;
    if (!is_plain || sharing->is_addressed[variable->id]) return &sharing->opaque;
    Holder *holder = holder_of(sharing, &variable->type);
    holder->is_local = variable->storage == STORAGE_LOCAL;
    return holder;
}

Holder *sharing_of_result(Sharing *sharing, const Function *function) {
    if (sharing->is_opaque[function->id]) return &sharing->opaque;
    Holder *holder = holder_of(sharing, (const Type **)&function->result);
    holder->is_result = true;
    return holder;
}

// What lies in place already can take no write.
static Holder *of_field(Sharing *sharing, const Type *owner, uint32_t index) {
    if (owner->kind != TYPE_STRUCT || owner->is_in_place) return &sharing->opaque;
    return holder_of(sharing, &owner->fields.items[index].type);
}

Holder *sharing_of_items(Sharing *sharing) {
    if (!sharing->items) {
        sharing->items = ARENA_NEW(sharing->program->arena, Holder);
        VEC_PUSH(sharing->program->arena, &sharing->holders, sharing->items);
    }
    return sharing->items;
}

bool sharing_passes_on(const Node *node) {
    NodeKind kind = node->kind;
    return kind == NODE_BLOCK || kind == NODE_IF || kind == NODE_SWITCH || kind == NODE_LABEL;
}

static Holder *destination_in_op(Sharing *sharing, Op op) {
    if (op == OP_LIST_SET || op == OP_LIST_PUSH || op == OP_LIST_INSERT || op == OP_LIST_REPEAT)
        return sharing_of_items(sharing);
    return op == OP_PRINT || op == OP_EPRINTLN || op == OP_STR ? &sharing->reader : &sharing->opaque;
}

Holder *sharing_destination(Sharing *sharing, const Function *function, const Node *node, uint32_t index, Holder *to) {
    if (node->kind == NODE_LABEL) sharing->labels[node->label->id] = to ? to : &sharing->reader;
    if (node->operands[index]->type != sharing->type) return NULL;
    if (sharing_passes_on(node)) {
        bool is_value = to && (node->kind != NODE_BLOCK || index + 1 == node->count);
        return is_value ? to : &sharing->reader;
    }
    switch (node->kind) {
    case NODE_EXIT: return sharing->labels[node->label->id];
    case NODE_RETURN: return sharing_of_result(sharing, function);
    case NODE_LET:
    case NODE_SET: return sharing_of_variable(sharing, node->variable);
    case NODE_LOOP:
    case NODE_FIELD: return &sharing->reader;
    case NODE_SET_FIELD: return index ? of_field(sharing, node->operands[0]->type, node->index) : &sharing->reader;
    case NODE_STRUCT: return of_field(sharing, node->type, index);
    case NODE_LIST: return sharing_of_items(sharing);
    case NODE_OP: return destination_in_op(sharing, node->op);
    case NODE_CALL:
        if (sharing->is_opaque[node->call.function->id]) return &sharing->opaque;
        return sharing_of_variable(sharing, node->call.function->parameters.items[index]);
    default: return &sharing->opaque;
    }
}

Holder *sharing_destination_of_body(Sharing *sharing, const Function *function) {
    if (function->body->type != sharing->type) return NULL;
    return function->result == sharing->type ? sharing_of_result(sharing, function) : &sharing->reader;
}

Holder *sharing_source(Sharing *sharing, const Node *node) {
    if (sharing_passes_on(node) || node->kind == NODE_STRUCT || node->kind == NODE_NIL) return NULL;
    if (node->kind == NODE_GET) return sharing_of_variable(sharing, node->variable);
    if (node->kind == NODE_FIELD) return of_field(sharing, node->operands[0]->type, node->index);
    if (node->kind == NODE_CALL) return sharing_of_result(sharing, node->call.function);
    return node_is_op(node, OP_LIST_AT) ? sharing_of_items(sharing) : &sharing->opaque;
}
