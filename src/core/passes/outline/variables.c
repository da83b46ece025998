// A variable that only one piece uses moves into that piece. The others become fields of the giant's frame, a struct
// on the heap, since it could be far larger than the stack's margin. A piece with a loop works on copies of its own.

#include "core/passes/outline/outline.h"

// What is known of one variable of the giant.
typedef struct {
    Variable *variable;
    Piece *user;     // A piece that uses it.
    Piece *declarer; // The piece with its LET, if that has no value.
    bool is_shared;
    bool is_assigned;  // So it is not a parameter that keeps its value.
    bool is_handed_on; // It goes from piece to piece as a parameter, and is not in the frame.
    uint32_t index;    // In the frame, or among those that are handed on.

    const Piece *copier; // The piece to which the next two apply.
    Variable *copy;
    bool is_written;
} Local;

typedef struct {
    Outline *outline;
    Program *program;
    Table by_id;
    VEC(Local *) variables;
    Type *frame_type;
    VEC(Variable *) handed_on; // Every piece takes them all.

    // Of the piece at hand.
    Piece *piece;
    Variable *frame;
    VEC(Local *) copies;
} Sharer;

enum { MOST_VALUES_HANDED_ON = 4 };

static Local *local_of(Sharer *s, const Variable *variable) {
    return variable && !variable_is_global(variable) ? table_get(&s->by_id, KEY_OF(variable->id)) : NULL;
}

// Finding what is shared --------------------------------------------------------------------------------------------

static void note_variable(Sharer *s, Variable *variable, bool only_declares) {
    Arena *arena = s->program->arena;
    TableEntry *entry = table_entry(arena, &s->by_id, KEY_OF(variable->id));
    if (!entry->value) {
        entry->value = arena_copy(arena, &(Local){.variable = variable}, sizeof(Local));
        VEC_PUSH(arena, &s->variables, entry->value);
    }
    Local *local = entry->value;
    Piece **piece = only_declares ? &local->declarer : &local->user;
    local->is_shared |= *piece && *piece != s->piece;
    *piece = s->piece;
}

static void note_use(void *sharer, Node *node) {
    Variable *variable = node_variable(node);
    if (!variable || variable_is_global(variable)) return;
    note_variable(sharer, variable, node->kind == NODE_LET && !node->count);
    local_of(sharer, variable)->is_assigned |= node->kind != NODE_GET;
}

// A reference must be. A few plain parameters are, so that LLVM can follow their values into the pieces.
static bool can_hand_on(const Sharer *s, const Local *local) {
    if (local->variable->storage == STORAGE_REFERENCE) return true;
    return !local->is_assigned && !local->declarer && s->handed_on.count < MOST_VALUES_HANDED_ON;
}

static void place(Sharer *s, Local *local) {
    Arena *arena = s->program->arena;
    Variable *variable = local->variable;
    if (!local->user) return;
    // In a loop, a variable may carry its value from one run of the piece to the next.
    bool moves = local->declarer && local->declarer != local->user;
    local->is_shared |= moves && local->user->is_in_loop;
    if (!local->is_shared) {
        variable->owner = local->user->function;
        if (moves) VEC_PUSH(arena, &local->user->declarations, build_let(s->program, NOWHERE, variable, NULL));
    } else if (can_hand_on(s, local)) {
        local->is_handed_on = true;
        local->index = s->handed_on.count;
        VEC_PUSH(arena, &s->handed_on, variable);
    } else {
        local->index = s->frame_type->fields.count;
        VEC_PUSH(arena, &s->frame_type->fields, ((Field){variable->name ? variable->name : "", variable->type}));
    }
}

static void find_shared(Sharer *s) {
    Outline *outline = s->outline;
    s->piece = &outline->whole;
    VEC_EACH (i, outline->giant->parameters) note_variable(s, outline->giant->parameters.items[i], false);
    walk_tree(outline->giant->body, note_use, s);
    VEC_EACH (i, outline->pieces) {
        s->piece = outline->pieces.items[i];
        walk_tree(s->piece->function->body, note_use, s);
    }
    VEC_EACH (i, s->variables) place(s, s->variables.items[i]);
}

// Rewriting ---------------------------------------------------------------------------------------------------------

static bool is_in_frame(const Local *local) {
    return local && local->is_shared && !local->is_handed_on;
}

static Node *build_load(Sharer *s, Span span, const Local *local) {
    return build_field(s->program, span, build_get(s->program, span, s->frame), local->index);
}

static Node *build_store(Sharer *s, Span span, const Local *local, Node *value) {
    return build_set_field(s->program, span, build_get(s->program, span, s->frame), local->index, value);
}

static Variable *handed_on_at(Sharer *s, uint32_t index) {
    bool is_whole = s->piece == &s->outline->whole;
    return is_whole ? s->handed_on.items[index] : s->piece->function->parameters.items[index + 1];
}

static Variable *copy_of(Sharer *s, Local *local) {
    const Variable *variable = local->variable;
    if (local->copier != s->piece) {
        local->copier = s->piece;
        local->copy = local_new(s->program, s->piece->function, variable->name, variable->span, variable->type);
        local->is_written = false;
        VEC_PUSH(s->program->arena, &s->copies, local);
    }
    return local->copy;
}

// Runs `body` between loading the copies and storing those that it writes, and gives its value.
static Node *build_with_copies(Sharer *s, Nodes statements, Node *body) {
    Program *program = s->program;
    VEC_EACH (i, s->copies) {
        const Local *local = s->copies.items[i];
        VEC_PUSH(program->arena, &statements, build_let(program, NOWHERE, local->copy, build_load(s, NOWHERE, local)));
    }
    Variable *value = NULL;
    if (body->type == &type_void || body->type == &type_never)
        VEC_PUSH(program->arena, &statements, body);
    else
        value = build_temporary(program, s->piece->function, &statements, body);
    VEC_EACH (i, s->copies) {
        Local *local = s->copies.items[i];
        Node *copy = build_get(program, NOWHERE, local->copy);
        if (local->is_written) VEC_PUSH(program->arena, &statements, build_store(s, NOWHERE, local, copy));
        local->copier = NULL;
    }
    s->copies.count = 0;
    if (value) VEC_PUSH(program->arena, &statements, build_get(program, NOWHERE, value));
    return build_block(program, body->span, statements);
}

// A field has no address, so a reference argument gets a copy. Nothing else can reach the variable during the call.
static Node *pass_copies(Sharer *s, Node *call) {
    for (uint32_t i = 0; i < call->count; i++) {
        Node *argument = call->operands[i];
        Local *local = argument->kind == NODE_ADDRESS ? local_of(s, argument->variable) : NULL;
        if (!is_in_frame(local)) continue;
        argument->variable = copy_of(s, local);
        local->is_written = true;
    }
    if (!s->copies.count) return call;
    Nodes statements = {0};
    call_hoist_arguments(s->program, s->piece->function, &statements, call);
    return build_with_copies(s, statements, call);
}

static Node *pass_frame(Sharer *s, const Node *call) {
    Program *program = s->program;
    Nodes arguments = {0};
    VEC_PUSH(program->arena, &arguments, build_get(program, NOWHERE, s->frame));
    VEC_EACH (i, s->handed_on) {
        Variable *variable = handed_on_at(s, i);
        bool is_reference = variable->storage == STORAGE_REFERENCE;
        VEC_PUSH(program->arena, &arguments, (is_reference ? build_address : build_get)(program, NOWHERE, variable));
    }
    return build_call(program, NOWHERE, call->call.function, arguments);
}

static bool works_on_copies(const Sharer *s) {
    return s->piece->has_loop && !s->piece->has_pieces && s->piece != &s->outline->whole;
}

static Node *use_frame(Sharer *s, Node *node, Local *local) {
    if (works_on_copies(s)) {
        node->variable = copy_of(s, local);
        local->is_written |= node->kind != NODE_GET;
        if (node->kind == NODE_LET) node->kind = NODE_SET;
        return node;
    }
    if (node->kind == NODE_GET) return build_load(s, node->span, local);
    return node->kind == NODE_ADDRESS ? node : build_store(s, node->span, local, node->operands[0]);
}

static Node *share(void *context, Node *node) {
    Sharer *s = context;
    if (outline_piece_called(s->outline, node)) return pass_frame(s, node);
    if (node->kind == NODE_CALL && !works_on_copies(s)) return pass_copies(s, node);
    Local *local = local_of(s, node_variable(node));
    if (!local) return node;
    bool only_declares = node->kind == NODE_LET && !node->count;
    if (only_declares && (local->is_shared || local->user != s->piece))
        return build_nil(s->program, node->span, &type_void);
    if (is_in_frame(local)) return use_frame(s, node, local);
    if (local->is_shared) node->variable = handed_on_at(s, local->index);
    return node;
}

static void share_in_piece(Sharer *s, Piece *piece) {
    Program *program = s->program;
    Function *function = piece->function;
    s->piece = piece;
    s->frame = parameter_new(program, function, "frame", NOWHERE, s->frame_type);
    VEC_EACH (i, s->handed_on) {
        const Variable *original = s->handed_on.items[i];
        parameter_new(program, function, original->name, original->span, original->type)->storage = original->storage;
    }
    function->body = rewrite_tree(function->body, share, s);
    if (s->copies.count) function->body = build_with_copies(s, NO_NODES, function->body);
    function_prepend(program, function, piece->declarations);
}

static void share_in_giant(Sharer *s) {
    Program *program = s->program;
    Function *giant = s->outline->giant;
    s->piece = &s->outline->whole;
    s->frame = local_new(program, giant, "frame", NOWHERE, s->frame_type);
    giant->body = rewrite_tree(giant->body, share, s);

    Nodes start = s->piece->declarations;
    Node *frame = build_node(program, NODE_STRUCT, NOWHERE, s->frame_type, NO_NODES);
    VEC_PUSH(program->arena, &start, build_let(program, NOWHERE, s->frame, frame));
    VEC_EACH (i, giant->parameters) {
        Variable *parameter = giant->parameters.items[i];
        const Local *local = local_of(s, parameter);
        if (is_in_frame(local))
            VEC_PUSH(program->arena, &start, build_store(s, NOWHERE, local, build_get(program, NOWHERE, parameter)));
    }
    function_prepend(program, giant, start);
}

void outline_share_variables(Outline *outline) {
    Program *program = outline->program;
    const char *name = text_format(program->arena, "frame.%u", outline->giant->id);
    Sharer s = {.outline = outline, .program = program, .frame_type = type_struct(&program->types, name)};
    find_shared(&s);
    VEC_EACH (i, outline->pieces) share_in_piece(&s, outline->pieces.items[i]);
    share_in_giant(&s);
}
