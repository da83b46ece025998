#include "codegen/debug_types.h"

#include "codegen/layout.h"
#include "codegen/variants.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

enum { BYTE = 8, WORD = 64 };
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

// A string's bytes are `buffer->items[start]@count`.
static LLVMMetadataRef view(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef item =
        type == &type_string ? basic(types, "char", 1, DW_ATE_SIGNED_CHAR) : debug_type(g, types, &type_any);
    LLVMMetadataRef range = LLVMDIBuilderGetOrCreateSubrange(types->builder, 0, -1);
    Member items = {"items", LLVMDIBuilderCreateArrayType(types->builder, 0, 0, item, &range, 1), sizeof(QzBuffer), 0};
    LLVMMetadataRef buffer = structure(g, types, "buffer", "", sizeof(QzBuffer), &items, 1);
    Member members[] = {{"buffer", pointer_to(types, buffer), offsetof(QzView, buffer), sizeof(void *)},
                        count_member(types, "start", offsetof(QzView, start)),
                        count_member(types, "count", offsetof(QzView, count))};
    return structure(g, types, type->name, "", sizeof(QzView), members, COUNT_OF(members));
}

static LLVMMetadataRef list_header(Codegen *g, DebugTypes *types, const Type *type) {
    LLVMMetadataRef items = pointer_to(types, type == &type_bytes ? basic(types, "byte", 1, DW_ATE_UNSIGNED_CHAR)
                                                                  : debug_type(g, types, type->element));
    Member members[] = {{"items", items, offsetof(QzList, items), sizeof(void *)},
                        count_member(types, "count", offsetof(QzList, count))};
    return structure(g, types, type_name(g->arena, type), "", sizeof(QzList), members, COUNT_OF(members));
}

static LLVMMetadataRef flagged_optional(Codegen *g, DebugTypes *types, const Type *type) {
    uint64_t size = layout_size(g, type->element);
    Member members[] = {{"value", debug_type(g, types, type->element), 0, size},
                        {"is_some", debug_type(g, types, &type_bool), size, 1}};
    return structure(g, types, type_name(g->arena, type), "", layout_size(g, type), members, COUNT_OF(members));
}

static LLVMMetadataRef fields(Codegen *g, DebugTypes *types, const Type *type, const char *id) {
    Member *members = ARENA_ARRAY(g->arena, Member, type->fields.count);
    VEC_EACH (i, type->fields) {
        Field field = type->fields.items[i];
        members[i] =
            (Member){field.name ? field.name : text_format(g->arena, "_%u", i), debug_type(g, types, field.type),
                     layout_field_offset(g, type, i), layout_size(g, field.type)};
    }
    return structure(g, types, type_name(g->arena, type), id, layout_fields_size(g, type), members, type->fields.count);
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
    return structure(g, types, type_name(g->arena, type), id, size, members + is_lone, 2 - is_lone);
}

// Where a type's description is kept. A handle would go stale when a stand-in is replaced; a Value follows the change.
static Value *known(Codegen *g, DebugTypes *types, const Type *type) {
    TableEntry *entry = table_entry(g->arena, &types->known, (Text){(const char *)&type, sizeof(const Type *)});
    if (!entry->value) entry->value = ARENA_NEW(g->arena, Value);
    return (Value *)entry->value;
}

// Of a struct, tuple or enum. Its fields may mention the type itself, and meanwhile find a stand-in.
static LLVMMetadataRef composite(Codegen *g, DebugTypes *types, const Type *type) {
    Value *kept = known(g, types, type);
    if (!*kept) {
        LLVMMetadataRef stand_in = LLVMDIBuilderCreateReplaceableCompositeType(
            types->builder, DW_TAG_STRUCTURE_TYPE, "", 0, NULL, NULL, 0, 0, 0, 0, LLVMDIFlagFwdDecl, "", 0);
        *kept = LLVMMetadataAsValue(g->context, stand_in);
        // Were it merged with another struct's description, LLVM would free the Value that is kept.
        const char *id = text_format(g->arena, "struct.%zu", types->known.count);
        LLVMMetadataReplaceAllUsesWith(stand_in, (type_has_variants(type) ? variants : fields)(g, types, type, id));
    }
    LLVMMetadataRef described = LLVMValueAsMetadata(*kept);
    return type_is_reference(type) ? pointer_to(types, described) : described;
}

// Lists of lists would otherwise be described once for each level above them.
static LLVMMetadataRef list_reference(Codegen *g, DebugTypes *types, const Type *type) {
    Value *kept = known(g, types, type);
    if (!*kept) *kept = LLVMMetadataAsValue(g->context, list_header(g, types, type));
    return pointer_to(types, LLVMValueAsMetadata(*kept));
}

LLVMMetadataRef debug_type(Codegen *g, DebugTypes *types, const Type *type) {
    switch (type->kind) {
    case TYPE_BOOL: return basic(types, type->name, 1, DW_ATE_BOOLEAN);
    case TYPE_INT:
    case TYPE_INT32: return basic(types, type->name, layout_size(g, type), DW_ATE_SIGNED);
    case TYPE_FLOAT: return basic(types, type->name, sizeof(double), DW_ATE_FLOAT);
    case TYPE_ANY: return basic(types, type->name, sizeof(QzValue), DW_ATE_UNSIGNED);
    case TYPE_STRING:
    case TYPE_ARRAY: return view(g, types, type);
    case TYPE_BYTES:
    case TYPE_LIST: return list_reference(g, types, type);
    case TYPE_OPTIONAL:
        return layout_has_flag(type) ? flagged_optional(g, types, type) : debug_type(g, types, type->element);
    case TYPE_ENUM: return type_is_plain_enum(type) ? tag(g, types, type) : composite(g, types, type);
    case TYPE_STRUCT:
    case TYPE_TUPLE:
    case TYPE_FALLIBLE: return composite(g, types, type);
    case TYPE_POINTER:
    case TYPE_RECORD:
    case TYPE_CLOSURE:
    case TYPE_MAP:
    case TYPE_FUNCTION: return pointer_to(types, NULL);
    case TYPE_POISON:
    case TYPE_NEVER:
    case TYPE_VOID:
    case TYPE_UNIT: break;
    }
    return fields(g, types, type, "");
}
