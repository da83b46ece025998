// The tag of each structure is "qz.", a word for its form, and any name that its values print with. printers.py goes by
// these tags, and finds every offset and constant here.
#include "codegen/debug/debug_types.h"

#include "codegen/layout.h"
#include "codegen/values/maps.h"
#include "codegen/values/variants.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

enum { BYTE = 8, WORD = 64 }; // DWARF counts in bits.
enum {
    DW_ATE_BOOLEAN = 2,
    DW_ATE_FLOAT = 4,
    DW_ATE_SIGNED = 5,
    DW_ATE_SIGNED_CHAR = 6,
    DW_ATE_UNSIGNED = 7,
    DW_ATE_UNSIGNED_CHAR = 8
};
enum { DW_TAG_STRUCTURE_TYPE = 0x13 };

typedef struct {
    const char *name;
    LLVMMetadataRef type;
    uint64_t offset, size;
} Member;

static LLVMMetadataRef basic(DebugTypes *types, const char *name, uint64_t size, LLVMDWARFTypeEncoding encoding) {
    return LLVMDIBuilderCreateBasicType(types->builder, name, strlen(name), size * BYTE, encoding, LLVMDIFlagZero);
}

static LLVMMetadataRef pointer_to(DebugTypes *types, LLVMMetadataRef target) {
    return LLVMDIBuilderCreatePointerType(types->builder, target, WORD, 0, 0, "", 0);
}

static LLVMMetadataRef *describe_members(Codegen *g, DebugTypes *types, const Member *members, uint32_t count) {
    LLVMMetadataRef *elements = ARENA_ARRAY(g->arena, LLVMMetadataRef, count);
    for (uint32_t i = 0; i < count; i++) {
        Member member = members[i];
        elements[i] =
            LLVMDIBuilderCreateMemberType(types->builder, NULL, member.name, strlen(member.name), NULL, 0,
                                          member.size * BYTE, 0, member.offset * BYTE, LLVMDIFlagZero, member.type);
    }
    return elements;
}

// LLVM merges structures that are alike, unless they differ in `id`.
static LLVMMetadataRef structure(Codegen *g, DebugTypes *types, const char *name, const char *id, uint64_t size,
                                 const Member *members, uint32_t count) {
    LLVMMetadataRef *elements = describe_members(g, types, members, count);
    return LLVMDIBuilderCreateStructType(types->builder, NULL, name, strlen(name), NULL, 0, size * BYTE, 0,
                                         LLVMDIFlagZero, NULL, elements, count, 0, NULL, id, strlen(id));
}

static Member count_member(DebugTypes *types, const char *name, uint64_t offset) {
    return (Member){name, basic(types, "uint32", sizeof(uint32_t), DW_ATE_UNSIGNED), offset, sizeof(uint32_t)};
}

static Member pointer_member(DebugTypes *types, const char *name, LLVMMetadataRef target, uint64_t offset) {
    return (Member){name, pointer_to(types, target), offset, sizeof(void *)};
}

// As many as there are, so it takes no room.
static Member array_member(DebugTypes *types, const char *name, LLVMMetadataRef item, uint64_t offset) {
    LLVMMetadataRef range = LLVMDIBuilderGetOrCreateSubrange(types->builder, 0, -1);
    return (Member){name, LLVMDIBuilderCreateArrayType(types->builder, 0, 0, item, &range, 1), offset, 0};
}

static LLVMMetadataRef character(DebugTypes *types) {
    return basic(types, "char", 1, DW_ATE_SIGNED_CHAR);
}

static const char *brackets(const Codegen *g) {
    return g->program->notation == QZ_NOTATION_ROUND ? "()" : "[]";
}

static LLVMMetadataRef buffer_of(Codegen *g, DebugTypes *types, LLVMMetadataRef item) {
    Member members[] = {count_member(types, "used", offsetof(QzBuffer, used)),
                        array_member(types, "items", item, sizeof(QzBuffer))};
    return structure(g, types, "buffer", "", sizeof(QzBuffer), members, COUNT_OF(members));
}

// A string's bytes are `buffer->items[start]@count`.
static LLVMMetadataRef view(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef item = type == &type_string ? character(types) : debug_type(g, types, &type_any);
    Member members[] = {pointer_member(types, "buffer", buffer_of(g, types, item), offsetof(QzView, buffer)),
                        count_member(types, "start", offsetof(QzView, start)),
                        count_member(types, "count", offsetof(QzView, count))};
    const char *name = type == &type_string ? "qz.string" : text_format(g->arena, "qz.array %s", brackets(g));
    return structure(g, types, name, "", sizeof(QzView), members, COUNT_OF(members));
}

static LLVMMetadataRef list_header(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef items = pointer_to(types, type == &type_bytes ? basic(types, "byte", 1, DW_ATE_UNSIGNED_CHAR)
                                                                  : debug_type(g, types, type->element));
    Member members[] = {{"items", items, offsetof(QzList, items), sizeof(void *)},
                        count_member(types, "count", offsetof(QzList, count))};
    return structure(g, types, type == &type_bytes ? "qz.list bytes" : "qz.list", "", sizeof(QzList), members,
                     COUNT_OF(members));
}

static LLVMMetadataRef map_header(Codegen *g, DebugTypes *types, const Type *type) {
    QzEntryLayout layout = map_entry_layout(g, type);
    Member parts[] = {{"key", debug_type(g, types, type->key), layout.key, layout_size(g, type->key)},
                      {"value", debug_type(g, types, type->element), layout.value, layout_size(g, type->element)}};
    LLVMMetadataRef entry = structure(g, types, "entry", "", layout.size, parts, COUNT_OF(parts));
    Member members[] = {{"count", debug_type(g, types, &type_int), offsetof(QzMapHeader, count), sizeof(int64_t)},
                        pointer_member(types, "entries", entry, offsetof(QzMapHeader, entries)),
                        pointer_member(types, "holes", debug_type(g, types, &type_bool), offsetof(QzMapHeader, holes))};
    return structure(g, types, "qz.map", "", sizeof(QzMapHeader), members, COUNT_OF(members));
}

static LLVMMetadataRef flagged_optional(Codegen *g, DebugTypes *types, const Type *type) {
    uint64_t size = layout_size(g, type->element);
    Member members[] = {{"value", debug_type(g, types, type->element), 0, size},
                        {"is_some", debug_type(g, types, &type_bool), size, 1}};
    return structure(g, types, "qz.optional", "", layout_size(g, type), members, COUNT_OF(members));
}

static const char *fields_tag(Codegen *g, const Type *type) {
    if (type->is_cell) return "qz.cell";
    if (!type->name || type == &type_unit) return "qz.tuple";
    return text_format(g->arena, "qz.struct %s", type->printed_name ? type->printed_name : type->name);
}

static LLVMMetadataRef fields(Codegen *g, DebugTypes *types, const Type *type, const char *id) {
    Member *members = ARENA_ARRAY(g->arena, Member, type->fields.count);
    VEC_EACH (i, type->fields) {
        Field field = type->fields.items[i];
        members[i] =
            (Member){field.name ? field.name : text_format(g->arena, "_%u", i), debug_type(g, types, field.type),
                     layout_field_offset(g, type, i), layout_size(g, field.type)};
    }
    return structure(g, types, fields_tag(g, type), id, layout_fields_size(g, type), members, type->fields.count);
}

static LLVMMetadataRef tag(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef *names = ARENA_ARRAY(g->arena, LLVMMetadataRef, type->fields.count + 1);
    names[0] = LLVMDIBuilderCreateEnumerator(types->builder, "nil", strlen("nil"), 0, true);
    VEC_EACH (i, type->fields) {
        const char *name = type->fields.items[i].name;
        names[i + 1] = LLVMDIBuilderCreateEnumerator(types->builder, name, strlen(name), i + 1, true);
    }
    const char *name = type_name(g->arena, type);
    uint64_t size = qz_tag_size(type->fields.count);
    return LLVMDIBuilderCreateEnumerationType(types->builder, NULL, name, strlen(name), NULL, 0, size * BYTE, 0, names,
                                              type->fields.count + 1, basic(types, "tag", size, DW_ATE_UNSIGNED));
}

// As a C programmer would write it: `e.variant` says which, and `e.Circle.radius` reads a field.
static LLVMMetadataRef variants(Codegen *g, DebugTypes *types, const Type *type, const char *id) {
    VEC(Member) choices = {0};
    uint64_t widest = 0, offset = variants_fields_offset(g, type);
    VEC_EACH (i, type->fields) {
        const Type *variant = type_variant(type, i);
        uint64_t size = layout_size(g, variant);
        if (size) VEC_PUSH(g->arena, &choices, ((Member){variant->name, fields(g, types, variant, ""), 0, size}));
        if (size > widest) widest = size;
    }
    LLVMMetadataRef overlay =
        LLVMDIBuilderCreateUnionType(types->builder, NULL, "", 0, NULL, 0, widest * BYTE, 0, LLVMDIFlagZero,
                                     describe_members(g, types, choices.items, choices.count), choices.count, 0, "", 0);
    Member members[] = {{"variant", tag(g, types, type), variants_tag_offset(g, type), qz_tag_size(type->fields.count)},
                        {"", overlay, offset, widest}};
    bool is_lone = variants_form(g, type) == QZ_TYPE_LONE_ENUM;
    uint64_t size = type->is_boxed ? offset + widest : layout_size(g, type);
    if (is_lone) members[0] = array_member(types, "tags", members[0].type, size); // Only for the names.
    return structure(g, types, is_lone ? "qz.lone_enum" : "qz.enum", id, size, members, COUNT_OF(members));
}

// Where a type's description is kept. A handle would go stale when a stand-in is replaced; a Value follows the change.
static Value *known(Codegen *g, DebugTypes *types, const Type *type) {
    TableEntry *entry = table_entry(g->arena, &types->known, KEY_OF(type));
    if (!entry->value) entry->value = ARENA_NEW(g->arena, Value);
    return (Value *)entry->value;
}

// Lists of lists would otherwise be described once for each level above them.
static LLVMMetadataRef container(Codegen *g, DebugTypes *types, const Type *type) {
    Value *kept = known(g, types, type);
    if (!*kept)
        *kept = LLVMMetadataAsValue(g->context, (type->kind == TYPE_MAP ? map_header : list_header)(g, types, type));
    return pointer_to(types, LLVMValueAsMetadata(*kept));
}

// Dynamic values ----------------------------------------------------------------------------------------------------

static LLVMMetadataRef bits(DebugTypes *types) {
    return basic(types, "uint64", sizeof(QzValue), DW_ATE_UNSIGNED);
}

static LLVMMetadataRef record(Codegen *g, DebugTypes *types) {
    Member keys[] = {pointer_member(types, "keys", view(g, types, &type_string), offsetof(QzShape, keys)),
                     count_member(types, "count", offsetof(QzShape, count))};
    LLVMMetadataRef shape = structure(g, types, "shape", "", sizeof(QzShape), keys, COUNT_OF(keys));
    Member members[] = {pointer_member(types, "shape", shape, offsetof(QzRecord, shape)),
                        array_member(types, "values", debug_type(g, types, &type_any), offsetof(QzRecord, values))};
    return structure(g, types, "qz.record", "", sizeof(QzRecord), members, COUNT_OF(members));
}

static LLVMMetadataRef closure(Codegen *g, DebugTypes *types) {
    Member text = pointer_member(types, "text", character(types), offsetof(QzFunctionInfo, text));
    LLVMMetadataRef info = structure(g, types, "info", "", sizeof(QzFunctionInfo), &text, 1);
    Member member = pointer_member(types, "info", info, offsetof(QzClosure, info));
    return structure(g, types, "qz.closure", "", sizeof(QzClosure), &member, 1);
}

static LLVMMetadataRef view_cell(Codegen *g, DebugTypes *types, LLVMMetadataRef item) {
    Member members[] = {count_member(types, "start", offsetof(QzViewCell, start)),
                        count_member(types, "count", offsetof(QzViewCell, count)),
                        pointer_member(types, "buffer", buffer_of(g, types, item), offsetof(QzViewCell, buffer))};
    return structure(g, types, "view", "", sizeof(QzViewCell), members, COUNT_OF(members));
}

static LLVMMetadataRef value_constants(DebugTypes *types) {
#define CONSTANT(name) LLVMDIBuilderCreateEnumerator(types->builder, #name, strlen(#name), (int64_t)(name), true)
    LLVMMetadataRef names[] = {CONSTANT(QZ_UNIT),        CONSTANT(QZ_FALSE),        CONSTANT(QZ_TRUE),
                               CONSTANT(QZ_INT_TAG),     CONSTANT(QZ_FLOAT_OFFSET), CONSTANT(QZ_TAG_STRING),
                               CONSTANT(QZ_TAG_ARRAY),   CONSTANT(QZ_TAG_RECORD),   CONSTANT(QZ_TAG_WHOLE),
                               CONSTANT(QZ_TAG_CLOSURE), CONSTANT(QZ_TAG_MASK)};
#undef CONSTANT
    return LLVMDIBuilderCreateEnumerationType(types->builder, NULL, "", 0, NULL, 0, WORD, 0, names, COUNT_OF(names),
                                              bits(types));
}

// Its bits, and the types that they may point to once the tag is taken off.
static LLVMMetadataRef tagged_value(Codegen *g, DebugTypes *types, const char *id) {
    LLVMMetadataRef string = view_cell(g, types, character(types));
    LLVMMetadataRef array = view_cell(g, types, debug_type(g, types, &type_any));
    Member members[] = {{"bits", bits(types), 0, sizeof(QzValue)},
                        array_member(types, "constants", value_constants(types), sizeof(QzValue)),
                        array_member(types, "string", pointer_to(types, string), sizeof(QzValue)),
                        array_member(types, "array", pointer_to(types, array), sizeof(QzValue)),
                        array_member(types, "record", pointer_to(types, record(g, types)), sizeof(QzValue)),
                        array_member(types, "closure", pointer_to(types, closure(g, types)), sizeof(QzValue))};
    return structure(g, types, text_format(g->arena, "qz.any %s", brackets(g)), id, sizeof(QzValue), members,
                     COUNT_OF(members));
}

// Any type ----------------------------------------------------------------------------------------------------------

// Of a struct, tuple, enum or tagged value. Its fields may mention the type itself, and meanwhile find a stand-in.
static LLVMMetadataRef composite(Codegen *g, DebugTypes *types, const Type *type) {
    Value *kept = known(g, types, type);
    if (!*kept) {
        LLVMMetadataRef stand_in = LLVMDIBuilderCreateReplaceableCompositeType(
            types->builder, DW_TAG_STRUCTURE_TYPE, "", 0, NULL, NULL, 0, 0, 0, 0, LLVMDIFlagFwdDecl, "", 0);
        *kept = LLVMMetadataAsValue(g->context, stand_in);
        // Were it merged with another struct's description, LLVM would free the Value that is kept.
        const char *id = text_format(g->arena, "struct.%zu", types->known.count);
        LLVMMetadataReplaceAllUsesWith(
            stand_in, type == &type_any ? tagged_value(g, types, id)
                                        : (type_has_variants(type) ? variants : fields)(g, types, type, id));
    }
    LLVMMetadataRef described = LLVMValueAsMetadata(*kept);
    return type_is_reference(type) ? pointer_to(types, described) : described;
}

static LLVMMetadataRef describe(Codegen *g, DebugTypes *types, const Type *type) {
    switch (type->kind) {
    case TYPE_BOOL: return basic(types, type->name, 1, DW_ATE_BOOLEAN);
    case TYPE_INT:
    case TYPE_INT32: return basic(types, type->name, layout_size(g, type), DW_ATE_SIGNED);
    case TYPE_FLOAT: return basic(types, type->name, sizeof(double), DW_ATE_FLOAT);
    case TYPE_STRING:
    case TYPE_ARRAY: return view(g, types, type);
    case TYPE_BYTES:
    case TYPE_LIST:
    case TYPE_MAP: return container(g, types, type);
    case TYPE_OPTIONAL:
        return layout_has_flag(type) ? flagged_optional(g, types, type) : debug_type(g, types, type->element);
    case TYPE_ENUM: return type_is_plain_enum(type) ? tag(g, types, type) : composite(g, types, type);
    case TYPE_ANY:
    case TYPE_STRUCT:
    case TYPE_TUPLE:
    case TYPE_FALLIBLE: return composite(g, types, type);
    case TYPE_POINTER: return pointer_to(types, NULL);
    case TYPE_RECORD: return pointer_to(types, record(g, types));
    case TYPE_CLOSURE: return pointer_to(types, closure(g, types));
    case TYPE_FUNCTION: return pointer_to(types, structure(g, types, "qz.proc", "", sizeof(void *), NULL, 0));
    case TYPE_POISON:
    case TYPE_NEVER:
    case TYPE_VOID:
    case TYPE_UNIT: break;
    }
    return fields(g, types, type, "");
}

// Under the name that the language gives it.
LLVMMetadataRef debug_type(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef described = describe(g, types, type);
    if (type == &type_bool || type == &type_int || type == &type_int32 || type == &type_float) return described;
    const char *name = type_name(g->arena, type);
    return LLVMDIBuilderCreateTypedef(types->builder, described, name, strlen(name), NULL, 0, NULL, 0);
}
