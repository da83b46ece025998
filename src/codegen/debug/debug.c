#include "codegen/debug/debug.h"

#include "codegen/debug/debug_types.h"
#include "codegen/layout.h"
#include "codegen/optimiser/finished.h"
#include "codegen/sites.h"

#include <limits.h>
#include <llvm-c/DebugInfo.h>
#include <llvm/Config/llvm-config.h>
#include <string.h>
#include <unistd.h>

enum {
    DWARF_VERSION = 4, // Debian 12's valgrind cannot read what LLVM writes for version 5.
    DW_OP_DEREF = 0x06,
    DW_OP_PLUS_UCONST = 0x23,
};

struct Debug {
    LLVMDIBuilderRef builder;
    LLVMMetadataRef unit;
    DebugTypes types;
    const char *folder;
};

typedef struct {
    LLVMMetadataRef file;
    unsigned line, column;
} Where;

static Where where(Codegen *g, Span span) {
    Position position = sources_position(g->sources, span);
    const char *path = (position.source ? position.source : g->sources->files.items[0])->path;
    const char *folder = g->debug->folder;
    return (Where){LLVMDIBuilderCreateFile(g->debug->builder, path, strlen(path), folder, strlen(folder)),
                   position.line, position.column};
}

static void add_flag(Codegen *g, const char *name, uint32_t value) {
    LLVMAddModuleFlag(g->module, LLVMModuleFlagBehaviorWarning, name, strlen(name),
                      LLVMValueAsMetadata(ir_i32(g, value)));
}

// Debuggers know none of the four languages, and C's expressions suit them well enough.
void debug_begin(Codegen *g) {
    static const char PRODUCER[] = "qzllvm";
    char folder[PATH_MAX];
    Debug *debug = g->debug = ARENA_NEW(g->arena, Debug);
    debug->folder = text_to_string(g->arena, text_of(getcwd(folder, sizeof folder) ? folder : "."));
    debug->builder = debug->types.builder = LLVMCreateDIBuilder(g->module);
    debug->unit = LLVMDIBuilderCreateCompileUnit(debug->builder, LLVMDWARFSourceLanguageC11, where(g, (Span){0}).file,
                                                 PRODUCER, strlen(PRODUCER), g->options.level > 0, "", 0, 0, "", 0,
                                                 LLVMDWARFEmissionFull, 0, false, false, "", 0, "", 0);
    add_flag(g, "Dwarf Version", DWARF_VERSION);
    add_flag(g, "Debug Info Version", LLVMDebugMetadataVersion());
}

void debug_finish(Codegen *g) {
    if (g->debug) LLVMDIBuilderFinalize(g->debug->builder);
}

void debug_dispose(Codegen *g) {
    if (g->debug) LLVMDisposeDIBuilder(g->debug->builder);
}

static void set_location(Codegen *g, unsigned line, unsigned column) {
    LLVMMetadataRef location = LLVMDIBuilderCreateDebugLocation(g->context, line, column, g->frame->debug_scope, NULL);
    LLVMSetCurrentDebugLocation2(g->builder, location);
}

// LLVM returns each scalar of an aggregate in a register of its own, and a debugger looks where C would put it. No
// result is better than a wrong one.
static bool returns_as_c_does(Codegen *g, const Type *result) {
    if (!layout_result(g, result)) return false;
    Values scalars = ir_scalars_of(g, layout_value(g, result));
    if (scalars.count != 2) return scalars.count == 1;
    return LLVMTypeOf(scalars.items[0]) == g->i64 && LLVMTypeOf(scalars.items[1]) != g->f64;
}

void debug_begin_function(Codegen *g) {
    if (!g->debug) return;
    Debug *debug = g->debug;
    const Function *function = g->frame->function;
    // Optimised glue needs a scope all the same, for the lines of what is inlined into it.
    if (function->is_glue && !g->options.level) return;
    // Without it, gdb steps into a function only as far as its first instruction, where the parameters are not yet set.
    ir_string_attribute(g, g->frame->llvm, "frame-pointer", "all");
    const char *name = function->is_top_level ? "top_level" : finished_name(g->frame->llvm).bytes;
    if (function->name) name = function->name;
    Where start = where(g, function->span);
    if (function->is_top_level && !start.line) start.line = 1; // With no line, gdb would step over all of it.
    LLVMMetadataRef result =
        returns_as_c_does(g, function->result) ? debug_type(g, &debug->types, function->result) : NULL;
    LLVMMetadataRef type = LLVMDIBuilderCreateSubroutineType(debug->builder, start.file, &result, 1, LLVMDIFlagZero);
    g->frame->debug_scope = LLVMDIBuilderCreateFunction(
        debug->builder, start.file, name, strlen(name), "", 0, start.file, start.line, type, true, true, start.line,
        function->is_glue ? LLVMDIFlagArtificial : LLVMDIFlagZero, g->options.level > 0);
    LLVMSetSubprogram(g->frame->llvm, g->frame->debug_scope);
}

void debug_locate(Codegen *g, Span span) {
    site_move_to(g, span);
    if (!g->frame->debug_scope) return;
    if (!span.start && LLVMGetCurrentDebugLocation2(g->builder)) return;
    Where place = where(g, span);
    // The top level runs the initialisers of every imported file.
    if (span.start && LLVMDIScopeGetFile(g->frame->debug_scope) != place.file)
        g->frame->debug_scope =
            LLVMDIBuilderCreateLexicalBlockFile(g->debug->builder, g->frame->debug_scope, place.file, 0);
    set_location(g, place.line, place.column);
}

// Each local opens a scope of its own, so a name means what the source says at every line.
void debug_local(Codegen *g, const Variable *variable, Value address, unsigned position) {
    enum { MOST_NESTED_SCOPES = 500 };
    Frame *frame = g->frame;
    if (!frame->debug_scope || !variable->name) return;
    LLVMDIBuilderRef builder = g->debug->builder;
    Where place = where(g, variable->span);
    LLVMMetadataRef type = debug_type(g, &g->debug->types, variable->type);
    const char *name = variable->name;
    LLVMMetadataRef described = NULL;
    if (position) {
        described = LLVMDIBuilderCreateParameterVariable(builder, frame->debug_scope, name, strlen(name), position,
                                                         place.file, place.line, type, true, LLVMDIFlagZero);
    } else {
        if (frame->debug_scope_count++ < MOST_NESTED_SCOPES)
            frame->debug_scope =
                LLVMDIBuilderCreateLexicalBlock(builder, frame->debug_scope, place.file, place.line, place.column);
        described = LLVMDIBuilderCreateAutoVariable(builder, frame->debug_scope, name, strlen(name), place.file,
                                                    place.line, type, true, LLVMDIFlagZero, 0);
    }
    // A reference is kept in a slot, so that it can be found for as long as the call lasts.
    uint64_t follow = DW_OP_DEREF;
    bool is_reference = variable->storage == STORAGE_REFERENCE;
    if (is_reference) {
        Value slot = ir_slot(g, g->ptr, "");
        ir_store(g, address, slot, NULL);
        address = slot;
    }
    LLVMMetadataRef location =
        LLVMDIBuilderCreateDebugLocation(g->context, place.line, place.column, frame->debug_scope, NULL);
    LLVMDIBuilderInsertDeclareRecordAtEnd(builder, address, described,
                                          LLVMDIBuilderCreateExpression(builder, &follow, is_reference), location,
                                          LLVMGetInsertBlock(g->builder));
}

void debug_global(Codegen *g, const Variable *variable, Value global, uint64_t offset) {
    if (!g->debug || !variable->name) return;
    Debug *debug = g->debug;
    Where place = where(g, variable->span);
    uint64_t add_offset[] = {DW_OP_PLUS_UCONST, offset};
    LLVMMetadataRef described = LLVMDIBuilderCreateGlobalVariableExpression(
        debug->builder, debug->unit, variable->name, strlen(variable->name), "", 0, place.file, place.line,
        debug_type(g, &debug->types, variable->type), true,
        LLVMDIBuilderCreateExpression(debug->builder, add_offset, offset ? 2 : 0), NULL, 0);
#if LLVM_VERSION_MAJOR >= 22
    LLVMGlobalAddDebugInfo(global, described);
#else // It cannot attach a second description to one global, as the block of roots needs.
    if (!offset) LLVMGlobalSetMetadata(global, LLVMGetMDKindIDInContext(g->context, "dbg", 3), described);
#endif
}
