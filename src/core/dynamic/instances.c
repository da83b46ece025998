// Which instances a function gets: one for each form of arguments that it is called with, while that is affordable.
#include "core/dynamic/inference.h"

enum {
    MAX_RANK = 4,       // See Family.rank.
    SURE_INSTANCES = 4, // A function of any size may have this many,
    MAX_INSTANCES = 64, // and a small one up to this many,
    MAX_WEIGHT = 6000,  // while they stay below this many nodes in all.
    LAST_ARITY_BIT = 63,
};

// Families and cells ------------------------------------------------------------------------------------------------

static TableEntry *site_entry(Inference *inference, const void *site, const Instance *maker) {
    const void *key[] = {site, maker};
    return table_entry(inference->arena, &inference->made_by_site, KEY_OF(key));
}

Family *family_of(Inference *inference, const Node *closure, Instance *maker) {
    bool is_alike_everywhere = !closure->count;
    TableEntry *entry = site_entry(inference, closure->closure.entry, is_alike_everywhere ? NULL : maker);
    if (entry->value) return entry->value;
    Family *family = ARENA_NEW(inference->arena, Family);
    *family = (Family){.source = &inference->survey->functions[closure->closure.entry->id],
                       .captures = ARENA_ARRAY(inference->arena, Slot, closure->count),
                       .capture_count = closure->count,
                       .rank = is_alike_everywhere ? 0 : maker->rank};
    entry->value = family;
    return family;
}

Cell *cell_of(Inference *inference, const Node *site, Instance *maker) {
    TableEntry *entry = site_entry(inference, site, maker);
    if (entry->value) return entry->value;
    Cell *cell = ARENA_NEW(inference->arena, Cell);
    cell->type = type_struct(&inference->program->types, site->type->name);
    cell->type->is_cell = true;
    VEC_PUSH(inference->arena, &cell->type->fields, site->type->fields.items[0]);
    entry->value = cell;
    return cell;
}

uint32_t family_arity(const Family *family) {
    return family->source->function.parameters.count - 1;
}

// Instances ---------------------------------------------------------------------------------------------------------

static Function *blank_copy(Inference *inference, const Function *source, InstanceKind kind) {
    Function *function = ARENA_NEW(inference->arena, Function);
    *function = (Function){.name = source->name,
                           .span = source->span,
                           .text = source->text,
                           .is_glue = source->is_glue,
                           .convention = kind == INSTANCE_ENTRY ? CONVENTION_DYNAMIC : CONVENTION_PLAIN};
    return function;
}

static Instance *instance_new(Inference *inference, InstanceKind kind, FunctionSurvey *source, Family *family) {
    Arena *arena = inference->arena;
    Instance *instance = ARENA_NEW(arena, Instance);
    *instance = (Instance){.id = inference->instances.count,
                           .kind = kind,
                           .source = source,
                           .family = family,
                           .rank = family ? family->rank : 0,
                           .arguments = ARENA_ARRAY(arena, Slot, source->function.parameters.count),
                           .variables = ARENA_ARRAY(arena, Slot, source->variable_count),
                           .function = family ? blank_copy(inference, &source->function, kind) : source->original};
    VEC_PUSH(arena, &inference->instances, instance);
    if (family && inference->infers) instance->arguments[0].fact = fact_function(&inference->facts, family);
    inference_mark_stale(inference, instance);
    return instance;
}

// Gives the declared types to the result, and to the parameters of which nothing is known yet.
static Instance *with_declared_types(Inference *inference, Instance *instance) {
    const Function *source = &instance->source->function;
    VEC_EACH (i, source->parameters) {
        Slot *argument = &instance->arguments[i];
        if (!argument->fact) argument->fact = fact_of_type(&inference->facts, source->parameters.items[i]->type);
    }
    instance->result.fact = fact_of_type(&inference->facts, source->result);
    return instance;
}

Instance *instance_fixed(Inference *inference, const Function *function) {
    FunctionSurvey *source = &inference->survey->functions[function->id];
    TableEntry *entry = site_entry(inference, source, NULL);
    if (!entry->value)
        entry->value = with_declared_types(inference, instance_new(inference, INSTANCE_FIXED, source, NULL));
    return entry->value;
}

Instance *instance_entry(Inference *inference, Family *family) {
    if (!family->entry)
        family->entry = with_declared_types(inference, instance_new(inference, INSTANCE_ENTRY, family->source, family));
    return family->entry;
}

// What it takes for two arguments to get instances of their own. Arrays of one form share one, whatever their items
// are, and so do floats and counters.
static const Fact *key_of(Inference *inference, const Fact *argument) {
    static const Fact *const ANY_FIELDS[TUPLE_MAX_FIELDS] = {&fact_any, &fact_any, &fact_any, &fact_any};
    if (argument->kind == FACT_TUPLE) return fact_tuple(&inference->facts, ANY_FIELDS, argument->count);
    if (argument->kind == FACT_EITHER)
        return fact_either(&inference->facts, key_of(inference, argument->element), argument->fields[0]);
    if (argument->kind == FACT_COUNTER) return &fact_float;
    if (fact_tag(argument) != &type_array) return argument;
    return argument->kind == FACT_BOXED ? fact_loaded(&inference->facts, &fact_any_array) : &fact_any_array;
}

// Recursion can wrap closures in closures without end, and each new one would ask for another instance.
static bool runs_away(const Instance *caller, const Family *callee, uint32_t parameter, const Fact *argument) {
    if (argument->kind != FACT_FUNCTION) return false;
    if (argument->family->rank >= MAX_RANK) return true;
    return caller->source == callee->source && argument->family->rank > 0 &&
           caller->arguments[parameter].fact != argument;
}

static bool pay_for_instance(Inference *inference, FunctionSurvey *source) {
    uint32_t count = source->specialised;
    if (count >= SURE_INSTANCES && (count >= MAX_INSTANCES || count * source->weight >= MAX_WEIGHT)) return false;
    int64_t *budget = count ? &inference->further_instances : &inference->first_instances;
    if (*budget < (int64_t)source->weight) return false;
    *budget -= (int64_t)source->weight;
    source->specialised++;
    return true;
}

static Instance *specialise(Inference *inference, Family *family, const Fact *const *key) {
    Instance *instance = instance_new(inference, INSTANCE_DIRECT, family->source, family);
    for (uint32_t i = 1; i <= family_arity(family); i++) {
        if (key[i] == &fact_any || key[i] == &fact_closure) instance->arguments[i].fact = key[i];
        if (key[i]->kind == FACT_FUNCTION && key[i]->family->rank >= instance->rank)
            instance->rank = key[i]->family->rank + 1;
    }
    return instance;
}

// The key has a fact for each parameter. Where another instance is too dear, the one for any arguments serves.
static Instance *instance_for_key(Inference *inference, Family *family, const Fact *const *key) {
    uint32_t count = family_arity(family) + 1;
    Text bytes = {(const char *)key, count * sizeof *key};
    Instance *instance = table_get(&inference->instances_by_key, bytes);
    if (instance) return instance;

    const Fact **widest = ARENA_ARRAY(inference->program->arena, const Fact *, count);
    bool is_widest = true;
    for (uint32_t i = 0; i < count; i++) {
        widest[i] = i ? &fact_any : key[0];
        is_widest &= widest[i] == key[i];
    }
    if (is_widest || pay_for_instance(inference, family->source))
        instance = specialise(inference, family, key);
    else
        instance = instance_for_key(inference, family, widest);
    table_entry(inference->arena, &inference->instances_by_key, bytes)->value = instance;
    return instance;
}

Instance *instance_direct(Inference *inference, Instance *caller, Family *family, const Fact *const *arguments) {
    uint32_t arity = family_arity(family);
    const Fact **key = ARENA_ARRAY(inference->program->arena, const Fact *, arity + 1);
    key[0] = fact_function(&inference->facts, family);
    for (uint32_t i = 0; i < arity; i++)
        key[i + 1] = runs_away(caller, family, i + 1, arguments[i]) ? &fact_closure : key_of(inference, arguments[i]);

    Instance *instance = instance_for_key(inference, family, key);
    for (uint32_t i = 0; i < arity; i++) slot_widen(inference, &instance->arguments[i + 1], arguments[i]);
    return instance;
}

bool instance_takes_self(const Instance *instance) {
    return instance->kind != INSTANCE_DIRECT || instance->source->uses_self;
}

Function *instance_require(Inference *inference, Instance *instance) {
    if (inference->is_final && !instance->is_needed) {
        instance->is_needed = true;
        VEC_PUSH(inference->arena, &inference->needed, instance);
    }
    return instance->function;
}

// Escapes -----------------------------------------------------------------------------------------------------------

uint64_t arity_bit(uint32_t arity) {
    return (uint64_t)1 << (arity < LAST_ARITY_BIT ? arity : LAST_ARITY_BIT);
}

static void open_entry_if_callable(Inference *inference, Family *family) {
    if (inference->unknown_arities & arity_bit(family_arity(family))) instance_entry(inference, family);
}

void inference_note_escape(Inference *inference, const Fact *closure) {
    if (closure->kind == FACT_BUILTIN) slot_widen(inference, &inference->escaped_builtins, &fact_closure);
    if (closure->kind != FACT_FUNCTION || closure->family->escapes) return;
    closure->family->escapes = true;
    VEC_PUSH(inference->arena, &inference->escaped, closure->family);
    open_entry_if_callable(inference, closure->family);
}

void inference_note_unknown_call(Inference *inference, uint64_t arities) {
    if (!(arities & ~inference->unknown_arities)) return;
    inference->unknown_arities |= arities;
    VEC_EACH (i, inference->escaped) open_entry_if_callable(inference, inference->escaped.items[i]);
}
