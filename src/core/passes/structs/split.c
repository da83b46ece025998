// Gives a small struct type that the program changes a twin that lies in place, and uses the twin for each variable,
// field, list and result where sharing.h finds that nothing could tell. A change then makes a new value, and stores it.
#include "core/passes/steps.h"
#include "core/passes/structs/sharing.h"

enum {
    MOST_WORDS = 8,   // Of a twin,
    MOST_NESTING = 4, // and how deep it may hold other structs.
    MOST_TYPES = 32,  // Each type, and each round for one, takes some walks of the whole program.
    MOST_ROUNDS = 3,
};

// Rewriting ---------------------------------------------------------------------------------------------------------

typedef struct {
    Sharing sharing;
    const Type *twin;
    Function *function;
} Splitter;

static const Type *type_in(const Splitter *splitter, const Holder *holder) {
    return holder->has_values ? splitter->twin : splitter->sharing.type;
}

static Node *copy_of(Program *program, Span span, const Node *original, const Type *type) {
    Nodes fields = {0};
    VEC_EACH (i, type->fields)
        VEC_PUSH(program->arena, &fields, build_field(program, span, node_copy(program, original), i));
    return build_node(program, NODE_STRUCT, span, type, fields);
}

static Node *convert(const Splitter *splitter, Node *value, const Type *type) {
    Program *program = splitter->sharing.program;
    Nodes statements = {0};
    Variable *original = build_temporary(program, splitter->function, &statements, value);
    VEC_PUSH(program->arena, &statements,
             copy_of(program, value->span, build_get(program, value->span, original), type));
    return build_block(program, value->span, statements);
}

// Not every type is the twin yet, so build_op would refuse the LIST_SET.
static Node *store_at(Program *program, const Node *place, Node *value) {
    if (place->kind == NODE_GET) return build_set(program, place->span, place->variable, value);
    Node *owner = node_copy(program, place->operands[0]);
    if (place->kind == NODE_FIELD) return build_set_field(program, place->span, owner, place->index, value);
    Node *index = node_copy(program, place->operands[1]);
    Node *store = build_node(program, NODE_OP, place->span, &type_void, NODES(owner, index, value));
    store->op = OP_LIST_SET;
    return store;
}

static Node *change_value(const Splitter *splitter, const Node *change, const Holder *holder) {
    Program *program = splitter->sharing.program;
    Node *local = change->operands[0];
    Nodes statements = {0};
    Variable *field = build_temporary(program, splitter->function, &statements, change->operands[1]);
    Node *changed = copy_of(program, change->span, local, splitter->twin);
    changed->operands[change->index] = build_get(program, change->span, field);
    VEC_PUSH(program->arena, &statements, store_at(program, local, changed));
    if (holder->place) VEC_PUSH(program->arena, &statements, store_at(program, holder->place, local));
    return build_statements(program, change->span, statements);
}

// A reader takes either type, unless several values meet on their way to it.
static Node *rewrite(Splitter *splitter, Node *node, Holder *to, bool takes_either) {
    Sharing *sharing = &splitter->sharing;
    Holder *from = to ? sharing_source(sharing, node) : NULL;
    bool is_change = node->kind == NODE_SET_FIELD && node->operands[0]->type == sharing->type;
    Holder *changed = is_change ? sharing_source(sharing, node->operands[0]) : NULL;
    for (uint32_t i = 0; i < node->count; i++) {
        Holder *next = sharing_destination(sharing, splitter->function, node, i, to);
        bool is_read = next == &sharing->reader && !sharing_passes_on(node) && node->kind != NODE_EXIT;
        node->operands[i] = rewrite(splitter, node->operands[i], next, is_read);
    }
    if (changed && changed->has_values && node->operands[1]->type != &type_never)
        return change_value(splitter, node, changed);
    if (!to) return node;
    const Type *wanted = type_in(splitter, to);
    node->type = from ? type_in(splitter, from) : wanted;
    return node->type == wanted || takes_either ? node : convert(splitter, node, wanted);
}

// Whether a change has gone that may have stood in the way of a loan, and some holder is left that might gain by that.
static bool is_worth_another_round(const Sharing *sharing) {
    bool lost_change = false, has_references = false;
    VEC_EACH (i, sharing->holders) {
        const Holder *holder = sharing->holders.items[i];
        lost_change |= holder->has_values && holder->own_changes;
        has_references |= !holder->has_values && !holder->is_local;
    }
    return lost_change && has_references;
}

static bool split_once(Program *program, const Type *type, const Type *twin) {
    sharing_prepare(program, type);
    Splitter splitter = {.twin = twin};
    Sharing *sharing = &splitter.sharing;
    sharing_find(sharing, program, type);
    VEC_EACH (i, program->functions) {
        Function *function = splitter.function = program->functions.items[i];
        if (!function->body) continue;
        function->body = rewrite(&splitter, function->body, sharing_destination_of_body(sharing, function), false);
    }
    VEC_EACH (i, sharing->holders) {
        const Holder *holder = sharing->holders.items[i];
        if (holder->has_values && holder->type) *holder->type = twin;
    }
    if (sharing->items && sharing->items->has_values) type_change_items(&program->types, type, twin);
    return is_worth_another_round(sharing);
}

// Any change to a struct ends every loan of its type. So once some holders have values, which are of another type, more
// loans may be found among the rest.
static void split(Program *program, const Type *type) {
    Type *twin = arena_copy(program->arena, type, sizeof *type);
    twin->fields.items = arena_copy(program->arena, type->fields.items, type->fields.count * sizeof(Field));
    twin->is_in_place = true;
    for (int round = 0; round < MOST_ROUNDS; round++)
        if (!split_once(program, type, twin)) return;
}

// Choosing the types ------------------------------------------------------------------------------------------------

typedef struct {
    Arena *arena;
    Table states; // By type.
    VEC(const Type *) changed;
} Survey;

typedef struct {
    bool is_changed, is_done;
} State;

static State *state_of(Survey *survey, const Type *type) {
    uintptr_t key = (uintptr_t)type;
    TableEntry *entry = table_entry(survey->arena, &survey->states, KEY_OF(key));
    if (!entry->value) entry->value = ARENA_NEW(survey->arena, State);
    return entry->value;
}

static void note_change(void *context, Node *node) {
    Survey *survey = context;
    if (node->kind == NODE_STRUCT && !node->count)
        state_of(survey, node->type)->is_done = true; // Its fields are unset.
    if (node->kind != NODE_SET_FIELD || node->operands[0]->type->kind != TYPE_STRUCT) return;
    State *state = state_of(survey, node->operands[0]->type);
    if (!state->is_changed) VEC_PUSH(survey->arena, &survey->changed, node->operands[0]->type);
    state->is_changed = true;
}

// About as many as it will take, or more than MOST_WORDS.
static uint32_t words_of_fields(Survey *survey, const Type *type, uint32_t depth) {
    uint32_t words = 0;
    for (uint32_t i = 0; i < type->fields.count && words <= MOST_WORDS; i++) {
        const Type *field = type->fields.items[i].type;
        if (field == type || depth == MOST_NESTING) return MOST_WORDS + 1;
        if (field->kind == TYPE_OPTIONAL) field = field->element;
        bool is_reference = field->kind == TYPE_FUNCTION ||
                            (field->kind == TYPE_STRUCT && !field->is_in_place && state_of(survey, field)->is_changed);
        if (is_reference || !field->fields.count)
            words += field == &type_string ? 2 : 1;
        else
            words += words_of_fields(survey, field, depth + 1);
    }
    return words;
}

// A struct in a field goes first, since to change it there is to change the outer one.
static const Type *next_to_split(Survey *survey, const Type *type, uint32_t depth) {
    State *state = state_of(survey, type);
    if (!state->is_changed || state->is_done) return NULL;
    for (uint32_t i = 0; i < type->fields.count && depth < MOST_NESTING; i++) {
        const Type *inner = next_to_split(survey, type->fields.items[i].type, depth + 1);
        if (inner) return inner;
    }
    state->is_done = true;
    return !type->is_cell && !type->is_shown_in_itself && words_of_fields(survey, type, 0) <= MOST_WORDS ? type : NULL;
}

void pass_split_structs(Program *program) {
    Survey survey = {.arena = program->arena};
    walk_program(program, note_change, &survey);
    uint32_t count = 0;
    VEC_EACH (i, survey.changed) {
        for (; count < MOST_TYPES; count++) {
            const Type *type = next_to_split(&survey, survey.changed.items[i], 0);
            if (!type) break;
            split(program, type);
            walk_program(program, note_change, &survey); // Writing a change through changes the outer struct.
        }
    }
}
