// A variable that only one piece uses moves into that piece. The others become fields of the giant's frame, a struct
// on the heap, since it could be far larger than the stack's margin. A piece with a loop works on copies of its own.

#include "core/passes/outline.h"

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
} Sharing;

typedef struct {
    Outline *outline;
    Program *program;
    Table by_id;
    VEC(Sharing *) variables;
    Type *frame_type;
    VEC(Variable *) handed_on; // Every piece takes them all.

    // Of the piece at hand.
    Piece *piece;
    Variable *frame;
    VEC(Sharing *) copies;
} Sharer;

enum { MOST_VALUES_HANDED_ON = 4 };

static const Span NOWHERE = {0};

static Sharing *sharing_of(Sharer *s, const Variable *variable) {
    return variable && !variable_is_global(variable) ? table_get(&s->by_id, KEY_OF(variable->id)) : NULL;
}

// Finding what is shared --------------------------------------------------------------------------------------------

static void note_variable(Sharer *s, Variable *variable, bool only_declares) {
    Arena *arena = s->program->arena;
    TableEntry *entry = table_entry(arena, &s->by_id, KEY_OF(variable->id));
    if (!entry->value) {
        entry->value = arena_copy(arena, &(Sharing){.variable = variable}, sizeof(Sharing));
        VEC_PUSH(arena, &s->variables, entry->value);
    }
    Sharing *sharing = entry->value;
    Piece **piece = only_declares ? &sharing->declarer : &sharing->user;
    sharing->is_shared |= *piece && *piece != s->piece;
    *piece = s->piece;
}

static void note_use(void *sharer, Node *node) {
    Variable *variable = node_variable(node);
    if (!variable || variable_is_global(variable)) return;
    note_variable(sharer, variable, node->kind == NODE_LET && !node->count);
    sharing_of(sharer, variable)->is_assigned |= node->kind != NODE_GET;
}

// A reference must be. A few plain parameters are, so that LLVM can follow their values into the pieces.
static bool can_hand_on(const Sharer *s, const Sharing *sharing) {
    if (sharing->variable->storage == STORAGE_REFERENCE) return true;
    return !sharing->is_assigned && !sharing->declarer && s->handed_on.count < MOST_VALUES_HANDED_ON;
}

static void place(Sharer *s, Sharing *sharing) {
    Arena *arena = s->program->arena;
    Variable *variable = sharing->variable;
    if (!sharing->user) return;
    // In a loop, a variable may carry its value from one run of the piece to the next.
    bool moves = sharing->declarer && sharing->declarer != sharing->user;
    sharing->is_shared |= moves && sharing->user->is_in_loop;
    if (!sharing->is_shared) {
        variable->owner = sharing->user->function;
        if (moves) VEC_PUSH(arena, &sharing->user->declarations, build_let(s->program, NOWHERE, variable, NULL));
    } else if (can_hand_on(s, sharing)) {
        sharing->is_handed_on = true;
        sharing->index = s->handed_on.count;
        VEC_PUSH(arena, &s->handed_on, variable);
    } else {
        sharing->index = s->frame_type->fields.count;
        VEC_PUSH(arena, &s->frame_type->fields, ((Field){variable->name ? variable->name : "", variable->type}));
    }
}

static void find_sharing(Sharer *s) {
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

static bool is_in_frame(const Sharing *sharing) {
    return sharing && sharing->is_shared && !sharing->is_handed_on;
}

static Node *build_load(Sharer *s, Span span, const Sharing *sharing) {
    return build_field(s->program, span, build_get(s->program, span, s->frame), sharing->index);
}

static Node *build_store(Sharer *s, Span span, const Sharing *sharing, Node *value) {
    return build_set_field(s->program, span, build_get(s->program, span, s->frame), sharing->index, value);
}

static Variable *handed_on_at(Sharer *s, uint32_t index) {
    bool is_whole = s->piece == &s->outline->whole;
    return is_whole ? s->handed_on.items[index] : s->piece->function->parameters.items[index + 1];
}

static Variable *copy_of(Sharer *s, Sharing *sharing) {
    const Variable *variable = sharing->variable;
    if (sharing->copier != s->piece) {
        sharing->copier = s->piece;
        sharing->copy = local_new(s->program, s->piece->function, variable->name, variable->span, variable->type);
        sharing->is_written = false;
        VEC_PUSH(s->program->arena, &s->copies, sharing);
    }
    return sharing->copy;
}

// Runs `body` between loading the copies and storing those that it writes, and gives its value.
static Node *build_with_copies(Sharer *s, Nodes statements, Node *body) {
    Program *program = s->program;
    VEC_EACH (i, s->copies) {
        const Sharing *sharing = s->copies.items[i];
        VEC_PUSH(program->arena, &statements,
                 build_let(program, NOWHERE, sharing->copy, build_load(s, NOWHERE, sharing)));
    }
    Variable *value = NULL;
    if (body->type == &type_void || body->type == &type_never)
        VEC_PUSH(program->arena, &statements, body);
    else
        value = build_temporary(program, s->piece->function, &statements, body);
    VEC_EACH (i, s->copies) {
        Sharing *sharing = s->copies.items[i];
        Node *copy = build_get(program, NOWHERE, sharing->copy);
        if (sharing->is_written) VEC_PUSH(program->arena, &statements, build_store(s, NOWHERE, sharing, copy));
        sharing->copier = NULL;
    }
    s->copies.count = 0;
    if (value) VEC_PUSH(program->arena, &statements, build_get(program, NOWHERE, value));
    return build_block(program, body->span, statements);
}

// A field has no address, so a reference argument gets a copy. Nothing else can reach the variable during the call.
static Node *pass_copies(Sharer *s, Node *call) {
    for (uint32_t i = 0; i < call->count; i++) {
        Node *argument = call->operands[i];
        Sharing *sharing = argument->kind == NODE_ADDRESS ? sharing_of(s, argument->variable) : NULL;
        if (!is_in_frame(sharing)) continue;
        argument->variable = copy_of(s, sharing);
        sharing->is_written = true;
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

static Node *use_frame(Sharer *s, Node *node, Sharing *sharing) {
    if (works_on_copies(s)) {
        node->variable = copy_of(s, sharing);
        sharing->is_written |= node->kind != NODE_GET;
        if (node->kind == NODE_LET) node->kind = NODE_SET;
        return node;
    }
    if (node->kind == NODE_GET) return build_load(s, node->span, sharing);
    return node->kind == NODE_ADDRESS ? node : build_store(s, node->span, sharing, node->operands[0]);
}

static Node *share(void *context, Node *node) {
    Sharer *s = context;
    if (outline_piece_called(s->outline, node)) return pass_frame(s, node);
    if (node->kind == NODE_CALL && !works_on_copies(s)) return pass_copies(s, node);
    Sharing *sharing = sharing_of(s, node_variable(node));
    if (!sharing) return node;
    bool only_declares = node->kind == NODE_LET && !node->count;
    if (only_declares && (sharing->is_shared || sharing->user != s->piece))
        return build_nil(s->program, node->span, &type_void);
    if (is_in_frame(sharing)) return use_frame(s, node, sharing);
    if (sharing->is_shared) node->variable = handed_on_at(s, sharing->index);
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
        const Sharing *sharing = sharing_of(s, parameter);
        if (is_in_frame(sharing))
            VEC_PUSH(program->arena, &start, build_store(s, NOWHERE, sharing, build_get(program, NOWHERE, parameter)));
    }
    function_prepend(program, giant, start);
}

void outline_share_variables(Outline *outline) {
    Program *program = outline->program;
    const char *name = text_format(program->arena, "frame.%u", outline->giant->id);
    Sharer s = {.outline = outline, .program = program, .frame_type = type_struct(&program->types, name)};
    find_sharing(&s);
    VEC_EACH (i, outline->pieces) share_in_piece(&s, outline->pieces.items[i]);
    share_in_giant(&s);
}
