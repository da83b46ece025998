#include "core/passes/census.h"

uint32_t census_number(Census *census, const Type *type) {
    uintptr_t key = (uintptr_t)type;
    TableEntry *entry = table_entry(census->arena, &census->numbers, KEY_OF(key));
    if (!entry->value) {
        entry->value = arena_copy(census->arena, &census->all.count, sizeof census->all.count);
        VEC_PUSH(census->arena, &census->all, (Type *)type);
    }
    return *(uint32_t *)entry->value;
}

void census_add_edge(Census *census, Edges *edges, const Type *type) {
    if (type_is_compound(type)) VEC_PUSH(census->arena, edges, census_number(census, type));
}

void census_add_field_edges(Census *census, Edges *edges, const Type *type) {
    VEC_EACH (i, type->fields) census_add_edge(census, edges, type->fields.items[i].type);
}

static void note_type(Census *census, const Type *type) {
    if (type_is_compound(type)) census_number(census, type);
}

static void note_node(void *census, Node *node) {
    note_type(census, node->type);
    if (node->kind == NODE_LET) note_type(census, node->variable->type);
}

Census census_take(Program *program) {
    Census census = {.arena = program->arena};
    walk_program(program, note_node, &census);
    VEC_EACH (i, program->globals) note_type(&census, program->globals.items[i]->type);
    VEC_EACH (i, program->host_types) note_type(&census, program->host_types.items[i]);
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        note_type(&census, function->result);
        VEC_EACH (j, function->parameters) note_type(&census, function->parameters.items[j]->type);
    }
    VEC_EACH (i, census.all) {
        const Type *type = census.all.items[i];
        note_type(&census, type->element);
        note_type(&census, type->key);
        VEC_EACH (j, type->fields) note_type(&census, type->fields.items[j].type);
    }
    return census;
}
