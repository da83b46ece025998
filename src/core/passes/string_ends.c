// Makes appending to a string and dropping its end, in turn, take linear time.
//
// The append after a drop would write over bytes that an older value may still hold, so it copies the whole string.
// This finds the places (variables, and fields of a struct type) that the program both appends to and cuts, and lets
// the runtime know which bytes nothing but the place has seen:
//
//     row = row + x             row = STRING_APPEND(row, x)
//     row = slice(row, a, b)    row = STRING_RETRACT(row, slice(row, a, b))
//     len(row)                  len(row)
//     f(row)                    f(STRING_SHARE(row))
#include "core/passes/steps.h"

typedef struct {
    bool is_appended_to, is_cut;
    bool has_other_readers; // Some read of it is not a GET or FIELD of this program.
} Place;

typedef struct {
    Program *program;
    bool *is_lent;    // By variable id: it is an argument for a reference parameter.
    Place *variables; // By id.
    Place references; // All lent variables and reference parameters, since any two may be the same one.
    Table fields;
    bool has_cut;
    bool shares_structs; // With other entries of a prompt session.
} Ends;

// Places ------------------------------------------------------------------------------------------------------------

static bool is_store(const Node *node) {
    return node->kind == NODE_SET || node->kind == NODE_SET_FIELD;
}

static bool is_read(const Node *node) {
    return (node->kind == NODE_GET || node->kind == NODE_FIELD) && node->type == &type_string;
}

static Node **stored_value(const Node *store) {
    return &store->operands[store->count - 1];
}

static Place *place_of_variable(Ends *e, const Variable *variable) {
    bool has_aliases = variable->storage == STORAGE_REFERENCE || e->is_lent[variable->id];
    Place *place = has_aliases ? &e->references : &e->variables[variable->id];
    place->has_other_readers |= variable->storage == STORAGE_PERSISTENT;
    return place;
}

static Place *place_of_field(Ends *e, const Type *type, uint32_t index) {
    uintptr_t key[] = {(uintptr_t)type, index};
    TableEntry *entry = table_entry(e->program->arena, &e->fields, KEY_OF(key));
    if (!entry->value) entry->value = ARENA_NEW(e->program->arena, Place);
    Place *place = entry->value;
    place->has_other_readers = type->kind != TYPE_STRUCT || e->shares_structs;
    return place;
}

// Of a read or a store.
static Place *place_of(Ends *e, const Node *node) {
    const Variable *variable = node_variable(node);
    return variable ? place_of_variable(e, variable) : place_of_field(e, node->operands[0]->type, node->index);
}

static bool is_followed(Ends *e, const Node *node) {
    const Place *place = place_of(e, node);
    return place->is_appended_to && place->is_cut && !place->has_other_readers;
}

static bool is_same_read(const Node *a, const Node *b) {
    if (a->kind != b->kind) return false;
    if (a->kind == NODE_GET) return a->variable == b->variable;
    return a->kind == NODE_FIELD && a->index == b->index && is_same_read(a->operands[0], b->operands[0]);
}

// Whether `node` reads the value that `store` replaces, provided that nothing is stored in between.
static bool reads_target(const Node *store, const Node *node) {
    if (store->kind == NODE_SET) return node->kind == NODE_GET && node->variable == store->variable;
    return node->kind == NODE_FIELD && node->index == store->index &&
           is_same_read(node->operands[0], store->operands[0]);
}

// Whether it surely changes no variable or field.
static bool is_quiet(const Node *node) {
    if (is_store(node) || node->kind == NODE_CALL || node_calls_value(node)) return false;
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_quiet(node->operands[i])) return false;
    return true;
}

static bool cuts(const Node *store) {
    const Node *value = *stored_value(store);
    bool gives_part =
        node_is_op(value, OP_STRING_SLICE) || node_is_op(value, OP_STRING_REPLACE_AT) || node_is_op(value, OP_TRIM);
    return gives_part && reads_target(store, value->operands[0]) && is_quiet(value);
}

static void note_loan(void *context, Node *node) {
    Ends *e = context;
    if (node->kind != NODE_ADDRESS || node->type != &type_string) return;
    e->is_lent[node->variable->id] = true;
    e->references.has_other_readers |= node->variable->storage == STORAGE_PERSISTENT;
}

static void survey(void *context, Node *node) {
    Ends *e = context;
    if (!is_store(node)) return;
    if (node_is_op(*stored_value(node), OP_STRING_CONCAT)) place_of(e, node)->is_appended_to = true;
    if (cuts(node)) place_of(e, node)->is_cut = e->has_cut = true;
}

// Rewriting ---------------------------------------------------------------------------------------------------------

static Node *follow(Ends *e, Node *node);

static void follow_operands(Ends *e, Node *node, uint32_t first) {
    for (uint32_t i = first; i < node->count; i++) node->operands[i] = follow(e, node->operands[i]);
}

static Node *share(Ends *e, Node *string) {
    return build_op(e->program, string->span, OP_STRING_SHARE, NODES(string));
}

// Whether nothing is left of the strings that it is given, but for what its result holds if that is a string.
static bool only_looks(const Node *node) {
    static const Op LOOKING[] = {
        OP_STRING_LENGTH, OP_STRING_SIZE, OP_STRING_AT, OP_STRING_SLICE, OP_STRING_FIND, OP_STARTS_WITH,
        OP_ENDS_WITH,     OP_ORD,         OP_EQUAL,     OP_NOT_EQUAL,    OP_PRINT,
    };
    for (size_t i = 0; i < COUNT_OF(LOOKING); i++)
        if (node_is_op(node, LOOKING[i])) return true;
    return false;
}

// A read is not shared if the place stays as it is until the operation is over.
static Node *follow_look(Ends *e, Node *node) {
    bool borrows = false;
    for (uint32_t i = 0; i < node->count; i++) {
        Node *operand = node->operands[i];
        bool is_borrowed = is_read(operand) && is_followed(e, operand);
        for (uint32_t later = i + 1; later < node->count; later++)
            is_borrowed = is_borrowed && is_quiet(node->operands[later]);
        if (is_borrowed)
            follow_operands(e, operand, 0);
        else
            node->operands[i] = follow(e, operand);
        borrows |= is_borrowed;
    }
    return borrows && node->type == &type_string ? share(e, node) : node;
}

static void follow_append(Ends *e, const Node *store) {
    bool is_undisturbed = is_quiet(*stored_value(store));
    Node **left = stored_value(store);
    for (; node_is_op(*left, OP_STRING_CONCAT); left = &(*left)->operands[0]) {
        (*left)->op = OP_STRING_APPEND;
        follow_operands(e, *left, 1);
    }
    if (!is_undisturbed || !reads_target(store, *left)) *left = follow(e, *left);
}

static void follow_cut(Ends *e, const Node *store) {
    Node *part = *stored_value(store);
    follow_operands(e, part, 1);
    Node *old = node_copy(e->program, part->operands[0]);
    *stored_value(store) = build_op(e->program, part->span, OP_STRING_RETRACT, NODES(old, part));
}

static Node *follow_store(Ends *e, Node *store) {
    if (store->kind == NODE_SET_FIELD) store->operands[0] = follow(e, store->operands[0]);
    if (node_is_op(*stored_value(store), OP_STRING_CONCAT))
        follow_append(e, store);
    else if (cuts(store))
        follow_cut(e, store);
    else
        follow_operands(e, store, store->count - 1);
    return store;
}

static Node *follow(Ends *e, Node *node) {
    if (is_store(node) && (*stored_value(node))->type == &type_string && is_followed(e, node))
        return follow_store(e, node);
    if (only_looks(node)) return follow_look(e, node);
    follow_operands(e, node, 0);
    return is_read(node) && is_followed(e, node) ? share(e, node) : node;
}

void pass_follow_string_ends(Program *program) {
    Ends e = {.program = program,
              .is_lent = ARENA_ARRAY(program->arena, bool, program->variable_ids),
              .variables = ARENA_ARRAY(program->arena, Place, program->variable_ids),
              .shares_structs = program_has_persistent_globals(program)};
    walk_program(program, note_loan, &e);
    walk_program(program, survey, &e);
    if (!e.has_cut) return;
    VEC_EACH (i, program->functions) {
        Function *function = program->functions.items[i];
        if (function->body) function->body = follow(&e, function->body);
    }
}
