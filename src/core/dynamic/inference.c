// Slots, and the order in which instances are tried.
#include "core/dynamic/inference.h"

enum {
    SPARE_INSTANCE_NODES = 20000, // What even the smallest program may spend on copies of its functions.
    FIRST_INSTANCE_SHARE = 3, // First instances may come to this many times the allowance, and further ones to once.
    TRIALS_PER_NODE = 8,
    SCRATCH_BYTES = 8192,
    MAX_NESTED_TRIALS = 200, // Beyond this, a callee waits for its turn.
};

Inference inference_new(Program *program, Survey *survey, bool infers, bool is_open) {
    int64_t allowance = (int64_t)survey->size + SPARE_INSTANCE_NODES;
    bool knows_all_callers = infers && !is_open;
    return (Inference){.program = program,
                       .arena = program->arena,
                       .survey = survey,
                       .facts = {.arena = program->arena, .types = &program->types},
                       .infers = infers,
                       .is_open = is_open,
                       .globals = ARENA_ARRAY(program->arena, Slot, program->variable_ids),
                       .built = ARENA_ARRAY(program->arena, Slot, program->variable_ids),
                       .unknown_arities = knows_all_callers ? 0 : UINT64_MAX,
                       .escaped_builtins.fact = knows_all_callers ? NULL : &fact_closure,
                       .first_instances = FIRST_INSTANCE_SHARE * allowance,
                       .further_instances = allowance,
                       .trials = allowance * FIRST_INSTANCE_SHARE * TRIALS_PER_NODE};
}

// Slots -------------------------------------------------------------------------------------------------------------

const Fact *slot_read(Inference *inference, Slot *slot, Instance *reader) {
    bool is_noted = slot->readers.count && VEC_LAST(slot->readers) == reader;
    if (reader && !is_noted && !inference->is_final) VEC_PUSH(inference->arena, &slot->readers, reader);
    return slot->fact ? slot->fact : &fact_never;
}

void slot_widen(Inference *inference, Slot *slot, const Fact *fact) {
    const Fact *old = slot_read(inference, slot, NULL);
    slot->fact = fact_join(&inference->facts, old, fact);
    if (slot->fact == old) return;
    VEC_EACH (i, slot->readers) inference_mark_stale(inference, slot->readers.items[i]);
    slot->readers.count = 0;
}

Slot *inference_field(Inference *inference, Text key) {
    TableEntry *entry = table_entry(inference->arena, &inference->fields_by_key, key);
    if (entry->value) return entry->value;
    Slot *slot = ARENA_NEW(inference->arena, Slot);
    if (!inference->infers || inference->is_open) slot->fact = &fact_any;
    entry->value = slot;
    return slot;
}

const Fact *inference_form_for(Inference *inference, const Variable *variable, const Fact *fact, Instance *reader) {
    if (!fact_is_in_pieces(fact) || slot_read(inference, &inference->built[variable->id], reader) == &fact_never)
        return fact;
    return fact_built(&inference->facts, fact);
}

// The heap of stale instances ---------------------------------------------------------------------------------------

void inference_mark_stale(Inference *inference, Instance *instance) {
    if (instance->is_stale || inference->is_final) return;
    instance->is_stale = true;
    VEC_PUSH(inference->arena, &inference->stale, instance);
    Instance **heap = inference->stale.items;
    uint32_t hole = inference->stale.count - 1;
    for (; hole && heap[(hole - 1) / 2]->id < instance->id; hole = (hole - 1) / 2) heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = instance;
}

static Instance *take_newest(Instances *stale) {
    Instance **heap = stale->items;
    Instance *newest = heap[0], *last = heap[--stale->count];
    uint32_t hole = 0;
    for (uint32_t child = 1; child < stale->count; child = 2 * hole + 1) {
        if (child + 1 < stale->count && heap[child + 1]->id > heap[child]->id) child++;
        if (heap[child]->id <= last->id) break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = last;
    return newest;
}

// Trials ------------------------------------------------------------------------------------------------------------

// Lowers the instance for the effect on the slots, and throws the tree away.
static void try_instance(Inference *inference, Instance *instance) {
    Program *program = inference->program;
    Arena *outer = program->arena;
    _Alignas(8) char start[SCRATCH_BYTES] = {0}; // Most functions need no more, and so no chunk of the heap.
    Arena scratch = {.next = start, .end = start + sizeof start, .on_exhaustion = outer->on_exhaustion};
    uint32_t variable_ids = program->variable_ids, label_ids = program->label_ids;

    inference->trials -= instance->source->size;
    inference->nested_trials++;
    instance->is_stale = false;
    instance->is_on_trial = instance->was_tried = true;
    program->arena = &scratch;
    lower_instance(inference, instance);
    program->arena = outer;
    instance->is_on_trial = false;
    inference->nested_trials--;

    program->variable_ids = variable_ids;
    program->label_ids = label_ids;
    arena_free(&scratch);
}

static void settle_from(Inference *inference, uint32_t oldest) {
    while (inference->trials > 0 && inference->stale.count && inference->stale.items[0]->id >= oldest) {
        Instance *instance = take_newest(&inference->stale);
        if (instance->is_stale) try_instance(inference, instance);
    }
}

void inference_refresh(Inference *inference, Instance *instance) {
    if (instance->is_on_trial || inference->nested_trials >= MAX_NESTED_TRIALS) return;
    uint32_t oldest = inference->instances.count; // The older ones include the callers, whose trials are under way.
    while (instance->is_stale && inference->trials > 0) {
        try_instance(inference, instance);
        settle_from(inference, oldest);
    }
}

bool inference_settle(Inference *inference) {
    settle_from(inference, 0);
    return inference->trials > 0;
}
