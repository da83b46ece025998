#include "codegen/c/values.h"

#include "codegen/c/signature.h"
#include "codegen/runtime.h"
#include "codegen/values/structs.h"

// A struct in a field may be held as its twin, so `held` comes from the outer struct, and not from `type->seen`.
static void store(Codegen *g, const CType *type, const Type *held, Value value, Value address) {
    if (type->kind == C_STRUCT) {
        VEC_EACH (i, type->parts) {
            CPart field = type->parts.items[i];
            store(g, field.type, held->fields.items[i].type, struct_field(g, held, value, i),
                  ir_offset(g, address, field.offset));
        }
        return;
    }
    LLVMTypeRef scalar = c_scalar_type(g, type);
    if (type->kind == C_FLOAT)
        value = LLVMBuildFPCast(g->builder, value, scalar, "");
    else if (scalar != g->ptr)
        value = LLVMBuildIntCast2(g->builder, value, scalar, false, "");
    ir_store(g, value, address, NULL);
}

// Padding is cleared, since C may compare or write out a struct's bytes.
void c_store_value(Codegen *g, const CType *type, Value value, Value address) {
    if (type->kind == C_STRUCT) ir_clear(g, address, c_room(type));
    store(g, type, type->seen, value, address);
}

static Value load_struct(Codegen *g, const CType *type, const Type *held, Value address, Failure if_null) {
    Values fields = {0};
    VEC_EACH (i, type->parts) {
        CPart field = type->parts.items[i];
        Value place = ir_offset(g, address, field.offset);
        Value value = field.type->kind == C_STRUCT
                          ? load_struct(g, field.type, held->fields.items[i].type, place, if_null)
                          : c_load_value(g, field.type, place, if_null);
        VEC_PUSH(g->arena, &fields, value);
    }
    return struct_new(g, held, fields);
}

Value c_load_value(Codegen *g, const CType *type, Value address, Failure if_null) {
    if (type->kind == C_STRUCT) return load_struct(g, type, type->seen, address, if_null);
    Value value = ir_load(g, c_scalar_type(g, type), address, NULL);
    if (type->kind == C_BOOL) return LLVMBuildIsNotNull(g->builder, value, "");
    if (type->kind == C_FLOAT) return LLVMBuildFPCast(g->builder, value, g->f64, "");
    if (type->seen == &type_int) return LLVMBuildIntCast2(g->builder, value, g->i64, type->kind == C_SIGNED, "");
    if (type->seen->kind != TYPE_OPTIONAL) failure_unless(g, LLVMBuildIsNotNull(g->builder, value, ""), if_null);
    return type->kind == C_STRING ? runtime_call(g, "qz_string_from_c", g->view, VALUES(value)) : value;
}
