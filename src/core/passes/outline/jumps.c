// A jump cannot leave a function. So a piece stores what the jump carries and gives a status in its place: 0 if it ran
// to its end, or else the number of the jump. Callers hand the status on until one of them can make the jump.

#include "core/passes/outline/outline.h"

typedef struct Scope Scope;

typedef struct {
    int64_t status;
    Scope *home; // Where it can be made.
    Node *node;  // With GETs of the variables that carry its operands.
} Jump;

// The walk through one piece.
struct Scope {
    Piece *piece;
    Label *way_out;
    VEC(Jump *) jumps; // Those that leave it.
};

// A TRY around the current node.
typedef struct {
    Scope *scope;
    Jump *to_handler; // NULL until a piece needs it.
} Guard;

typedef struct {
    Outline *outline;
    Program *program;
    Scope *scope, *whole;
    Guard *guard;
    uint32_t loops;
    Table label_homes, jumps, departures;
    int64_t jump_count;
} Router;

static Variable *new_carrier(Router *r, const Type *type) {
    return local_new(r->program, r->outline->giant, NULL, NOWHERE, type);
}

static Node *build_status(Router *r, int64_t status) {
    return build_integer(r->program, NOWHERE, &type_int, status);
}

static void note_departure(Router *r, Jump *jump) {
    Arena *arena = r->program->arena;
    const void *key[] = {r->scope, jump};
    TableEntry *entry = table_entry(arena, &r->departures, KEY_OF(key));
    if (!entry->value) VEC_PUSH(arena, &r->scope->jumps, jump);
    entry->value = jump;
}

static Node *build_departure(Router *r, Jump *jump) {
    note_departure(r, jump);
    return build_exit(r->program, NOWHERE, r->scope->way_out, build_status(r, jump->status));
}

static Jump *new_jump(Router *r, Scope *home, const Node *like) {
    Program *program = r->program;
    Jump *jump = ARENA_NEW(program->arena, Jump);
    *jump = (Jump){.status = ++r->jump_count, .home = home, .node = node_copy_bare(program, like)};
    for (uint32_t i = 0; i < like->count; i++) {
        const Type *type = like->operands[i]->type;
        jump->node->operands[i] =
            type == &type_void ? build_nil(program, NOWHERE, type) : build_get(program, NOWHERE, new_carrier(r, type));
    }
    return jump;
}

// Jumps to one place with operands of the same types share a status.
static Jump *find_jump(Router *r, Scope *home, const Node *node) {
    Program *program = r->program;
    const Type **types = ARENA_ARRAY(program->arena, const Type *, node->count);
    for (uint32_t i = 0; i < node->count; i++) types[i] = node->operands[i]->type;
    const void *target = node->kind == NODE_EXIT ? (const void *)node->label : node_function(node);
    uintptr_t key[] = {node->kind, (uintptr_t)home, (uintptr_t)target,
                       (uintptr_t)type_tuple(&program->types, types, node->count)};
    TableEntry *entry = table_entry(program->arena, &r->jumps, KEY_OF(key));
    if (!entry->value) entry->value = new_jump(r, home, node);
    return entry->value;
}

// Where a jump can be made; NULL if the node is no jump.
static Scope *home_of(Router *r, const Node *node) {
    if (node->kind == NODE_EXIT) return table_get(&r->label_homes, KEY_OF(node->label->id));
    bool is_call = node->kind == NODE_CALL || node->kind == NODE_CALL_CLOSURE;
    return node->kind == NODE_RETURN || (is_call && node->call.is_tail) ? r->whole : NULL;
}

static Node *route_jump(Router *r, Scope *home, const Node *node) {
    Program *program = r->program;
    Node *evaluation = build_statements(program, node->span, node_operands(node));
    if (evaluation->type == &type_never) return evaluation;
    Jump *jump = find_jump(r, home, node);
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *carrier = jump->node->operands[i];
        if (carrier->kind == NODE_GET)
            evaluation->operands[i] = build_set(program, node->span, carrier->variable, node->operands[i]);
    }
    return build_statements(program, node->span, NODES(evaluation, build_departure(r, jump)));
}

// Pieces ------------------------------------------------------------------------------------------------------------

static Node *route(Router *r, Node *node);

// A TRY does not reach into the functions that it calls, so the piece needs its own.
static Node *guard_body(Router *r, Node *body) {
    Guard *guard = r->guard;
    if (!guard->to_handler)
        guard->to_handler = new_jump(r, guard->scope, build_exit(r->program, NOWHERE, label_new(r->program), NULL));
    return build_try(r->program, NOWHERE, body, build_departure(r, guard->to_handler));
}

// Makes the piece give a status, and gives the variable that takes its value, if it has one.
static Variable *give_status(Router *r, const Scope *scope) {
    Program *program = r->program;
    Function *function = scope->piece->function;
    Node *body = function->body;
    bool has_value = function->result != &type_void && function->result != &type_never;
    Variable *value = has_value ? new_carrier(r, function->result) : NULL;
    if (value) body = build_set(program, NOWHERE, value, body);
    body = build_block(program, NOWHERE, NODES(body, build_status(r, 0)));
    function->body = build_label(program, NOWHERE, scope->way_out, &type_int, body);
    function->result = &type_int;
    return value;
}

static Node *build_on_status(Router *r, Variable *status, Op comparison, int64_t value, Node *action) {
    Program *program = r->program;
    Node *test =
        build_op(program, NOWHERE, comparison, NODES(build_get(program, NOWHERE, status), build_status(r, value)));
    return build_if(program, NOWHERE, test, action, NULL);
}

static void act_on_status(Router *r, const Scope *inner, Node *call, Nodes *statements) {
    Program *program = r->program;
    Variable *status = build_temporary(program, r->outline->giant, statements, call);
    bool hands_on = false;
    VEC_EACH (i, inner->jumps) {
        Jump *jump = inner->jumps.items[i];
        if (jump->home == r->scope) {
            Node *action = build_on_status(r, status, OP_EQUAL, jump->status, node_copy(program, jump->node));
            VEC_PUSH(program->arena, statements, action);
        } else {
            note_departure(r, jump);
            hands_on = true;
        }
    }
    if (!hands_on) return;
    Node *leave = build_exit(program, NOWHERE, r->scope->way_out, build_get(program, NOWHERE, status));
    VEC_PUSH(program->arena, statements, build_on_status(r, status, OP_NOT_EQUAL, 0, leave));
}

static Scope *enter_piece(Router *r, Piece *piece) {
    Scope *scope = ARENA_NEW(r->program->arena, Scope);
    *scope = (Scope){.piece = piece, .way_out = label_new(r->program)};
    piece->is_in_loop = r->loops;
    r->scope = scope;
    piece->function->body = route(r, piece->function->body);
    if (r->guard) piece->function->body = guard_body(r, piece->function->body);
    return scope;
}

static Node *route_piece(Router *r, Piece *piece, Node *call) {
    Program *program = r->program;
    Scope *outer = r->scope;
    const Scope *inner = enter_piece(r, piece);
    r->scope = outer;
    outer->piece->has_pieces = true;
    const Type *type = call->type;
    if (!inner->jumps.count && type != &type_never) return call;

    Nodes statements = {0};
    Variable *value = give_status(r, inner);
    call->type = &type_int;
    act_on_status(r, inner, call, &statements);
    if (value) VEC_PUSH(program->arena, &statements, build_get(program, NOWHERE, value));
    // The status is then never 0, and an empty loop says that nothing follows.
    if (type == &type_never)
        VEC_PUSH(program->arena, &statements,
                 build_loop(program, NOWHERE, (Loop){.body = build_nil(program, NOWHERE, &type_void)}));
    return build_node(program, NODE_BLOCK, NOWHERE, type, statements);
}

// If a piece of the body can fail, the handler moves out to where an exit can reach it.
static Node *route_try(Router *r, Node *node) {
    Program *program = r->program;
    Guard guard = {.scope = r->scope}, *outer = r->guard;
    r->guard = &guard;
    Node *body = node->operands[0] = route(r, node->operands[0]);
    r->guard = outer;
    Node *handler = node->operands[1] = route(r, node->operands[1]);
    if (!guard.to_handler) return node;

    Label *done = label_new(program), *failed = guard.to_handler->node->label;
    Node *attempt = build_try(program, node->span, body, build_exit(program, NOWHERE, failed, NULL));
    attempt = build_label(program, NOWHERE, failed, &type_void,
                          build_exit_after(program, NOWHERE, done, node->type, attempt));
    return build_label(program, NOWHERE, done, node->type, build_block(program, NOWHERE, NODES(attempt, handler)));
}

static Node *route(Router *r, Node *node) {
    Piece *piece = outline_piece_called(r->outline, node);
    if (piece) return route_piece(r, piece, node);
    if (node->kind == NODE_TRY) return route_try(r, node);
    if (node->kind == NODE_LABEL)
        table_entry(r->program->arena, &r->label_homes, KEY_OF(node->label->id))->value = r->scope;

    r->scope->piece->has_loop |= node->kind == NODE_LOOP;
    r->loops += node->kind == NODE_LOOP;
    for (uint32_t i = 0; i < node->count; i++) node->operands[i] = route(r, node->operands[i]);
    r->loops -= node->kind == NODE_LOOP;
    Scope *home = home_of(r, node);
    return home && home != r->scope ? route_jump(r, home, node) : node;
}

void outline_route_jumps(Outline *outline) {
    Scope whole = {.piece = &outline->whole};
    Router r = {.outline = outline, .program = outline->program, .scope = &whole, .whole = &whole};
    outline->giant->body = route(&r, outline->giant->body);
}
