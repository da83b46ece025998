#include "codegen/values/optionals.h"

#include "codegen/layout.h"

Value optional_some(Codegen *g, const Type *element, Value value) {
    const Type *optional = type_optional(&g->program->types, element);
    if (optional == element || !layout_has_flag(optional)) return value;
    return ir_aggregate(g, layout_value(g, optional), VALUES(value, ir_bool(g, true)));
}

Value optional_is_some(Codegen *g, const Type *optional, Value value) {
    if (layout_has_flag(optional)) return ir_extract(g, value, 1);
    LLVMTypeRef type = LLVMTypeOf(value);
    // A view's buffer comes first, and an enum's tag last.
    if (ir_is_aggregate(type))
        value = ir_extract(g, value, type == g->view ? 0 : LLVMCountStructElementTypes(type) - 1);
    return LLVMBuildIsNotNull(g->builder, value, "");
}

Value optional_unwrap(Codegen *g, const Type *optional, Value value) {
    return layout_has_flag(optional) ? ir_extract(g, value, 0) : value;
}
