// Lowers variables. One that keeps its first value has the form of that value; one that is assigned has a slot.
#include "core/dynamic/lowering.h"

static const VariableSurvey *uses_of(Lowering *l, const Variable *variable) {
    return &l->inference->survey->variables[variable->id];
}

static Value form_for(Lowering *l, const Variable *variable, Value value) {
    if (!l->inference->infers && variable->name) return value_as(l, value, fact_of_type(l->facts, variable->type));
    if (variable_is_global(variable)) return value_built(l, value);
    return value_as(l, value, inference_form_for(l->inference, variable, value.fact, l->instance));
}

static Slot *slot_of(Lowering *l, const Variable *variable) {
    if (variable_is_global(variable)) return &l->inference->globals[variable->id];
    return &l->instance->variables[uses_of(l, variable)->index];
}

// Makes the variable that stands for `source` in this instance.
static Variable *declare(Lowering *l, const Variable *source, const Fact *fact) {
    const VariableSurvey *uses = uses_of(l, source);
    Variable *variable = local_new(l->program, l->function, source->name, source->span, fact_storage(fact));
    if (fact_is_in_pieces(fact))
        table_entry(l->program->arena, &l->built_by_variable, KEY_OF(variable->id))->value =
            &l->inference->built[source->id];
    l->variables[uses->index] = (Value){build_get(l->program, l->span, variable), fact, !uses->is_assigned};
    return variable;
}

Value lower_let(Lowering *l, const Variable *source, const Value *value) {
    const VariableSurvey *uses = uses_of(l, source);
    Value first = value ? form_for(l, source, *value) : (Value){0};
    if (value && !uses->is_assigned && !source->name && first.is_stable) {
        l->variables[uses->index] = first;
        return value_nothing(l);
    }
    if (uses->is_assigned || !value) {
        Slot *slot = slot_of(l, source);
        if (!l->inference->infers) slot->fact = fact_of_type(l->facts, source->type);
        first = value ? value_store(l, slot, first) : (Value){.fact = slot_read(l->inference, slot, NULL)};
    }
    Node *initial = value ? value_node(l, first) : NULL;
    return value_statement(build_let(l->program, l->span, declare(l, source, first.fact), initial));
}

static Variable *counterpart(Lowering *l, Variable *source) {
    return variable_is_global(source) ? source : l->variables[uses_of(l, source)->index].node->variable;
}

// What the outside can read stays boxed, however much is known about it.
static bool is_kept_boxed(Lowering *l, const Variable *variable) {
    return l->inference->is_open && variable_is_global(variable) && variable->type == &type_any;
}

Value lower_get(Lowering *l, Variable *source) {
    if (!variable_is_global(source) && !uses_of(l, source)->is_assigned) return l->variables[uses_of(l, source)->index];
    Slot *slot = slot_of(l, source);
    Node *node = build_get(l->program, l->span, counterpart(l, source));
    if (is_kept_boxed(l, source)) return value_from_box(l, node, slot_read(l->inference, slot, l->instance));
    return value_load(l, slot, node);
}

Value lower_set(Lowering *l, Variable *source, Value value) {
    value = form_for(l, source, value);
    if (is_kept_boxed(l, source)) {
        slot_widen(l->inference, slot_of(l, source), value.fact);
        value = value_as(l, value, &fact_any);
    } else {
        value = value_store(l, slot_of(l, source), value);
    }
    return value_statement(build_set(l->program, l->span, counterpart(l, source), value_node(l, value)));
}

// A parameter that is assigned may come to hold more than its arguments do, so the body works on a copy.
void lower_parameters(Lowering *l, Nodes *steps) {
    const Function *source = &l->instance->source->function;
    VEC_EACH (i, source->parameters) {
        if (i == 0 && !instance_takes_self(l->instance)) continue;
        const Variable *parameter = source->parameters.items[i];
        const Fact *fact = slot_read(l->inference, &l->instance->arguments[i], l->instance);
        VEC_PUSH(l->program->arena, &l->function->parameters, declare(l, parameter, fact));
        if (!uses_of(l, parameter)->is_assigned) continue;
        Value argument = l->variables[uses_of(l, parameter)->index];
        VEC_PUSH(l->program->arena, steps, lower_let(l, parameter, &argument).node);
    }
}
