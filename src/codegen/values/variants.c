// An enum that lies in place is a row of words and then its tag. The variants' fields overlay the words as in a C
// union, so each of their scalars is some bits of one word.
#include "codegen/values/variants.h"

#include "codegen/alias.h"
#include "codegen/heap.h"
#include "codegen/layout.h"
#include "runtime/sizes.h"

#include <limits.h>
#include <llvm-c/Target.h>

enum { MOST_SMALL_POINTERS = 4096 }; // No object lies so low, so such an address can stand for a variant.

typedef struct {
    QzTypeKind form;
    LLVMTypeRef llvm;
    uint64_t word_size;
    uint32_t words;
    uint32_t lone;  // In a QZ_TYPE_LONE_ENUM, the variant with fields.
    Value *singles; // In a QZ_TYPE_BOXED_ENUM, the one node of each variant without fields, once it is needed.
} Shape;

// A scalar within a variant.
typedef struct {
    LLVMTypeRef stored;
    uint64_t offset;
} Part;

typedef VEC(Part) Parts;

static void add_parts(Codegen *g, Parts *parts, LLVMTypeRef stored, uint64_t offset) {
    if (!ir_is_aggregate(stored)) {
        VEC_PUSH(g->arena, parts, ((Part){stored, offset}));
        return;
    }
    for (unsigned i = 0; i < LLVMCountStructElementTypes(stored); i++)
        add_parts(g, parts, LLVMStructGetTypeAtIndex(stored, i), offset + ir_field_offset(g, stored, i));
}

static Parts parts_at(Codegen *g, const Type *type, uint64_t offset) {
    Parts parts = {0};
    add_parts(g, &parts, layout_memory(g, type), offset);
    return parts;
}

static LLVMTypeRef integer_of(Codegen *g, uint64_t size) {
    return LLVMIntTypeInContext(g->context, (unsigned)(size * CHAR_BIT));
}

// Shapes ------------------------------------------------------------------------------------------------------------

static LLVMTypeRef tag_type(Codegen *g, const Type *type) {
    return integer_of(g, qz_tag_size(type->fields.count));
}

// A word that holds a pointer in any variant is a pointer to LLVM, which then never hides it from the collector.
static LLVMTypeRef word_holding(Codegen *g, const Shape *shape, LLVMTypeRef so_far, LLVMTypeRef part) {
    if (so_far == g->ptr || part == g->ptr) return g->ptr;
    return part == g->f64 && (!so_far || so_far == g->f64) ? g->f64 : integer_of(g, shape->word_size);
}

static void lay_in_place(Codegen *g, const Type *type, Shape *shape) {
    uint64_t size = 0;
    VEC_EACH (i, type->fields) {
        const Type *variant = type_variant(type, i);
        uint64_t alignment = LLVMABIAlignmentOfType(LLVMGetModuleDataLayout(g->module), layout_memory(g, variant));
        shape->word_size = qz_larger(shape->word_size, alignment);
        size = qz_larger(size, layout_size(g, variant));
    }
    shape->words = (uint32_t)(qz_round_up(size, shape->word_size) / shape->word_size);
    LLVMTypeRef *words = ARENA_ARRAY(g->arena, LLVMTypeRef, shape->words + 1);
    VEC_EACH (i, type->fields) {
        Parts parts = parts_at(g, type_variant(type, i), 0);
        VEC_EACH (j, parts) {
            LLVMTypeRef *word = &words[parts.items[j].offset / shape->word_size];
            *word = word_holding(g, shape, *word, parts.items[j].stored);
        }
    }
    for (uint32_t i = 0; i < shape->words; i++)
        if (!words[i]) words[i] = integer_of(g, shape->word_size); // Only padding lies there.
    words[shape->words] = tag_type(g, type);
    shape->form = QZ_TYPE_ENUM;
    shape->llvm = shape->words ? LLVMStructTypeInContext(g->context, words, shape->words + 1, false) : words[0];
}

static void lay_boxed(Codegen *g, const Type *type, Shape *shape) {
    uint32_t with_fields = 0;
    VEC_EACH (i, type->fields) {
        if (!type_variant(type, i)->fields.count) continue;
        with_fields++;
        shape->lone = i;
    }
    bool is_lone = with_fields == 1 && type->fields.count < MOST_SMALL_POINTERS;
    shape->form = is_lone ? QZ_TYPE_LONE_ENUM : QZ_TYPE_BOXED_ENUM;
    shape->llvm = g->ptr;
    shape->singles = ARENA_ARRAY(g->arena, Value, type->fields.count);
}

static const Shape *shape_of(Codegen *g, const Type *type) {
    TableEntry *entry = table_entry(g->arena, &g->enum_shapes, KEY_OF(type));
    if (entry->value) return entry->value;
    Shape *shape = entry->value = ARENA_NEW(g->arena, Shape);
    shape->word_size = 1;
    (type->is_boxed ? lay_boxed : lay_in_place)(g, type, shape);
    return shape;
}

QzTypeKind variants_form(Codegen *g, const Type *type) {
    return shape_of(g, type)->form;
}

LLVMTypeRef variants_layout(Codegen *g, const Type *type) {
    return shape_of(g, type)->llvm;
}

uint64_t variants_tag_offset(Codegen *g, const Type *type) {
    const Shape *shape = shape_of(g, type);
    return shape->words ? ir_field_offset(g, shape->llvm, shape->words) : 0;
}

uint64_t variants_fields_offset(Codegen *g, const Type *type) {
    return variants_form(g, type) == QZ_TYPE_BOXED_ENUM ? sizeof(uint64_t) : 0;
}

static Value tag_of(Codegen *g, const Type *type, uint32_t variant) {
    return LLVMConstInt(tag_type(g, type), variant + 1, false);
}

// Words -------------------------------------------------------------------------------------------------------------

// Between a scalar and the integer that has its bits, which may be wider.
static Value convert(Codegen *g, Value value, LLVMTypeRef to) {
    LLVMTypeRef from = LLVMTypeOf(value);
    if (from == g->ptr) return LLVMBuildPtrToInt(g->builder, value, to, "");
    if (to == g->ptr) return LLVMBuildIntToPtr(g->builder, value, to, "");
    if (from == g->f64 || to == g->f64) return LLVMBuildBitCast(g->builder, value, to, "");
    return LLVMBuildIntCast2(g->builder, value, to, false, "");
}

static Value shifted(Codegen *g, LLVMOpcode opcode, Value bits, uint64_t bytes) {
    if (!bytes) return bits;
    uint64_t count = bytes * CHAR_BIT;
    // Not every release of LLVM folds a shift of a constant while it builds.
    if (!LLVMIsAConstantInt(bits)) return ir_binary(g, opcode, bits, ir_like(bits, (int64_t)count));
    uint64_t known = LLVMConstIntGetZExtValue(bits);
    return LLVMConstInt(LLVMTypeOf(bits), opcode == LLVMShl ? known << count : known >> count, false);
}

static Value pack(Codegen *g, const Type *type, uint32_t variant, Values fields) {
    const Shape *shape = shape_of(g, type);
    if (!shape->words) return tag_of(g, type, variant);
    Values scalars = {0};
    VEC_EACH (i, fields) ir_flatten(g, fields.items[i], &scalars);
    Parts parts = parts_at(g, type_variant(type, variant), 0);
    Values words = {ARENA_ARRAY(g->arena, Value, shape->words + 1), shape->words + 1, 0};
    VEC_EACH (i, parts) {
        unsigned at = (unsigned)(parts.items[i].offset / shape->word_size);
        Value part = scalars.items[i];
        if (LLVMTypeOf(part) != LLVMStructGetTypeAtIndex(shape->llvm, at)) {
            Value bits = convert(g, part, integer_of(g, shape->word_size));
            part = shifted(g, LLVMShl, bits, parts.items[i].offset % shape->word_size);
        }
        words.items[at] = words.items[at] ? ir_binary(g, LLVMOr, words.items[at], part) : part;
    }
    words.items[shape->words] = tag_of(g, type, variant);
    VEC_EACH (i, words) {
        LLVMTypeRef wanted = LLVMStructGetTypeAtIndex(shape->llvm, i);
        if (!words.items[i]) words.items[i] = LLVMConstNull(wanted);
        if (LLVMTypeOf(words.items[i]) != wanted) words.items[i] = convert(g, words.items[i], wanted);
    }
    return ir_aggregate(g, shape->llvm, words);
}

static Value unpack(Codegen *g, const Shape *shape, Value value, const Type *field, uint64_t offset) {
    Values scalars = ir_scalars_of(g, layout_value(g, field));
    Parts parts = parts_at(g, field, offset);
    VEC_EACH (i, parts) {
        LLVMTypeRef wanted = LLVMTypeOf(scalars.items[i]);
        Value word = ir_extract(g, value, (unsigned)(parts.items[i].offset / shape->word_size));
        if (LLVMTypeOf(word) != wanted) {
            Value bits = convert(g, word, integer_of(g, shape->word_size));
            word = convert(g, shifted(g, LLVMLShr, bits, parts.items[i].offset % shape->word_size), wanted);
        }
        scalars.items[i] = word;
    }
    const Value *next = scalars.items;
    return ir_assemble(g, layout_value(g, field), &next);
}

// Values ------------------------------------------------------------------------------------------------------------

static Value constant_node(Codegen *g, const Type *type, uint32_t variant, Values fields) {
    Value contents = ir_constant_struct(g, fields);
    if (variants_form(g, type) == QZ_TYPE_BOXED_ENUM)
        contents = ir_constant_struct(g, VALUES(ir_i64(g, variant + 1), contents));
    return ir_constant_data(g, text_format(g->arena, ".%s", type_variant(type, variant)->name), contents);
}

Value variant_constant(Codegen *g, const Type *type, uint32_t variant, Values fields) {
    const Shape *shape = shape_of(g, type);
    if (shape->form == QZ_TYPE_ENUM) return pack(g, type, variant, fields);
    if (fields.count) return constant_node(g, type, variant, fields);
    if (shape->form == QZ_TYPE_LONE_ENUM) return LLVMConstIntToPtr(ir_i64(g, variant + 1), g->ptr);
    if (!shape->singles[variant]) shape->singles[variant] = constant_node(g, type, variant, fields);
    return shape->singles[variant];
}

static Value field_address(Codegen *g, const Type *type, Value node, uint32_t variant, uint32_t field) {
    return ir_offset(g, node,
                     variants_fields_offset(g, type) + layout_field_offset(g, type_variant(type, variant), field));
}

// The tag is the enum's field 0. Variants share the rest, since one may be read as another with the same types.
static Alias field_alias(Codegen *g, const Type *type, uint32_t field) {
    return alias_of_field(g, type, field + 1);
}

Value variant_emit(Codegen *g, const Type *type, uint32_t variant, Values fields) {
    if (!type->is_boxed) return pack(g, type, variant, fields);
    if (!fields.count) return variant_constant(g, type, variant, fields);
    const Type *tuple = type_variant(type, variant);
    Value node = heap_allocate(g, variants_fields_offset(g, type) + layout_fields_size(g, tuple),
                               type_fields_have_pointers(tuple));
    if (variants_form(g, type) == QZ_TYPE_BOXED_ENUM)
        ir_store(g, tag_of(g, type, variant), node, alias_of_field(g, type, 0));
    VEC_EACH (i, fields)
        layout_store(g, tuple->fields.items[i].type, fields.items[i], field_address(g, type, node, variant, i),
                     field_alias(g, type, i));
    return node;
}

static Value lone_index(Codegen *g, const Type *type, uint32_t lone, Value value) {
    Value bits = convert(g, value, g->i64);
    Value other = type->fields.count == 2 ? ir_i64(g, 1 - lone) : ir_binary(g, LLVMSub, bits, ir_i64(g, 1));
    return ir_select(g, ir_compare(g, LLVMIntUGT, bits, ir_i64(g, type->fields.count)), ir_i64(g, lone), other);
}

Value variant_emit_index(Codegen *g, const Type *type, Value value) {
    const Shape *shape = shape_of(g, type);
    if (type->fields.count == 1) return ir_i64(g, 0);
    if (shape->form == QZ_TYPE_LONE_ENUM) return lone_index(g, type, shape->lone, value);
    Value tag = shape->words ? ir_extract(g, value, shape->words) : value;
    if (type->is_boxed) tag = ir_load(g, tag_type(g, type), value, alias_of_field(g, type, 0));
    return ir_binary(g, LLVMSub, ir_widen(g, tag), ir_i64(g, 1));
}

Value variant_emit_field(Codegen *g, const Type *type, Value value, uint32_t variant, uint32_t field) {
    const Type *tuple = type_variant(type, variant);
    const Type *wanted = tuple->fields.items[field].type;
    if (!type->is_boxed) return unpack(g, shape_of(g, type), value, wanted, layout_field_offset(g, tuple, field));
    return layout_load(g, wanted, field_address(g, type, value, variant, field), field_alias(g, type, field));
}
