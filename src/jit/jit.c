#include "jit/jit.h"

#include "base/table.h"
#include "base/vec.h"
#include "codegen/c/symbols.h"
#include "codegen/codegen.h"
#include "jit/loader.h"
#include "jit/perf_map.h"
#include "runtime/run.h"

#include <errno.h>
#include <llvm-c/Core.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/OrcEE.h>
#include <stdio.h>
#include <string.h>

enum { FAILURE_SIZE = 512 };

struct Jit {
    Arena *arena;
    bool debuggable;
    bool meets_c;
    LLVMOrcLLJITRef orc; // Made for the first object.
    Table symbols;       // Addresses, by name.
    Libraries libraries;
    VEC(JitObject *) objects;
    JitObject *searched;        // And so the one that is linked, if any is.
    char failure[FAILURE_SIZE]; // Not in the arena, whose exhaustion must not jump out through LLVM's frames.
};

// Each object has a JITDylib to itself, which is ORC's name for a scope of symbols.
struct JitObject {
    LLVMOrcJITDylibRef scope; // NULL if the loader has linked it instead.
    Loaded loaded;
    Region region;
};

// Errors ------------------------------------------------------------------------------------------------------------

// Consumes an error, as LLVM demands of every one. The first is kept, since later ones only say that linking failed.
static bool failed(Jit *jit, LLVMErrorRef error) {
    if (!error) return false;
    char *text = LLVMGetErrorMessage(error);
    if (!jit->failure[0]) (void)snprintf(jit->failure, sizeof jit->failure, "%s", text);
    LLVMDisposeErrorMessage(text);
    return true;
}

static void on_session_error(void *jit, LLVMErrorRef error) {
    failed(jit, error);
}

const char *jit_failure(const Jit *jit) {
    return jit->failure;
}

// Symbols -----------------------------------------------------------------------------------------------------------

void jit_define(Jit *jit, const char *symbol, void *address) {
    table_entry(jit->arena, &jit->symbols, text_of(symbol))->value = address;
}

void *jit_defined(const Jit *jit, const char *symbol) {
    return table_get(&jit->symbols, text_of(symbol));
}

void jit_search_in(Jit *jit, Paths folders) {
    jit->libraries.first_folders = folders;
}

Binding jit_bind(Jit *jit, Externs externs, Extern *missing) {
    jit->meets_c |= externs.count > 0;
    libraries_load(&jit->libraries, externs);
    VEC_EACH (i, externs) {
        Extern wanted = *missing = externs.items[i];
        Binding binding = libraries_find(&jit->libraries, wanted);
        if (binding.kind != BINDING_MADE) return binding;
        if (!wanted.library) continue;
        void *slot = arena_copy(jit->arena, (const void *)&binding.address, sizeof binding.address);
        jit_define(jit, c_slot_symbol(jit->arena, wanted.library, wanted.symbol), slot);
    }
    return (Binding){.kind = BINDING_MADE};
}

// The optimiser may bring in any function of the C library: a loop becomes memset, and sin beside cos becomes sincos.
static uintptr_t resolve(const void *jit, const char *symbol) {
    void *defined = jit_defined(jit, symbol);
    if (defined) return (uintptr_t)defined;
    for (size_t i = 0; i < qz_symbol_count; i++) {
        if (strcmp(qz_symbols[i].name, symbol) == 0) return (uintptr_t)qz_symbols[i].address;
    }
    return (uintptr_t)library_find_in_c(symbol);
}

static LLVMErrorRef define_in(LLVMOrcJITDylibRef scope, LLVMOrcSymbolStringPoolEntryRef name, uintptr_t address) {
    LLVMOrcRetainSymbolStringPoolEntry(name); // LLVMOrcAbsoluteSymbols takes over a reference.
    LLVMOrcCSymbolMapPair pair = {name, {address, {LLVMJITSymbolGenericFlagsExported, 0}}};
    LLVMOrcMaterializationUnitRef definition = LLVMOrcAbsoluteSymbols(&pair, 1);
    LLVMErrorRef error = LLVMOrcJITDylibDefine(scope, definition);
    if (error) LLVMOrcDisposeMaterializationUnit(definition);
    return error;
}

// ORC calls this with the symbols that an object uses and does not define. It reports those that stay undefined.
static LLVMErrorRef supply_symbols(LLVMOrcDefinitionGeneratorRef generator, void *jit, LLVMOrcLookupStateRef *state,
                                   LLVMOrcLookupKind kind, LLVMOrcJITDylibRef scope, LLVMOrcJITDylibLookupFlags flags,
                                   LLVMOrcCLookupSet wanted, size_t count) {
    (void)generator, (void)state, (void)kind, (void)flags;
    LLVMErrorRef error = NULL;
    for (size_t i = 0; i < count && !error; i++) {
        uintptr_t address = resolve(jit, LLVMOrcSymbolStringPoolEntryStr(wanted[i].Name));
        if (address) error = define_in(scope, wanted[i].Name, address);
    }
    return error;
}

// The linker --------------------------------------------------------------------------------------------------------

static void *choose_region(void *data) {
    const Jit *jit = data;
    return &jit->searched->region;
}

static uint8_t *place_code(void *region, uintptr_t size, unsigned alignment, unsigned id, const char *name) {
    (void)id;
    return region_take_code(region, name, size, alignment);
}

static uint8_t *place_data(void *region, uintptr_t size, unsigned alignment, unsigned id, const char *name,
                           LLVMBool is_read_only) {
    (void)id, (void)name;
    return region_take(region, is_read_only ? ZONE_CONSTANTS : ZONE_VARIABLES, size, alignment);
}

static LLVMBool seal(void *region, char **failure) {
    if (region_seal(region)) return false;
    *failure = strdup("the system does not let memory be made executable"); // LLVM frees it.
    return true;
}

// Regions are unmapped by jit_free, which also sees those of objects that were never linked.
static void ignore(void *data) {
    (void)data;
}

// ORC has two linkers, and this is the older, RuntimeDyld. The newer, JITLink, takes time quadratic in the number of
// functions, and reaches gdb only through symbols that we would have to export. Both register .eh_frame.
static LLVMOrcObjectLayerRef new_linker(void *data, LLVMOrcExecutionSessionRef session, const char *triple) {
    (void)triple;
    Jit *jit = data;
    LLVMOrcObjectLayerRef linker = LLVMOrcCreateRTDyldObjectLinkingLayerWithMCJITMemoryManagerLikeCallbacks(
        session, jit, choose_region, ignore, place_code, place_data, seal, ignore);
    if (jit->debuggable)
        LLVMOrcRTDyldObjectLinkingLayerRegisterJITEventListener(linker, LLVMCreateGDBRegistrationListener());
    return linker;
}

// The session -------------------------------------------------------------------------------------------------------

Jit *jit_new(Arena *arena, bool debuggable) {
    Jit *jit = ARENA_NEW(arena, Jit);
    jit->arena = jit->libraries.arena = arena;
    jit->debuggable = debuggable;
    return jit;
}

// ORC insists on a target machine, although it gets only finished code. Its default one, with all of this processor's
// features, takes longer to set up than a small program takes to link.
static void choose_plain_machine(LLVMOrcLLJITBuilderRef builder) {
    char *triple = LLVMGetDefaultTargetTriple();
    LLVMTargetRef target = NULL;
    if (!LLVMGetTargetFromTriple(triple, &target, NULL)) {
        LLVMTargetMachineRef machine =
            LLVMCreateTargetMachine(target, triple, "", "", LLVMCodeGenLevelNone, LLVMRelocPIC, LLVMCodeModelSmall);
        LLVMOrcLLJITBuilderSetJITTargetMachineBuilder(builder,
                                                      LLVMOrcJITTargetMachineBuilderCreateFromTargetMachine(machine));
    }
    LLVMDisposeMessage(triple);
}

static bool start_orc(Jit *jit) {
    codegen_initialise_llvm();
    LLVMOrcLLJITBuilderRef builder = LLVMOrcCreateLLJITBuilder();
    choose_plain_machine(builder);
    LLVMOrcLLJITBuilderSetObjectLinkingLayerCreator(builder, new_linker, jit);
    if (failed(jit, LLVMOrcCreateLLJIT(&jit->orc, builder))) return false; // It takes the builder either way.
    LLVMOrcExecutionSessionSetErrorReporter(LLVMOrcLLJITGetExecutionSession(jit->orc), on_session_error, jit);
    return true;
}

void jit_free(Jit *jit) {
    if (!jit) return;
    if (jit->orc) failed(jit, LLVMOrcDisposeLLJIT(jit->orc));
    if (jit->meets_c && qz_process_is_ours()) return; // C may have kept a callback for the end of the process.
    VEC_EACH (i, jit->objects) {
        loader_unload(&jit->objects.items[i]->loaded);
        region_unmap(&jit->objects.items[i]->region);
    }
    libraries_close(&jit->libraries);
}

// Objects -----------------------------------------------------------------------------------------------------------

static JitObject *new_object(Jit *jit) {
    JitObject *object = ARENA_NEW(jit->arena, JitObject);
    VEC_PUSH(jit->arena, &jit->objects, object);
    return object;
}

JitObject *jit_add(Jit *jit, Text object_file) {
    jit->failure[0] = '\0';
    if (!jit->orc && !start_orc(jit)) return NULL;

    const char *name = text_format(jit->arena, "object %u", jit->objects.count);
    JitObject *object = new_object(jit);
    if (!region_map(&object->region, object_file)) {
        failed(jit, LLVMCreateStringError(strerror(errno)));
        return NULL;
    }
    object->scope = LLVMOrcExecutionSessionCreateBareJITDylib(LLVMOrcLLJITGetExecutionSession(jit->orc), name);
    LLVMOrcJITDylibAddGenerator(object->scope, LLVMOrcCreateCustomCAPIDefinitionGenerator(supply_symbols, jit, NULL));

    LLVMMemoryBufferRef copy = LLVMCreateMemoryBufferWithMemoryRangeCopy(object_file.bytes, object_file.size, name);
    return failed(jit, LLVMOrcLLJITAddObjectFile(jit->orc, object->scope, copy)) ? NULL : object;
}

// ORC is also the one to tell a debugger, and to say why an object cannot be linked.
JitObject *jit_add_without_llvm(Jit *jit, Text object_file) {
    if (jit->debuggable) return jit_add(jit, object_file);
    JitObject *object = new_object(jit);
    if (region_map(&object->region, object_file) &&
        loader_load(jit->arena, object_file, &object->region, resolve, jit, &object->loaded))
        return object;
    region_unmap(&object->region);
    return jit_add(jit, object_file);
}

typedef struct {
    Jit *jit;
    void *address;
} Search;

static void on_found(LLVMErrorRef error, LLVMOrcCSymbolMapPairs found, size_t count, void *data) {
    Search *search = data;
    if (failed(search->jit, error) || count == 0) return;
    search->address = (void *)(uintptr_t)found[0].Sym.Address; // NOLINT(performance-no-int-to-ptr)
}

void *jit_find(Jit *jit, JitObject *object, const char *symbol) {
    jit->failure[0] = '\0';
    if (!object->scope) return table_get(&object->loaded.symbols, text_of(symbol));
    jit->searched = object;
    LLVMOrcCJITDylibSearchOrderElement order = {object->scope, LLVMOrcJITDylibLookupFlagsMatchAllSymbols};
    LLVMOrcCLookupSetElement wanted = {LLVMOrcLLJITMangleAndIntern(jit->orc, symbol),
                                       LLVMOrcSymbolLookupFlagsRequiredSymbol};

    // The session has no threads of its own, so the answer comes before this call returns.
    Search search = {.jit = jit};
    LLVMOrcExecutionSessionLookup(LLVMOrcLLJITGetExecutionSession(jit->orc), LLVMOrcLookupKindStatic, &order, 1,
                                  &wanted, 1, on_found, &search); // It takes over the name.
    return search.address;
}

bool jit_object_holds(const JitObject *object, const void *address) {
    return region_holds(&object->region, address);
}

int jit_tell_perf(Jit *jit, const JitObject *object, Text object_file) {
    return perf_map_add(jit->arena, object_file, &object->region);
}
