#include "codegen/ir.h"

#include <llvm-c/Target.h>
#include <string.h>

// Types -------------------------------------------------------------------------------------------------------------

bool ir_is_aggregate(LLVMTypeRef type) {
    return LLVMGetTypeKind(type) == LLVMStructTypeKind;
}

uint64_t ir_size_of(Codegen *g, LLVMTypeRef type) {
    return LLVMABISizeOfType(LLVMGetModuleDataLayout(g->module), type);
}

uint64_t ir_field_offset(Codegen *g, LLVMTypeRef aggregate, unsigned index) {
    return LLVMOffsetOfElement(LLVMGetModuleDataLayout(g->module), aggregate, index);
}

Values ir_scalars_of(Codegen *g, LLVMTypeRef type) {
    Values scalars = {0};
    ir_flatten(g, LLVMConstNull(type), &scalars);
    return scalars;
}

// Constants and globals ---------------------------------------------------------------------------------------------

Value ir_bool(Codegen *g, bool value) {
    return LLVMConstInt(g->i1, value, false);
}

Value ir_i32(Codegen *g, uint32_t value) {
    return LLVMConstInt(g->i32, value, false);
}

Value ir_i64(Codegen *g, uint64_t value) {
    return LLVMConstInt(g->i64, value, false);
}

Value ir_like(Value other, int64_t value) {
    return LLVMConstInt(LLVMTypeOf(other), (unsigned long long)value, true);
}

Value ir_null(Codegen *g) {
    return LLVMConstNull(g->ptr);
}

Value ir_constant_struct(Codegen *g, Values fields) {
    return LLVMConstStructInContext(g->context, fields.items, fields.count, false);
}

Value ir_constant_offset(Codegen *g, Value global, uint64_t bytes) {
    Value index = ir_i64(g, bytes);
    return LLVMConstGEP2(g->i8, global, &index, 1);
}

const char *ir_symbol(Arena *arena, const char *name, const char *suffix) {
    static const char RESERVED[] = "llvm."; // For intrinsics.
    const char *symbol = text_format(arena, "%s.%s", name ? name : "", suffix);
    return strncmp(symbol, RESERVED, strlen(RESERVED)) == 0 ? text_format(arena, "own.%s", symbol) : symbol;
}

Value ir_external_data(Codegen *g, const char *symbol, LLVMTypeRef type) {
    Value known = LLVMGetNamedGlobal(g->module, symbol);
    return known ? known : LLVMAddGlobal(g->module, type, symbol);
}

Value ir_variable_data(Codegen *g, const char *name, Value contents) {
    Value global = LLVMAddGlobal(g->module, LLVMTypeOf(contents), name);
    LLVMSetInitializer(global, contents);
    LLVMSetLinkage(global, LLVMPrivateLinkage);
    LLVMSetAlignment(global, sizeof(uint64_t));
    return global;
}

Value ir_constant_data(Codegen *g, const char *name, Value contents) {
    Value global = ir_variable_data(g, name, contents);
    LLVMSetGlobalConstant(global, true);
    return global;
}

Value ir_c_string(Codegen *g, const char *string) {
    if (!string) return ir_null(g);
    TableEntry *entry = table_entry(g->arena, &g->c_strings, text_of(string));
    if (!entry->value) {
        entry->value = ir_constant_data(g, ".name", LLVMConstStringInContext2(g->context, string, strlen(string), 0));
        LLVMSetAlignment(entry->value, 1);
    }
    return entry->value;
}

// Arithmetic and aggregates -----------------------------------------------------------------------------------------

Value ir_binary(Codegen *g, LLVMOpcode opcode, Value left, Value right) {
    return LLVMBuildBinOp(g->builder, opcode, left, right, "");
}

Value ir_compare(Codegen *g, LLVMIntPredicate predicate, Value left, Value right) {
    return LLVMBuildICmp(g->builder, predicate, left, right, "");
}

Value ir_select(Codegen *g, Value condition, Value then, Value otherwise) {
    return LLVMBuildSelect(g->builder, condition, then, otherwise, "");
}

Value ir_widen(Codegen *g, Value narrow) {
    return LLVMBuildZExt(g->builder, narrow, g->i64, "");
}

Value ir_narrow(Codegen *g, Value wide) {
    return LLVMBuildTrunc(g->builder, wide, g->i32, "");
}

Value ir_aggregate(Codegen *g, LLVMTypeRef type, Values fields) {
    Value aggregate = LLVMGetPoison(type);
    VEC_EACH (i, fields) aggregate = LLVMBuildInsertValue(g->builder, aggregate, fields.items[i], i, "");
    return aggregate;
}

Value ir_extract(Codegen *g, Value aggregate, unsigned index) {
    enum { FURTHEST_BACK = 8 };
    // Most aggregates are taken apart as soon as they are made, and looking back keeps the IR short.
    Value maker = aggregate;
    for (int i = 0; i < FURTHEST_BACK && LLVMIsAInsertValueInst(maker); i++, maker = LLVMGetOperand(maker, 0))
        if (LLVMGetIndices(maker)[0] == index) return LLVMGetOperand(maker, 1);
    return LLVMBuildExtractValue(g->builder, LLVMIsConstant(maker) ? maker : aggregate, index, "");
}

void ir_flatten(Codegen *g, Value value, Values *scalars) {
    LLVMTypeRef type = LLVMTypeOf(value);
    if (!ir_is_aggregate(type)) {
        VEC_PUSH(g->arena, scalars, value);
        return;
    }
    for (unsigned i = 0; i < LLVMCountStructElementTypes(type); i++) ir_flatten(g, ir_extract(g, value, i), scalars);
}

Value ir_assemble(Codegen *g, LLVMTypeRef type, const Value **scalars) {
    if (!ir_is_aggregate(type)) return *(*scalars)++;
    Value aggregate = LLVMGetPoison(type);
    for (unsigned i = 0; i < LLVMCountStructElementTypes(type); i++) {
        Value field = ir_assemble(g, LLVMStructGetTypeAtIndex(type, i), scalars);
        aggregate = LLVMBuildInsertValue(g->builder, aggregate, field, i, "");
    }
    return aggregate;
}

void ir_name(Value value, const char *name) {
    size_t size = 0;
    if (!name || LLVMIsConstant(value)) return;
    LLVMGetValueName2(value, &size);
    if (!size) LLVMSetValueName2(value, name, strlen(name));
}

// Memory ------------------------------------------------------------------------------------------------------------

Value ir_offset(Codegen *g, Value pointer, uint64_t bytes) {
    return bytes ? ir_element(g, g->i8, pointer, ir_i64(g, bytes)) : pointer;
}

Value ir_element(Codegen *g, LLVMTypeRef type, Value items, Value index) {
    return LLVMBuildInBoundsGEP2(g->builder, type, items, &index, 1, "");
}

static unsigned metadata_kind(Codegen *g, const char *name) {
    return LLVMGetMDKindIDInContext(g->context, name, (unsigned)strlen(name));
}

LLVMMetadataRef ir_metadata_string(Codegen *g, const char *string) {
    return LLVMMDStringInContext2(g->context, string, strlen(string));
}

void ir_annotate(Codegen *g, Value instruction, const char *kind, Values operands) {
    enum { MOST_OPERANDS = 3 };
    LLVMMetadataRef parts[MOST_OPERANDS] = {0};
    VEC_EACH (i, operands) parts[i] = LLVMValueAsMetadata(operands.items[i]);
    LLVMMetadataRef node = LLVMMDNodeInContext2(g->context, parts, operands.count);
    LLVMSetMetadata(instruction, metadata_kind(g, kind), LLVMMetadataAsValue(g->context, node));
}

void ir_set_alias(Codegen *g, Value instruction, Alias alias) {
    if (alias) LLVMSetMetadata(instruction, metadata_kind(g, "tbaa"), alias);
}

Alias ir_alias_of(Codegen *g, Value instruction) {
    return LLVMGetMetadata(instruction, metadata_kind(g, "tbaa"));
}

Value ir_load(Codegen *g, LLVMTypeRef type, Value address, Alias alias) {
    Value load = LLVMBuildLoad2(g->builder, type, address, "");
    ir_set_alias(g, load, alias);
    return load;
}

Value ir_load_invariant(Codegen *g, LLVMTypeRef type, Value address) {
    Value load = ir_load(g, type, address, NULL);
    ir_annotate(g, load, "invariant.load", NO_VALUES);
    return load;
}

Value ir_store(Codegen *g, Value value, Value address, Alias alias) {
    Value store = LLVMBuildStore(g->builder, value, address);
    ir_set_alias(g, store, alias);
    return store;
}

void ir_clear(Codegen *g, Value address, uint64_t size) {
    LLVMBuildMemSet(g->builder, address, LLVMConstNull(g->i8), ir_i64(g, size), sizeof(uint64_t));
}

Value ir_slot(Codegen *g, LLVMTypeRef type, const char *name) {
    Frame *frame = g->frame;
    Block current = LLVMGetInsertBlock(g->builder);
    LLVMMetadataRef location = LLVMGetCurrentDebugLocation2(g->builder);
    Block entry = LLVMGetEntryBasicBlock(frame->llvm);
    Value next = frame->last_slot ? LLVMGetNextInstruction(frame->last_slot) : LLVMGetFirstInstruction(entry);
    LLVMPositionBuilderBeforeDbgRecords(g->builder, entry, next);
    LLVMSetCurrentDebugLocation2(g->builder, NULL);
    frame->last_slot = LLVMBuildAlloca(g->builder, type, name ? name : "");
    LLVMPositionBuilderAtEnd(g->builder, current);
    LLVMSetCurrentDebugLocation2(g->builder, location);
    return frame->last_slot;
}

// Control -----------------------------------------------------------------------------------------------------------

bool ir_is_reachable(const Codegen *g) {
    return LLVMGetInsertBlock(g->builder) != NULL;
}

Block ir_block(Codegen *g, const char *name) {
    return LLVMAppendBasicBlockInContext(g->context, g->frame->llvm, name);
}

void ir_enter(Codegen *g, Block block) {
    // So that the blocks stand in the order of the source.
    Block last = LLVMGetLastBasicBlock(g->frame->llvm);
    if (block != last) LLVMMoveBasicBlockAfter(block, last);
    LLVMPositionBuilderAtEnd(g->builder, block);
}

void ir_jump(Codegen *g, Block target) {
    LLVMBuildBr(g->builder, target);
    LLVMClearInsertionPosition(g->builder);
}

void ir_branch(Codegen *g, Value condition, Block then, Block otherwise, Odds odds) {
    enum { LIKELY_WEIGHT = 2000 }; // As clang gives __builtin_expect.
    Value branch = LLVMBuildCondBr(g->builder, condition, then, otherwise);
    if (odds == ODDS_LIKELY && !g->frame->is_lean) {
        Value title = LLVMMetadataAsValue(g->context, ir_metadata_string(g, "branch_weights"));
        ir_annotate(g, branch, "prof", VALUES(title, ir_i32(g, LIKELY_WEIGHT), ir_i32(g, 1)));
    }
    LLVMClearInsertionPosition(g->builder);
}

void ir_return(Codegen *g, Value value) {
    if (value)
        LLVMBuildRet(g->builder, value);
    else
        LLVMBuildRetVoid(g->builder);
    LLVMClearInsertionPosition(g->builder);
}

void ir_unreachable(Codegen *g) {
    LLVMBuildUnreachable(g->builder);
    LLVMClearInsertionPosition(g->builder);
}

Block ir_fork(Codegen *g, Value condition, Odds odds) {
    Block then = ir_block(g, odds == ODDS_LIKELY ? "usual" : "yes");
    Block otherwise = ir_block(g, odds == ODDS_LIKELY ? "rare" : "no");
    ir_branch(g, condition, then, otherwise, odds);
    ir_enter(g, then);
    return otherwise;
}

Block join_block(Codegen *g, Join *join) {
    if (!join->block) join->block = ir_block(g, join->name);
    return join->block;
}

// A join has one phi for each scalar, since LLVM's passes see poorly through a phi of aggregates.
void join_add(Codegen *g, Join *join, Value value) {
    if (!ir_is_reachable(g)) return;
    if (join->type) {
        ir_flatten(g, value, &join->scalars);
        VEC_PUSH(g->arena, &join->sources, LLVMGetInsertBlock(g->builder));
    }
    ir_jump(g, join_block(g, join));
}

Value join_finish(Codegen *g, Join *join) {
    if (!join->block) return NULL;
    ir_enter(g, join->block);
    if (!join->type) return NULL;

    Value *scalars = join->scalars.items;
    uint32_t width = join->scalars.count / join->sources.count;
    for (uint32_t i = 0; i < width && join->sources.count > 1; i++) {
        Value phi = LLVMBuildPhi(g->builder, LLVMTypeOf(scalars[i]), "");
        VEC_EACH (source, join->sources)
            LLVMAddIncoming(phi, &scalars[((size_t)source * width) + i], &join->sources.items[source], 1);
        scalars[i] = phi;
    }
    const Value *next = scalars;
    return ir_assemble(g, join->type, &next);
}

// Functions ---------------------------------------------------------------------------------------------------------

LLVMTypeRef ir_signature(Codegen *g, LLVMTypeRef result, Values arguments) {
    LLVMTypeRef *types = ARENA_ARRAY(g->arena, LLVMTypeRef, arguments.count);
    VEC_EACH (i, arguments) types[i] = LLVMTypeOf(arguments.items[i]);
    return LLVMFunctionType(result ? result : g->void_type, types, arguments.count, false);
}

Value ir_call(Codegen *g, Value function, Values arguments) {
    LLVMTypeRef signature = LLVMGlobalGetValueType(function);
    Value call = LLVMBuildCall2(g->builder, signature, function, arguments.items, arguments.count, "");
    LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(function));
    return call;
}

Value ir_call_pointer(Codegen *g, LLVMTypeRef result, Value code, Values arguments) {
    return LLVMBuildCall2(g->builder, ir_signature(g, result, arguments), code, arguments.items, arguments.count, "");
}

Value ir_intrinsic(Codegen *g, const char *name, LLVMTypeRef overload, Values arguments) {
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    return ir_call(g, LLVMGetIntrinsicDeclaration(g->module, id, &overload, 1), arguments);
}

Value ir_assembly(Codegen *g, const char *code, Value operand) {
    Values operands = {.items = &operand, .count = operand != NULL};
    const char *constraints = operand ? "r" : "";
    Value assembly = LLVMGetInlineAsm(ir_signature(g, NULL, operands), code, strlen(code), constraints,
                                      strlen(constraints), true, false, LLVMInlineAsmDialectATT, false);
    return ir_call_pointer(g, NULL, assembly, operands);
}

void ir_keep_alive(Codegen *g, Value pointer) {
    ir_assembly(g, "", pointer);
}

unsigned ir_attribute_kind(const char *name) {
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

static void add_attribute(Value target, LLVMAttributeIndex at, LLVMAttributeRef attribute) {
    if (LLVMIsAFunction(target))
        LLVMAddAttributeAtIndex(target, at, attribute);
    else
        LLVMAddCallSiteAttribute(target, at, attribute);
}

void ir_attribute(Codegen *g, Value target, LLVMAttributeIndex at, const char *name, uint64_t value) {
    add_attribute(target, at, LLVMCreateEnumAttribute(g->context, ir_attribute_kind(name), value));
}

void ir_type_attribute(Codegen *g, Value target, LLVMAttributeIndex at, const char *name, LLVMTypeRef type) {
    add_attribute(target, at, LLVMCreateTypeAttribute(g->context, ir_attribute_kind(name), type));
}

void ir_string_attribute(Codegen *g, Value target, const char *name, const char *value) {
    add_attribute(target, AT_FUNCTION,
                  LLVMCreateStringAttribute(g->context, name, (unsigned)strlen(name), value, (unsigned)strlen(value)));
}

Value ir_function(Codegen *g, const char *name, LLVMTypeRef signature) {
    enum { UNWIND_TABLE_ASYNCHRONOUS = 2 };
    Value function = LLVMAddFunction(g->module, name, signature);
    LLVMSetLinkage(function, LLVMInternalLinkage);
    ir_attribute(g, function, AT_FUNCTION, "nounwind", 0);
    ir_attribute(g, function, AT_FUNCTION, "uwtable", UNWIND_TABLE_ASYNCHRONOUS); // For lists of calls.
    return function;
}

Values ir_parameters(Codegen *g, Value function) {
    uint32_t count = LLVMCountParams(function);
    Values parameters = {ARENA_ARRAY(g->arena, Value, count), count, count};
    LLVMGetParams(function, parameters.items);
    return parameters;
}

void frame_begin(Codegen *g, Frame *frame, Value llvm) {
    *frame = (Frame){.llvm = llvm,
                     .is_lean = g->options.level == 0,
                     .outer = g->frame,
                     .outer_block = LLVMGetInsertBlock(g->builder),
                     .outer_location = LLVMGetCurrentDebugLocation2(g->builder)};
    g->frame = frame;
    ir_enter(g, ir_block(g, "entry"));
    LLVMSetCurrentDebugLocation2(g->builder, NULL);
}

void frame_end(Codegen *g) {
    Frame *frame = g->frame;
    if (frame->outer_block) LLVMPositionBuilderAtEnd(g->builder, frame->outer_block);
    LLVMSetCurrentDebugLocation2(g->builder, frame->outer_location);
    g->frame = frame->outer;
}
