// What the code generator keeps while it makes one module. Its files call it `g`.
#pragma once

#include "codegen/codegen.h"

#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>

typedef LLVMValueRef Value;
typedef LLVMBasicBlockRef Block;
typedef LLVMValueRef Alias; // A tag from codegen/alias.h, or NULL for memory that may be anything.
typedef VEC(Value) Values;

// A place where paths meet, each perhaps with a value. Start one as `(Join){.name = …, .type = …}`.
typedef struct {
    const char *name;
    LLVMTypeRef type; // NULL if the paths bring no value.
    Block block;      // NULL until some path leads here.
    VEC(Block) sources;
    Values scalars; // For each source in turn, the scalars of its value.
} Join;

// The LLVM function that is being written.
typedef struct Frame Frame;
struct Frame {
    Value llvm;
    const Function *function; // NULL in a helper of the generator's own.
    const Function *inlined;  // If set, the function whose code is being written in this one.
    Value last_slot;          // The entry block's last alloca.
    Value scratch;            // A slot for one value that goes to the runtime by address.
    Value pieces;             // Slots for the pieces of a string.
    Value stack_limit;        // The hidden parameter of a function that has one.
    Value callers_site;       // And that of one that fails at its caller.
    Value twin;               // If set, what the function calls in place of itself.
    Value array_hint;         // Its QzArrayHint, once it appends.
    Block restart;            // Where a tail call of the function itself goes.
    Join *result;
    unsigned loop_depth;
    Span span;     // Of what is being written.
    Value site;    // For that, once something has asked for it.
    Join *handler; // Of the innermost TRY.
    LLVMMetadataRef debug_scope;
    unsigned debug_scope_count;
    bool is_lean; // It is not worth optimising, so call the runtime where faster code would be longer.

    Frame *outer; // The frame that this one interrupted, and where that had got to.
    Block outer_block;
    LLVMMetadataRef outer_location;
};

typedef struct {
    Value value;       // The variable's address if it is in memory, and otherwise its value.
    Value code;        // Of a parameter that holds a static function, if it was read on entry.
    const Node *table; // The literal, of a global that `is_table`.
    Alias alias;
    bool in_memory;
} VariableInfo;

typedef struct {
    Value llvm;
    Value description;   // Its QzFunctionInfo, if it is the entry of a dynamic closure.
    bool restarts;       // It makes a tail call of itself.
    bool may_iterate;    // It calls itself where LLVM might make a loop of the recursion.
    uint32_t self_calls; // Those that are not tail calls.
    bool is_entry;       // It is called through a pointer.
} FunctionInfo;

// Which of a module's parts this is (see codegen/parts/parts.h). A whole module is its own first and last.
typedef struct {
    uint32_t index;
    bool has_next;
} PartPlace;

typedef struct Debug Debug;

struct Codegen {
    Program *program;
    Arena *arena;
    const Sources *sources;
    CodegenOptions options;

    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef builder;
    LLVMTargetMachineRef machine;
    LLVMTypeRef void_type, i1, i8, i32, i64, f64, ptr;
    LLVMTypeRef view; // A QzView.

    Frame *frame;
    VariableInfo *variables; // These three are indexed by id.
    FunctionInfo *functions;
    Join **labels;

    // What is made once and then shared.
    Table layouts, type_descriptors, aliases, strings, c_strings, builtins, closures, shapes, shapes_by_key;
    Table enum_shapes, runtime_rows;

    Value state;      // The QzState.
    Value descriptor; // The QzModule.
    Value roots;      // The globals that the collector scans.
    Value sites;      // The QzSites, whose contents gather in the next two.
    Buffer site_bytes;
    Table site_strings;
    uint32_t spill_words;  // The most that any call spills so far. See codegen/convention.h.
    bool has_wide_text;    // Some string may hold a byte above 127.
    bool may_be_reentered; // C may call the program back, so that it collects during a call of C.
    bool has_whole_passes; // optimise_whole has run, here or on the module that this is a part of.
    bool is_optimised;
    PartPlace part;
    Debug *debug; // NULL without debug information.
};

// One with an empty module.
Codegen *codegen_start(Arena *arena, Program *program, const Sources *sources, CodegenOptions options);
