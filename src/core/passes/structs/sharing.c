#include "core/passes/structs/sharing.h"

struct Flow {
    Holder *from, *to; // `from` is NULL for a new struct.
    const Node *node;
    uint32_t changes;      // How many had happened when it was read.
    bool is_outside_loops; // It is in no loop that began after `from`, a local, did.
    bool is_stale;         // It is an argument, and a later one may change a struct.
};

// What a node or a function may do to structs of the type, as bits. The first two are those of Events.
enum { CHANGES = 1, REPLACES = 2, CALLS_UNKNOWN = 4 };

typedef struct {
    Sharing *sharing;
    uint8_t *effects; // By function id.
    uint8_t of_unknown_calls;
    Function *function;
    Events events;
    VEC(Events *) loops; // What had happened at the end of each loop that is open.
    Flows flows;
} Walk;

// What functions do -------------------------------------------------------------------------------------------------

static bool is_list_of(const Type *list, const Type *type) {
    return list->kind == TYPE_LIST && list->element == type;
}

static bool takes_list_of(const Node *node, const Type *type) {
    return node->kind == NODE_OP && node->count && is_list_of(node->operands[0]->type, type) &&
           op_info(node->op)->operands[0] == 'L';
}

static uint8_t own_effects(const Node *node, const Type *type) {
    if (node->kind == NODE_SET_FIELD)
        return (node->operands[0]->type == type ? CHANGES : 0) | (node->operands[1]->type == type ? REPLACES : 0);
    if (node->kind == NODE_SET) return node->variable->type == type ? REPLACES : 0;
    uint8_t effects =
        node_calls_value(node) || (node->kind == NODE_CALL && !node->call.function->body) ? CALLS_UNKNOWN : 0;
    bool moves_items = takes_list_of(node, type) && op_writes(node->op) && node->op != OP_LIST_PUSH;
    return effects | (moves_items ? REPLACES : 0);
}

static void survey_node(void *context, Node *node) {
    const Walk *walk = context;
    walk->effects[walk->function->id] |= own_effects(node, walk->sharing->type);
    if (node->kind == NODE_ADDRESS) walk->sharing->is_addressed[node->variable->id] = true;
    const Function *named = node_function(node);
    if (named && node->kind != NODE_CALL) walk->sharing->is_opaque[named->id] = true;
}

// Adds to the effects of each function those of all that it calls.
static void spread_effects(Walk *walk, const CallGraph *graph) {
    const Program *program = walk->sharing->program;
    uint8_t *by_component = ARENA_ARRAY(program->arena, uint8_t, program->function_ids);
    VEC_EACH (i, graph->order) {
        const Caller *caller = graph->order.items[i];
        by_component[caller->component] |= walk->effects[caller->function->id];
        VEC_EACH (j, caller->calls) {
            const Function *callee = node_function(caller->calls.items[j]);
            if (callee) by_component[caller->component] |= by_component[graph->callers[callee->id].component];
        }
    }
    VEC_EACH (i, graph->order)
        walk->effects[graph->order.items[i]->function->id] = by_component[graph->order.items[i]->component];
}

static void survey_functions(Walk *walk) {
    Sharing *sharing = walk->sharing;
    Program *program = sharing->program;
    walk_functions(program, &walk->function, survey_node, walk);
    CallGraph graph = call_graph_of(program);
    spread_effects(walk, &graph);
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        sharing->is_opaque[function->id] |=
            function->linkage != LINKAGE_INTERNAL || function->convention != CONVENTION_PLAIN;
        if (!sharing->is_opaque[function->id]) continue;
        walk->of_unknown_calls |= walk->effects[function->id];
        VEC_EACH (j, function->parameters) sharing->is_addressed[function->parameters.items[j]->id] = true;
    }
}

// The flows ---------------------------------------------------------------------------------------------------------

static void begin_life(const Walk *walk, Holder *local) {
    local->loop_depth = walk->loops.count;
    local->birth = local->last_use = walk->events;
}

static void note_use(const Walk *walk, Holder *local) {
    local->last_use = walk->events;
    if (walk->loops.count > local->loop_depth) local->loop_end = walk->loops.items[local->loop_depth];
}

static void add_flow(Walk *walk, const Node *node, Holder *to) {
    Arena *arena = walk->sharing->program->arena;
    Holder *from = sharing_source(walk->sharing, node);
    Flow *flow = ARENA_NEW(arena, Flow);
    *flow = (Flow){from, to, node, .changes = walk->events.changes};
    VEC_PUSH(arena, &walk->flows, flow);
    VEC_PUSH(arena, &to->in, flow);
    if (!from) return;
    VEC_PUSH(arena, &from->out, flow);
    if (!from->is_local) return;
    note_use(walk, from);
    from->last_read = node;
    flow->is_outside_loops = walk->loops.count == from->loop_depth;
}

static void note_events(Walk *walk, const Node *node) {
    uint8_t effects = own_effects(node, walk->sharing->type);
    if (node->kind == NODE_CALL) effects |= walk->effects[node->call.function->id];
    if (effects & CALLS_UNKNOWN) effects |= walk->of_unknown_calls;
    walk->events.changes += (effects & CHANGES) != 0;
    walk->events.replacements += (effects & REPLACES) != 0;
}

// Whether the operation needs nothing of a list's items but to move them.
static bool only_moves_items(Op op) {
    return op == OP_LIST_SLICE || op == OP_LIST_REPEAT || op == OP_LIST_LENGTH || op == OP_LIST_AT ||
           op == OP_LIST_SET || op == OP_LIST_PUSH || op == OP_LIST_INSERT || op == OP_LIST_REMOVE ||
           op == OP_LIST_RESERVE;
}

static void note_op(Sharing *sharing, const Node *node) {
    Op op = node->op;
    if (op == OP_IDENTICAL && node->operands[0]->type == sharing->type) sharing->opaque.is_changed = true;
    if (!takes_list_of(node, sharing->type) && !(op == OP_LIST_REPEAT && is_list_of(node->type, sharing->type))) return;
    Holder *items = sharing_of_items(sharing);
    items->is_shared |= op == OP_LIST_SLICE || op == OP_LIST_REPEAT;
    items->is_opaque |= !only_moves_items(op);
}

static bool is_place(const Node *node) {
    return node->kind == NODE_GET || node->kind == NODE_FIELD || node_is_op(node, OP_LIST_AT);
}

static void note_variable(const Walk *walk, const Node *node) {
    Holder *holder = sharing_of_variable(walk->sharing, node->variable);
    if (node->kind == NODE_SET) holder->is_assigned = true;
    if (node->kind != NODE_LET) return;
    begin_life(walk, holder);
    if (node->count && is_place(node->operands[0]) && node->operands[0]->type == walk->sharing->type)
        holder->place = node->operands[0];
}

static void note_change(const Walk *walk, const Node *change) {
    Holder *changed = sharing_source(walk->sharing, change->operands[0]);
    changed->is_changed = true;
    changed->own_changes++;
    changed->last_read = change;
    note_use(walk, changed);
}

// The flows from `first` on are a call's arguments, each of which has had to wait for those after it.
static void end_arguments(Walk *walk, uint32_t first) {
    for (uint32_t i = first; i < walk->flows.count; i++)
        walk->flows.items[i]->is_stale |= walk->flows.items[i]->changes != walk->events.changes;
    walk->flows.count = first;
}

// `to` is where the node's value goes, or NULL if that is not of the type.
static void follow(Walk *walk, const Node *node, Holder *to) {
    Sharing *sharing = walk->sharing;
    Arena *arena = sharing->program->arena;
    if (node->kind == NODE_LOOP) VEC_PUSH(arena, &walk->loops, ARENA_NEW(arena, Events));
    uint32_t first = walk->flows.count;
    for (uint32_t i = 0; i < node->count; i++)
        follow(walk, node->operands[i], sharing_destination(sharing, walk->function, node, i, to));
    if (node->kind == NODE_LOOP) *walk->loops.items[--walk->loops.count] = walk->events;

    if (node->kind == NODE_CALL) end_arguments(walk, first);
    note_events(walk, node);
    if (node->kind == NODE_OP) note_op(sharing, node);
    if (node_variable(node) && node->variable->type == sharing->type) note_variable(walk, node);
    if (node->kind == NODE_SET_FIELD && node->operands[0]->type == sharing->type) note_change(walk, node);
    if (to && !sharing_passes_on(node)) add_flow(walk, node, to);
}

static void follow_function(Walk *walk, Function *function) {
    Sharing *sharing = walk->sharing;
    walk->function = function;
    walk->flows.count = 0;
    VEC_EACH (i, function->parameters) {
        Variable *parameter = function->parameters.items[i];
        if (parameter->type == sharing->type) begin_life(walk, sharing_of_variable(sharing, parameter));
    }
    follow(walk, function->body, sharing_destination_of_body(sharing, function));
}

// Loans -------------------------------------------------------------------------------------------------------------

// Whether the only changes in its life are its own, and those can be written through.
static bool may_borrow(const Holder *local) {
    if (!local->is_local || local->is_place) return false;
    VEC_EACH (i, local->in)
        if (local->in.items[i]->is_stale) return false;
    Events end = local->last_use;
    if (local->loop_end && local->loop_end->changes > end.changes) end.changes = local->loop_end->changes;
    if (local->loop_end && local->loop_end->replacements > end.replacements)
        end.replacements = local->loop_end->replacements;
    if (end.changes - local->birth.changes != local->own_changes) return false;
    return !local->own_changes ||
           (local->place && !local->is_assigned && end.replacements == local->birth.replacements);
}

// A local is no borrower if it hands the struct on to a holder that keeps it.
static void find_borrowers(Sharing *sharing) {
    Arena *arena = sharing->program->arena;
    VEC_EACH (i, sharing->holders) {
        Holder *holder = sharing->holders.items[i];
        if (!holder->own_changes) holder->place = NULL;
        if (holder->place) sharing_source(sharing, holder->place)->is_place = true;
    }
    VEC(Holder *) keepers = {0};
    VEC_PUSH(arena, &keepers, &sharing->opaque);
    VEC_EACH (i, sharing->holders) {
        Holder *holder = sharing->holders.items[i];
        holder->is_borrower =
            may_borrow(holder) && !(holder->place && sharing_source(sharing, holder->place)->is_opaque);
        if (!holder->is_borrower) VEC_PUSH(arena, &keepers, holder);
    }
    VEC_EACH (i, keepers) {
        keepers.items[i]->place = NULL;
        VEC_EACH (j, keepers.items[i]->in) {
            Holder *from = keepers.items[i]->in.items[j]->from;
            if (!from || !from->is_borrower) continue;
            from->is_borrower = false;
            VEC_PUSH(arena, &keepers, from);
        }
    }
}

// Moves -------------------------------------------------------------------------------------------------------------

static bool is_last_use(const Flow *flow) {
    if (flow->from->is_result || flow->to->is_result) return true;
    return flow->is_outside_loops && flow->from->last_read == flow->node;
}

static bool is_move(const Flow *flow) {
    return !flow->from || (flow->from->is_sole_owner && is_last_use(flow));
}

static bool may_own_solely(const Holder *holder) {
    if ((!holder->is_local && !holder->is_result) || holder->is_borrower || holder->is_place) return false;
    VEC_EACH (i, holder->out)
        if (!holder->out.items[i]->to->is_borrower && !is_last_use(holder->out.items[i])) return false;
    return true;
}

// A holder is no sole owner if it may be given a struct by one that is not.
static void find_sole_owners(Sharing *sharing) {
    Arena *arena = sharing->program->arena;
    VEC(Holder *) sharers = {0};
    VEC_PUSH(arena, &sharers, &sharing->opaque);
    VEC_EACH (i, sharing->holders) {
        Holder *holder = sharing->holders.items[i];
        holder->is_sole_owner = may_own_solely(holder);
        if (!holder->is_sole_owner) VEC_PUSH(arena, &sharers, holder);
    }
    VEC_EACH (i, sharers) {
        VEC_EACH (j, sharers.items[i]->out) {
            Holder *to = sharers.items[i]->out.items[j]->to;
            if (to->is_sole_owner) VEC_PUSH(arena, &sharers, to);
            to->is_sole_owner = false;
        }
    }
}

// Families ----------------------------------------------------------------------------------------------------------

static Holder *head_of(Holder *holder) {
    for (; holder->family; holder = holder->family)
        if (holder->family->family) holder->family = holder->family->family;
    return holder;
}

static void join(Holder *one, Holder *other) {
    one = head_of(one);
    other = head_of(other);
    one->is_shared = true;
    one->is_changed |= other->is_changed;
    if (one != other) other->family = one;
}

static void join_sharers(Holder *holder) {
    VEC_EACH (i, holder->in)
        if (!holder->is_borrower && !is_move(holder->in.items[i])) join(holder, holder->in.items[i]->from);
}

// To the holder, and to all that borrow from it.
static void give_values(Sharing *sharing, Holder *holder) {
    VEC(Holder *) with_values = {0};
    holder->has_values = true;
    VEC_PUSH(sharing->program->arena, &with_values, holder);
    VEC_EACH (i, with_values) {
        VEC_EACH (j, with_values.items[i]->out) {
            Holder *to = with_values.items[i]->out.items[j]->to;
            if (to->is_borrower && !to->has_values) VEC_PUSH(sharing->program->arena, &with_values, to);
            to->has_values |= to->is_borrower;
        }
    }
}

// A borrower that is only ever lent references has no need of a copy.
static bool can_have_values(Holder *holder) {
    if (!holder->is_borrower) return !holder->is_opaque && !(head_of(holder)->is_changed && head_of(holder)->is_shared);
    VEC_EACH (i, holder->in)
        if (!holder->in.items[i]->from) return true;
    return false;
}

static void find_families(Sharing *sharing) {
    VEC_EACH (i, sharing->holders)
        if (sharing->holders.items[i]->place)
            sharing_source(sharing, sharing->holders.items[i]->place)->is_changed = true;
    join_sharers(&sharing->opaque);
    VEC_EACH (i, sharing->holders) {
        if (sharing->holders.items[i]->is_opaque) join(&sharing->opaque, sharing->holders.items[i]);
        join_sharers(sharing->holders.items[i]);
    }
    VEC_EACH (i, sharing->holders) {
        Holder *holder = sharing->holders.items[i];
        if (!holder->has_values && can_have_values(holder)) give_values(sharing, holder);
    }
}

void sharing_find(Sharing *sharing, Program *program, const Type *type) {
    Arena *arena = program->arena;
    *sharing = (Sharing){.program = program,
                         .type = type,
                         .opaque = {.is_opaque = true, .is_shared = true},
                         .reader = {.is_borrower = true, .has_values = true},
                         .labels = ARENA_ARRAY(arena, Holder *, program->label_ids),
                         .is_opaque = ARENA_ARRAY(arena, bool, program->function_ids),
                         .is_addressed = ARENA_ARRAY(arena, bool, program->variable_ids)};
    Walk walk = {.sharing = sharing, .effects = ARENA_ARRAY(arena, uint8_t, program->function_ids)};
    survey_functions(&walk);
    VEC_EACH (i, program->functions)
        if (program->functions.items[i]->body) follow_function(&walk, program->functions.items[i]);
    find_borrowers(sharing);
    find_sole_owners(sharing);
    find_families(sharing);
}
