// Shorthand for LLVM's builder. Nothing here knows the core tree.
#pragma once

#include "codegen/state.h"

// Some values, written out: `ir_call(g, function, VALUES(left, right))`.
#define VALUES(...) ((Values){(Value[]){__VA_ARGS__}, (uint32_t)(sizeof((Value[]){__VA_ARGS__}) / sizeof(Value)), 0})
#define NO_VALUES ((Values){0})

// Types -------------------------------------------------------------------------------------------------------------

bool ir_is_aggregate(LLVMTypeRef type);
uint64_t ir_size_of(Codegen *g, LLVMTypeRef type);
uint64_t ir_field_offset(Codegen *g, LLVMTypeRef aggregate, unsigned index);

// A zero of each scalar that the type is made of.
Values ir_scalars_of(Codegen *g, LLVMTypeRef type);

// Constants and globals ---------------------------------------------------------------------------------------------

Value ir_bool(Codegen *g, bool value);
Value ir_i32(Codegen *g, uint32_t value);
Value ir_i64(Codegen *g, uint64_t value);
Value ir_like(Value other, int64_t value); // An integer of the same type as `other`.
Value ir_null(Codegen *g);
Value ir_constant_struct(Codegen *g, Values fields);
Value ir_constant_offset(Codegen *g, Value global, uint64_t bytes);

// The symbol for one of the program's names. The suffix keeps it apart from C's.
const char *ir_symbol(Arena *arena, const char *name, const char *suffix);

// Data that something else defines, declared now unless it has been before.
Value ir_external_data(Codegen *g, const char *symbol, LLVMTypeRef type);

// Data that only this module sees.
Value ir_constant_data(Codegen *g, const char *name, Value contents);
Value ir_variable_data(Codegen *g, const char *name, Value contents);
Value ir_c_string(Codegen *g, const char *string); // A null pointer for NULL.

// Arithmetic and aggregates -----------------------------------------------------------------------------------------

Value ir_binary(Codegen *g, LLVMOpcode opcode, Value left, Value right);
Value ir_compare(Codegen *g, LLVMIntPredicate predicate, Value left, Value right);
Value ir_select(Codegen *g, Value condition, Value then, Value otherwise);
Value ir_widen(Codegen *g, Value narrow); // To 64 bits, with zeros.
Value ir_narrow(Codegen *g, Value wide);  // To 32 bits.
Value ir_aggregate(Codegen *g, LLVMTypeRef type, Values fields);
Value ir_extract(Codegen *g, Value aggregate, unsigned index);

// Pushes the scalars that a value is made of. The second undoes it, and moves `scalars` past those that it takes.
void ir_flatten(Codegen *g, Value value, Values *scalars);
Value ir_assemble(Codegen *g, LLVMTypeRef type, const Value **scalars);

// Names a value that has no name yet.
void ir_name(Value value, const char *name);

// Memory ------------------------------------------------------------------------------------------------------------

Value ir_offset(Codegen *g, Value pointer, uint64_t bytes);
Value ir_element(Codegen *g, LLVMTypeRef type, Value items, Value index);
Value ir_load(Codegen *g, LLVMTypeRef type, Value address, Alias alias);
Value ir_load_invariant(Codegen *g, LLVMTypeRef type, Value address); // Of constant data.
Value ir_store(Codegen *g, Value value, Value address, Alias alias);
void ir_clear(Codegen *g, Value address, uint64_t size);       // The address is that of a whole word.
Value ir_slot(Codegen *g, LLVMTypeRef type, const char *name); // An alloca in the entry block.
LLVMMetadataRef ir_metadata_string(Codegen *g, const char *string);
void ir_annotate(Codegen *g, Value instruction, const char *kind, Values operands);
void ir_set_alias(Codegen *g, Value instruction, Alias alias);
Alias ir_alias_of(Codegen *g, Value instruction);

// Control -----------------------------------------------------------------------------------------------------------

typedef enum { ODDS_EVEN, ODDS_LIKELY } Odds;

// After a terminator there is no current block, and nothing may be built until one is entered.
bool ir_is_reachable(const Codegen *g);
Block ir_block(Codegen *g, const char *name);
void ir_enter(Codegen *g, Block block);
void ir_jump(Codegen *g, Block target);
void ir_branch(Codegen *g, Value condition, Block then, Block otherwise, Odds odds);
void ir_return(Codegen *g, Value value); // NULL for none.
void ir_unreachable(Codegen *g);

// Goes on where `condition` holds, and gives the block for where it does not.
Block ir_fork(Codegen *g, Value condition, Odds odds);

// The block of a join that takes no value, for a branch to it.
Block join_block(Codegen *g, Join *join);

// Leads the current block, if there is one, to the join.
void join_add(Codegen *g, Join *join, Value value);

// Goes on from the join, if anything leads to it, and gives the value that was brought.
Value join_finish(Codegen *g, Join *join);

// Functions ---------------------------------------------------------------------------------------------------------

// The type of a function that takes such arguments. `result` may be NULL.
LLVMTypeRef ir_signature(Codegen *g, LLVMTypeRef result, Values arguments);
Value ir_call(Codegen *g, Value function, Values arguments);
Value ir_call_pointer(Codegen *g, LLVMTypeRef result, Value code, Values arguments);

// Calls an intrinsic that is overloaded on one type.
Value ir_intrinsic(Codegen *g, const char *name, LLVMTypeRef overload, Values arguments);

// A piece of assembly that LLVM must leave in its place. It has one operand, in a register, unless that is NULL.
Value ir_assembly(Codegen *g, const char *code, Value operand);

// Uses a pointer at no cost, so that it stays in a register or on the stack until here, where the collector sees it.
void ir_keep_alive(Codegen *g, Value pointer);

// Attributes of a function or a call, at LLVMAttributeFunctionIndex, LLVMAttributeReturnIndex or a position from 1.
#define AT_FUNCTION ((LLVMAttributeIndex)LLVMAttributeFunctionIndex)
void ir_attribute(Codegen *g, Value target, LLVMAttributeIndex at, const char *name, uint64_t value);
void ir_type_attribute(Codegen *g, Value target, LLVMAttributeIndex at, const char *name, LLVMTypeRef type);
void ir_string_attribute(Codegen *g, Value target, const char *name, const char *value);
unsigned ir_attribute_kind(const char *name);

// A function that only this module sees.
Value ir_function(Codegen *g, const char *name, LLVMTypeRef signature);
Values ir_parameters(Codegen *g, Value function);

// Between these two, code goes into `llvm`. They may interrupt the writing of another function.
void frame_begin(Codegen *g, Frame *frame, Value llvm);
void frame_end(Codegen *g);
