#include "driver/embed/shape.h"

#include "runtime/text/format.h"

const Shape shape_any = {.kind = TYPE_ANY, .variant = QZ_OTHER, .name = "any", .layout = &qz_any_type};

static QzVariantType variant_type_of(const Type *type) {
    static const QzVariantType types[TYPE_FUNCTION + 1] = {
        [TYPE_BOOL] = QZ_BOOL,         [TYPE_INT] = QZ_INT,        [TYPE_FLOAT] = QZ_FLOAT,
        [TYPE_STRING] = QZ_STRING,     [TYPE_BYTES] = QZ_BYTES,    [TYPE_LIST] = QZ_LIST,
        [TYPE_POINTER] = QZ_OBJECT,    [TYPE_MAP] = QZ_MAP,        [TYPE_STRUCT] = QZ_STRUCT,
        [TYPE_TUPLE] = QZ_TUPLE,       [TYPE_ENUM] = QZ_ENUM,      [TYPE_ANY] = QZ_OTHER,
        [TYPE_FUNCTION] = QZ_FUNCTION, [TYPE_OPTIONAL] = QZ_OTHER, [TYPE_FALLIBLE] = QZ_OTHER,
    };
    return types[type->kind];
}

// Only makes the shape, so that a long chain of types needs no recursion.
static const Shape *add_shape(Shapes *shapes, const Type *type) {
    if (!type || variant_type_of(type) == QZ_NIL) return NULL;
    if (type == &type_any) return &shape_any;
    Arena *arena = shapes->program->arena;
    TableEntry *entry = table_entry(arena, &shapes->by_type, KEY_OF_ADDRESS(type));
    if (!entry->value) {
        entry->value = ARENA_NEW(shapes->arena, Shape);
        VEC_PUSH(arena, &shapes->types, type);
        VEC_PUSH(arena, &shapes->shapes, (Shape *)entry->value);
    }
    return entry->value;
}

static void fill_shape(Shapes *shapes, Shape *shape, const Type *type) {
    shape->kind = type->kind;
    shape->variant = variant_type_of(type);
    shape->name = text_to_string(shapes->arena, text_of(type_name(shapes->program->arena, type)));
    shape->element = add_shape(shapes, type->element);
    shape->key = add_shape(shapes, type->key);
    shape->fields = ARENA_ARRAY(shapes->arena, const Shape *, type->fields.count);
    shape->field_count = type->fields.count;
    shape->names = ARENA_ARRAY(shapes->arena, Text, type->fields.count);
    VEC_EACH (i, type->fields) {
        const Field *field = &type->fields.items[i];
        shape->fields[i] = add_shape(shapes, field->type);
        if (field->name) shape->names[i] = text_of(text_to_string(shapes->arena, text_of(field->name)));
    }
    if (type->kind == TYPE_POINTER) shape->object_type = table_get(&shapes->object_types, text_of(type->name));
}

const Shape *shape_of(Shapes *shapes, const Type *type) {
    uint32_t filled = shapes->types.count;
    const Shape *shape = add_shape(shapes, type);
    for (; filled < shapes->types.count; filled++)
        fill_shape(shapes, shapes->shapes.items[filled], shapes->types.items[filled]);
    return shape;
}

Signature signature_of(Shapes *shapes, const Type *function) {
    Signature signature = {.parameter_count = function->fields.count,
                           .result_type = variant_type_of(function->element)};
    signature.is_plain = signature.result_type <= QZ_STRING;
    signature.has_strings = signature.result_type == QZ_STRING;
    if (shapes) signature.result = shape_of(shapes, function->element);
    VEC_EACH (i, function->fields) {
        signature.types[i] = variant_type_of(function->fields.items[i].type);
        signature.is_plain &= signature.types[i] <= QZ_STRING;
        signature.has_strings |= signature.types[i] == QZ_STRING;
        if (shapes) signature.parameters[i] = shape_of(shapes, function->fields.items[i].type);
    }
    return signature;
}

size_t signature_slots(const Signature *signature) {
    size_t slots = 1;
    for (uint32_t i = 0; i < signature->parameter_count; i++) slots += shape_slots(signature->parameters[i]);
    return signature->result && shape_slots(signature->result) > slots ? shape_slots(signature->result) : slots;
}
