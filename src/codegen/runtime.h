// Calls of the functions in runtime/calls.def, and reads of the running program's QzState. What LLVM may assume of a
// call, and what must go before it, follows from the function's row in that table.
#pragma once

#include "codegen/ir.h"

// A function is declared as its first call uses it. Views are packed as C passes them. `result` may be NULL.
Value runtime_call(Codegen *g, const char *name, LLVMTypeRef result, Values arguments);

// The same for a call on a path that is seldom taken. It costs the usual path no registers, and the inliner next to
// nothing.
Value runtime_call_rarely(Codegen *g, const char *name, LLVMTypeRef result, Values arguments);

// The same where the caller knows better than the table what is touched: only memory of one class.
Value runtime_call_rarely_within(Codegen *g, const char *name, Alias alias, LLVMTypeRef result, Values arguments);

// Calls a helper that does the work of the function `name`, and touches only memory of one class.
Value runtime_call_helper(Codegen *g, const char *name, Value helper, Alias alias, Values arguments);

// Has the inliner overlook the calls of a function, which stand only on such paths.
void runtime_mark_rare(Codegen *g, Value function);

// The function of that name, declared now unless it has been before.
Value runtime_declare(Codegen *g, const char *name, LLVMTypeRef signature);

// The same under another symbol, for a function that the generator will define once the optimiser has run.
Value runtime_declare_as(Codegen *g, const char *name, const char *symbol, LLVMTypeRef signature);

// A function that is not the runtime's, and so may do anything.
Value runtime_declare_foreign(Codegen *g, const char *symbol, LLVMTypeRef signature);

// Where the program lives on after an error, this keeps earlier stores from being put off or dropped. It goes before a
// call that may fail, and that LLVM believes to read little or nothing.
void runtime_settle_stores(Codegen *g);

// Leaves the place that the runtime names if the next call finds the heap full.
void runtime_note_site(Codegen *g, Value site);

// The address of a field of the QzState.
#define STATE_FIELD(g, field) ir_constant_offset(g, (g)->state, offsetof(QzState, field))
