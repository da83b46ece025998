// Links object files into this process, with LLVM's ORC. `run` and `build` thus share one code generator, and what
// the cache keeps is a plain object file.
//
// An object's undefined symbols are looked for among those given to jit_define and jit_bind, then in the runtime, then
// in the C and maths libraries. Objects do not see each other's symbols, so they may all define the same ones.
#pragma once

#include "jit/library.h"

typedef struct Jit Jit;
typedef struct JitObject JitObject;

// The arena must outlive the JIT. If `debuggable`, a debugger is told of each object.
Jit *jit_new(Arena *arena, bool debuggable);

// Frees all the code and data, unless the process is ours and C may yet call that code. Takes NULL too.
void jit_free(Jit *jit);

// Objects that are loaded from now on find `address` under this name.
void jit_define(Jit *jit, const char *symbol, void *address);

// The address last given to jit_define, or NULL.
void *jit_defined(const Jit *jit, const char *symbol);

// Has jit_bind look for libraries in these folders first.
void jit_search_in(Jit *jit, Paths folders);

// Defines C functions, and keeps their libraries loaded for as long as the JIT lasts. It stops at the first that
// cannot be had, and puts it in `missing`.
Binding jit_bind(Jit *jit, Externs externs, Extern *missing);

// Each gives NULL if it fails, and jit_failure then gives LLVM's reason. An object is linked when it is first searched.
JitObject *jit_add(Jit *jit, Text object_file);
void *jit_find(Jit *jit, JitObject *object, const char *symbol);
const char *jit_failure(const Jit *jit);

// As jit_add, for a process that has compiled nothing: it does not start LLVM if it can help it (see jit/loader.h).
JitObject *jit_add_without_llvm(Jit *jit, Text object_file);

// Whether an address is in the object's code or data.
bool jit_object_holds(const JitObject *object, const void *address);

// Names the functions of a linked object for `perf` (see jit/perf_map.h). Gives 0, or an errno.
int jit_tell_perf(Jit *jit, const JitObject *object, Text object_file);

// LLVM aborts the process when it runs out of memory. This has it call `handler` instead, which must not return.
// It holds for the whole process, so it is not for a library to call.
void jit_on_llvm_exhaustion(void (*handler)(void));
