// Calls of the functions in runtime/calls.h, and reads of the running program's QzState.
#pragma once

#include "codegen/ir.h"

// What a function may do to memory that generated code can see.
typedef enum {
    TOUCH_ANYTHING,
    TOUCH_NOTHING,    // A function of its arguments alone.
    TOUCH_READS,      // It has no effect at all.
    TOUCH_OWN_STATE,  // It writes only what generated code cannot see, and may not return.
    TOUCH_ALLOCATION, // It only gives new memory.
} Touch;

// A function is declared as its first call uses it. Views are packed as C passes them. `result` may be NULL.
Value runtime_call(Codegen *g, const char *name, Touch touch, LLVMTypeRef result, Values arguments);

// The same for a function that touches only memory of one class, and fails only if memory or output does.
Value runtime_call_within(Codegen *g, const char *name, Alias alias, LLVMTypeRef result, Values arguments);

// The same for a call on a path that is seldom taken. It costs the usual path no registers, and the inliner next to
// nothing. `alias` may be NULL.
Value runtime_call_rarely(Codegen *g, const char *name, Touch touch, Alias alias, LLVMTypeRef result, Values arguments);

// A helper to be called on such a path, for the caller to give a body.
Value runtime_rare_function(Codegen *g, const char *symbol, LLVMTypeRef signature);

// Has the inliner overlook the calls of a function, which stand only on such paths.
void runtime_mark_rare(Codegen *g, Value function);

// Goes before a call that LLVM believes to read little or nothing, but that may run out of memory. Where the program
// lives on after such an error, this keeps the stores before the call from being put off or dropped.
void runtime_settle_stores(Codegen *g);

// The function of that name, declared now unless it has been before.
Value runtime_declare(Codegen *g, const char *name, Touch touch, LLVMTypeRef signature);

// The address of a field of the QzState.
#define STATE_FIELD(g, field) ir_constant_offset(g, (g)->state, offsetof(QzState, field))
