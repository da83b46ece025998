// Printing shows `...` where a value is inside itself, and so can tell a struct from a copy of it.
#include "core/passes/census.h"
#include "core/passes/steps.h"

typedef struct {
    Census census;
    bool *is_shown; // By number.
    Edges shown;
} Printing;

static void add_shown(Printing *printing, uint32_t number) {
    if (!printing->is_shown[number]) VEC_PUSH(printing->census.arena, &printing->shown, number);
    printing->is_shown[number] = true;
}

static bool shows_operands(Op op) {
    return op == OP_PRINT || op == OP_EPRINTLN || op == OP_PRINTF || op == OP_STR || op == OP_FAIL_COMPARISON;
}

static void note_printing(void *context, Node *node) {
    Printing *printing = context;
    if (node->kind != NODE_OP || !shows_operands(node->op)) return;
    for (uint32_t i = 0; i < node->count; i++) {
        const Type *type = node->operands[i]->type;
        if (type_is_compound(type)) add_shown(printing, census_number(&printing->census, type));
    }
}

static Edges printed_parts(Census *census, const Type *type) {
    Edges parts = {0};
    if (type->kind == TYPE_FUNCTION) return parts;
    census_add_edge(census, &parts, type->element);
    census_add_field_edges(census, &parts, type);
    return parts;
}

void pass_find_shown_cycles(Program *program, PassOptions options) {
    Printing printing = {.census = census_take(program)};
    uint32_t count = printing.census.all.count;
    printing.is_shown = ARENA_ARRAY(program->arena, bool, count);
    for (uint32_t i = 0; options.is_open && i < count; i++) add_shown(&printing, i);
    walk_program(program, note_printing, &printing);

    Edges *edges = ARENA_ARRAY(program->arena, Edges, count);
    VEC_EACH (i, printing.shown) {
        uint32_t number = printing.shown.items[i];
        edges[number] = printed_parts(&printing.census, printing.census.all.items[number]);
        VEC_EACH (j, edges[number]) add_shown(&printing, edges[number].items[j]);
    }
    const bool *holds_itself = graph_components(program->arena, edges, count).is_on_cycle;
    for (uint32_t i = 0; i < count; i++) printing.census.all.items[i]->is_shown_in_itself |= holds_itself[i];
}
