// Lowered expressions, and the conversions between the forms that facts give them.
#include "core/dynamic/lowering.h"

static bool is_scalar_literal(const Node *node) {
    return node->kind != NODE_BOX && node_is_literal(node);
}

Value value_of(Lowering *l, Node *node) {
    return (Value){node, fact_of_type(l->facts, node->type), is_scalar_literal(node)};
}

Value value_int32(Lowering *l, uint32_t number) {
    return value_of(l, build_integer(l->program, l->span, &type_int32, number));
}

Value value_bool(Lowering *l, bool truth) {
    return value_of(l, build_bool(l->program, l->span, truth));
}

Value value_unreachable(Lowering *l) {
    return value_of(l, build_fail(l->program, NOWHERE, QZ_FAULT_ASSERTION, NULL, NO_NODES));
}

Value value_statement(Node *node) {
    return (Value){node, &fact_void, false};
}

Value value_nothing(Lowering *l) {
    return value_of(l, build_nil(l->program, l->span, &type_void));
}

bool value_is_never(Value value) {
    return value.fact == &fact_never;
}

Node *value_node(Lowering *l, Value value) {
    if (!value.is_stable) return value.node;
    Node *copy = node_copy(l->program, value.node);
    copy->span = l->span;
    return copy;
}

const Node *value_literal(Value value) {
    const Node *node = value.node;
    if (value_is_never(value)) return NULL;
    while (node->kind == NODE_BLOCK && node->count) node = node->operands[node->count - 1];
    return is_scalar_literal(node) ? node : NULL;
}

// Order of evaluation -----------------------------------------------------------------------------------------------

Value value_hold(Lowering *l, Nodes *steps, Value value) {
    if (value.is_stable) return value;
    Variable *temporary = build_temporary(l->program, l->function, steps, value.node);
    if (fact_is_in_pieces(value.fact) && value.node->kind == NODE_GET) {
        Slot *wanted = table_get(&l->built_by_variable, KEY_OF(value.node->variable->id));
        table_entry(l->program->arena, &l->built_by_variable, KEY_OF(temporary->id))->value = wanted;
    }
    return (Value){build_get(l->program, l->span, temporary), value.fact, true};
}

void value_hold_all(Lowering *l, Nodes *steps, Value *values, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) values[i] = value_hold(l, steps, values[i]);
}

void value_drop(Lowering *l, Nodes *steps, Value value) {
    if (!value.is_stable && value.node->kind != NODE_GET) VEC_PUSH(l->program->arena, steps, value.node);
}

Value value_after(Lowering *l, Nodes steps, Value value) {
    if (!steps.count) return value;
    VEC_PUSH(l->program->arena, &steps, value_node(l, value));
    return (Value){build_node(l->program, NODE_BLOCK, l->span, value.fact->type, steps), value.fact, false};
}

// Branches ----------------------------------------------------------------------------------------------------------

Value value_if(Lowering *l, Value condition, Value then, Value otherwise) {
    const Node *literal = value_literal(condition);
    if (literal) {
        Nodes steps = {0};
        value_drop(l, &steps, condition);
        return value_after(l, steps, literal->integer ? then : otherwise);
    }
    const Fact *fact = fact_join(l->facts, then.fact, otherwise.fact);
    Nodes operands = NODES(value_node(l, condition), value_convert(l, then, fact), value_convert(l, otherwise, fact));
    return (Value){build_node(l->program, NODE_IF, l->span, fact->type, operands), fact, false};
}

Value value_and(Lowering *l, Value left, Value right) {
    if (right.node->kind == NODE_INTEGER && right.node->integer) return left;
    return value_if(l, left, right, value_bool(l, false));
}

Value value_test(Lowering *l, Value value, const Type *tag) {
    if (tag == &type_any || value.fact != &fact_any)
        return value_bool(l, tag == &type_any || fact_tag(value.fact) == tag);
    return value_of(l, build_is(l->program, l->span, value_node(l, value), tag));
}

Value value_narrow(Lowering *l, Value value, const Type *tag) {
    if (tag == &type_any) return value;
    if (value.fact->kind == FACT_BOXED) return value_as(l, value, value.fact->element);
    return value.fact == &fact_any ? value_as(l, value, fact_of_type(l->facts, tag)) : value;
}

Node *value_sample(Lowering *l, Value value) {
    if (value.fact == &fact_any) return value_node(l, value);
    Node *sample = build_node(l->program, NODE_SAMPLE, l->span, &type_any, NO_NODES);
    sample->tested = fact_tag(value.fact);
    return sample;
}

Value value_fail(Lowering *l, QzFault fault, const char *text, Nodes operands) {
    l->failures++;
    return value_of(l, build_fail(l->program, l->span, fault, text, operands));
}

// Arrays in pieces --------------------------------------------------------------------------------------------------

Value value_field(Lowering *l, Value tuple, uint32_t index) {
    return (Value){build_field(l->program, l->span, value_node(l, tuple), index), tuple.fact->fields[index], false};
}

Value value_is_some(Lowering *l, Value wrapper) {
    if (!wrapper.fact->is_certain && wrapper.fact->element != &fact_never)
        return value_of(l, build_op(l->program, l->span, OP_IS_SOME, NODES(value_node(l, wrapper))));
    Nodes steps = {0};
    value_drop(l, &steps, wrapper);
    return value_after(l, steps, value_bool(l, wrapper.fact->is_certain));
}

Value value_unwrap(Lowering *l, Value wrapper) {
    if (wrapper.fact->element == &fact_never) return value_unreachable(l);
    Node *node = build_op(l->program, l->span, OP_UNWRAP, NODES(value_node(l, wrapper)));
    return (Value){node, wrapper.fact->element, false};
}

static Nodes convert_all(Lowering *l, const Value *values, uint32_t count, const Fact *to) {
    Nodes nodes = {0};
    for (uint32_t i = 0; i < count; i++) VEC_PUSH(l->program->arena, &nodes, value_convert(l, values[i], to));
    return nodes;
}

static Value build_array(Lowering *l, const Value *items, uint32_t count) {
    const Fact **facts = ARENA_ARRAY(l->program->arena, const Fact *, count);
    for (uint32_t i = 0; i < count; i++) facts[i] = items[i].fact;
    Node *node = build_node(l->program, NODE_ARRAY, l->span, &type_array, convert_all(l, items, count, &fact_any));
    return (Value){node, l->inference->infers ? fact_array_of(l->facts, facts, count) : &fact_any_array, false};
}

static Value make_tuple(Lowering *l, const Value *items, const Fact *tuple) {
    Nodes fields = {0};
    for (uint32_t i = 0; i < tuple->count; i++)
        VEC_PUSH(l->program->arena, &fields, value_convert(l, items[i], tuple->fields[i]));
    return (Value){build_node(l->program, NODE_STRUCT, l->span, tuple->type, fields), tuple, false};
}

Value value_array(Lowering *l, const Value *items, uint32_t count) {
    if (!l->inference->infers || !count || count > TUPLE_MAX_FIELDS) return build_array(l, items, count);
    const Fact *fields[TUPLE_MAX_FIELDS] = {0};
    for (uint32_t i = 0; i < count; i++) fields[i] = items[i].fact;
    return make_tuple(l, items, fact_tuple(l->facts, fields, count));
}

// Conversions -------------------------------------------------------------------------------------------------------

// A variable whose array has to be built had better hold it built, or each use would build it again.
static void note_building(Lowering *l, const Node *node) {
    if (node->kind != NODE_GET) return;
    Slot *wanted = table_get(&l->built_by_variable, KEY_OF(node->variable->id));
    if (wanted) slot_widen(l->inference, wanted, &fact_any_array);
}

static Node *convert_tuple(Lowering *l, Value tuple, const Fact *to) {
    Nodes steps = {0};
    Value items[TUPLE_MAX_FIELDS] = {0};
    bool is_literal = tuple.node->kind == NODE_STRUCT; // Then a constant array is still one that LLVM need not build.
    if (!is_literal) tuple = value_hold(l, &steps, tuple);
    for (uint32_t i = 0; i < tuple.fact->count; i++)
        items[i] =
            is_literal ? (Value){tuple.node->operands[i], tuple.fact->fields[i], false} : value_field(l, tuple, i);
    Value whole = to->kind == FACT_TUPLE ? make_tuple(l, items, to) : build_array(l, items, tuple.fact->count);
    return value_after(l, steps, value_as(l, whole, to)).node;
}

// The two ways that an optional or outcome can turn out, in the form of `to`.
static Value convert_present(Lowering *l, Value element, const Fact *to) {
    if (value_is_never(element)) return element;
    if (to->kind != FACT_OPTIONAL && to->kind != FACT_OUTCOME)
        return value_as(l, build_array(l, (Value[]){value_bool(l, true), element}, 2), to);
    return (Value){build_op(l->program, l->span, OP_SOME, NODES(value_convert(l, element, to->element))), to, false};
}

static Value convert_absent(Lowering *l, const Fact *to) {
    if (to->kind != FACT_OPTIONAL && to->kind != FACT_OUTCOME)
        return value_as(l, build_array(l, (Value[]){value_bool(l, false)}, 1), to);
    return (Value){build_nil(l->program, l->span, to->type), to, false};
}

static Node *convert_wrapper(Lowering *l, Value wrapper, const Fact *to) {
    const Fact *element = wrapper.fact->element;
    if (to->kind == wrapper.fact->kind && to->element == element) return value_node(l, wrapper);
    if (node_is_op(wrapper.node, OP_SOME))
        return convert_present(l, (Value){wrapper.node->operands[0], element, false}, to).node;
    Nodes steps = {0};
    wrapper = value_hold(l, &steps, wrapper);
    Value present = convert_present(l, value_unwrap(l, wrapper), to);
    return value_after(l, steps, value_if(l, value_is_some(l, wrapper), present, convert_absent(l, to))).node;
}

static Node *change_boxing(Lowering *l, Node *node, const Type *from, const Type *to) {
    if (from == to) return node;
    if (to == &type_any) return node->kind == NODE_UNBOX ? node->operands[0] : build_box(l->program, node);
    return node->kind == NODE_BOX ? node->operands[0] : build_node(l->program, NODE_UNBOX, l->span, to, NODES(node));
}

Node *value_convert(Lowering *l, Value value, const Fact *to) {
    const Fact *from = value.fact;
    if (from == to || from == &fact_never) return value_node(l, value);
    if (to == &fact_void) return build_statements(l->program, l->span, NODES(value_node(l, value)));
    if (fact_is_in_pieces(from) && !fact_is_in_pieces(to)) note_building(l, value.node);
    if (from->kind == FACT_EITHER) return either_convert(l, value, to);
    if (to->kind == FACT_EITHER) return either_make(l, value, to);
    if (from->kind == FACT_TUPLE) return convert_tuple(l, value, to);
    if (from->kind == FACT_OPTIONAL || from->kind == FACT_OUTCOME) return convert_wrapper(l, value, to);
    if (to->kind != FACT_COUNTER) value = counter_to_float(l, value);
    inference_note_escape(l->inference, from);
    return change_boxing(l, value_node(l, value), value.fact->type, to->type);
}

Value value_as(Lowering *l, Value value, const Fact *to) {
    return value.fact == to || value_is_never(value) ? value : (Value){value_convert(l, value, to), to, false};
}

Value value_built(Lowering *l, Value value) {
    return value_as(l, value, fact_built(l->facts, value.fact));
}

// Slots -------------------------------------------------------------------------------------------------------------

Value value_store(Lowering *l, Slot *slot, Value value) {
    slot_widen(l->inference, slot, value.fact);
    return value_as(l, value, slot_read(l->inference, slot, l->instance));
}

static Value unreachable_after(Lowering *l, Node *node) {
    return value_after(l, NODES(node), value_unreachable(l));
}

Value value_load(Lowering *l, Slot *slot, Node *node) {
    const Fact *fact = slot_read(l->inference, slot, l->instance);
    node->type = fact_storage(fact);
    return fact == &fact_never ? unreachable_after(l, node) : (Value){node, fact, false};
}

Value value_from_box(Lowering *l, Node *node, const Fact *fact) {
    if (fact == &fact_never) return unreachable_after(l, node);
    return value_as(l, value_of(l, node), fact_loaded(l->facts, fact));
}
