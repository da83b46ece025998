#include "codegen/values/structs.h"

#include "codegen/alias.h"
#include "codegen/heap.h"
#include "codegen/layout.h"

static Value field_address(Codegen *g, const Type *type, Value object, uint32_t index) {
    return ir_offset(g, object, layout_field_offset(g, type, index));
}

void struct_set_field(Codegen *g, const Type *type, Value object, uint32_t index, Value value) {
    layout_store(g, type->fields.items[index].type, value, field_address(g, type, object, index),
                 alias_of_field(g, type, index));
}

Value struct_new(Codegen *g, const Type *type, Values fields) {
    if (type_is_aggregate(type)) return ir_aggregate(g, layout_value(g, type), fields);
    Value object = heap_allocate(g, layout_fields_size(g, type), type_fields_have_pointers(type));
    VEC_EACH (i, fields) struct_set_field(g, type, object, i, fields.items[i]);
    return object;
}

Value struct_field(Codegen *g, const Type *type, Value object, uint32_t index) {
    if (type_is_aggregate(type)) return ir_extract(g, object, index);
    Field field = type->fields.items[index];
    Value value = layout_load(g, field.type, field_address(g, type, object, index), alias_of_field(g, type, index));
    ir_name(value, field.name);
    return value;
}
