// All of a module's sites lie in one run of bytes that needs no relocation.
//
// A mark costs a running program nothing: it is a label after the call, and a row in a table. LLVM has no construct for
// that, so it is written in assembly, once the optimiser has finished and can no longer be hindered by it.
#include "codegen/sites.h"

#include <llvm-c/DebugInfo.h>
#include <string.h>

#define NOTE "qz.site"
#define MARKS_SECTION ".rodata.qz.marks"

// The bounds of the code and of the marks. Where a module is compiled in parts, the first has the starts and the last
// the ends. The assembler puts subsection 1 after all that LLVM goes on to write in subsection 0.
#define IN_CODE(lines) ".pushsection .text\n" lines ".popsection\n"
#define IN_MARKS(lines) ".pushsection " MARKS_SECTION ",\"a\"\n.balign 4\n" lines ".popsection\n"
static const char STARTS[] = IN_CODE("qz.code_start:\n") IN_MARKS("qz.marks:\n");
static const char ENDS[] = IN_CODE(".subsection 1\nqz.code_end:\n") IN_MARKS(".subsection 1\nqz.marks_end:\n");
static const char SHARED_ENDS[] = ".globl qz.code_end, qz.marks_end\n";

void sites_begin(Codegen *g) {
    g->sites = LLVMAddGlobal(g->module, g->i8, "");
    g->site_bytes = (Buffer){.arena = g->arena};
}

void sites_finish(Codegen *g) {
    Text bytes = buffer_text(&g->site_bytes);
    Value sites =
        ir_constant_data(g, SITES_SYMBOL, LLVMConstStringInContext2(g->context, bytes.bytes, bytes.size, true));
    LLVMSetLinkage(sites, LLVMInternalLinkage);
    LLVMReplaceAllUsesWith(g->sites, sites);
    LLVMDeleteGlobal(g->sites);
    g->sites = sites;

    // The marks will refer to it, and the barriers to the state, which the optimiser cannot know.
    Value needed[] = {sites, g->state};
    Value used = LLVMAddGlobal(g->module, LLVMArrayType2(g->ptr, COUNT_OF(needed)), "llvm.compiler.used");
    LLVMSetInitializer(used, LLVMConstArray2(g->ptr, needed, COUNT_OF(needed)));
    LLVMSetLinkage(used, LLVMAppendingLinkage);
    LLVMSetSection(used, "llvm.metadata");
}

static size_t string_offset(Codegen *g, const char *string) {
    TableEntry *entry = table_entry(g->arena, &g->site_strings, text_of(string));
    if (!entry->value) {
        entry->value = arena_copy(g->arena, &g->site_bytes.size, sizeof(size_t));
        buffer_add(&g->site_bytes, text_of(string));
        do buffer_add_byte(&g->site_bytes, '\0');
        while (g->site_bytes.size % _Alignof(QzSite));
    }
    return *(size_t *)entry->value;
}

// Gives the site's offset, which is never 0 as a file's name comes first; or 0 for no place.
static size_t add_site(Codegen *g, Span span) {
    const Function *function = g->frame->inlined ? g->frame->inlined : g->frame->function;
    if (!span.start && g->frame->handler && function) span = function->span;
    Position position = sources_position(g->sources, span);
    if (!position.source) return 0;

    bool in_function = function && !function->is_top_level;
    size_t file = string_offset(g, position.source->path);
    size_t name = in_function ? string_offset(g, function->name ? function->name : "") : 0;
    size_t offset = g->site_bytes.size;
    QzSite site = {.file_offset = -(int32_t)(offset - file),
                   .function_offset = in_function ? -(int32_t)(offset - name) : 0,
                   .line = position.line,
                   .column = position.column,
                   .recoverable = g->frame->handler != NULL};
    buffer_add(&g->site_bytes, KEY_OF(site));
    return offset;
}

Value site_at(Codegen *g, Span span) {
    if (g->frame->callers_site) return g->frame->callers_site;
    size_t offset = add_site(g, span);
    return offset ? ir_constant_offset(g, g->sites, offset) : ir_null(g);
}

void site_move_to(Codegen *g, Span span) {
    if (!span.start || span.start == g->frame->span.start) return;
    g->frame->span = span;
    g->frame->site = NULL;
}

Value site_here(Codegen *g) {
    if (!g->frame->site) g->frame->site = site_at(g, g->frame->span);
    return g->frame->site;
}

// An attribute, unlike metadata, survives the passes that rebuild a call.
void site_note_call(Codegen *g, Value call, Span span) {
    const Function *function = g->frame->function;
    size_t offset = function && !function->is_glue && span.start ? add_site(g, span) : 0;
    ir_string_attribute(g, call, NOTE, text_format(g->arena, "%zu", offset));
}

// Removes an instruction's note, and gives it; empty if it has none.
static Text take_note(Value instruction) {
    if (!LLVMIsACallInst(instruction)) return (Text){0};
    LLVMAttributeRef note = LLVMGetCallSiteStringAttribute(instruction, AT_FUNCTION, NOTE, strlen(NOTE));
    if (!note) return (Text){0};
    unsigned size = 0;
    const char *offset = LLVMGetStringAttributeValue(note, &size);
    LLVMRemoveCallSiteStringAttribute(instruction, AT_FUNCTION, NOTE, strlen(NOTE));
    return (Text){offset, size};
}

static void add_mark(Codegen *g, Value call, Text offset) {
    const char *site = "0";
    if (!text_equal(offset, text_of("0")))
        site = text_format(g->arena, SITES_SYMBOL "+%.*s-.", (int)offset.size, offset.bytes);
    const char *code =
        text_format(g->arena, "1:.pushsection " MARKS_SECTION "\n.long 1b-.\n.long %s\n.popsection", site);
    LLVMTypeRef signature = LLVMFunctionType(g->void_type, NULL, 0, false);
    Value mark = LLVMGetInlineAsm(signature, code, strlen(code), "", 0, true, false, LLVMInlineAsmDialectATT, false);
    LLVMPositionBuilderBefore(g->builder, LLVMGetNextInstruction(call));
    LLVMSetCurrentDebugLocation2(g->builder, LLVMInstructionGetDebugLoc(call));
    LLVMBuildCall2(g->builder, signature, mark, NULL, 0, "");
}

static void take_notes(Codegen *g, Value function, bool add_marks) {
    for (Block block = LLVMGetFirstBasicBlock(function); block; block = LLVMGetNextBasicBlock(block)) {
        for (Value at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
            Text offset = take_note(at);
            if (offset.size && add_marks && LLVMGetTailCallKind(at) != LLVMTailCallKindMustTail)
                add_mark(g, at, offset);
        }
    }
}

static Value assembly_label(Codegen *g, const char *name) {
    Value label = LLVMAddGlobal(g->module, g->i8, name);
    LLVMSetVisibility(label, LLVMHiddenVisibility);
    return label;
}

MarkBounds sites_add_marks(Codegen *g) {
    EACH_FUNCTION (function, g->module) {
        const char *section = LLVMGetSection(function);
        if (LLVMIsDeclaration(function) || (section && *section)) continue;
        LLVMSetSection(function, ".text"); // Cold ones too, so that the marks are in order of address.
        ir_string_attribute(g, function, "disable-tail-calls", "true"); // The runtime counts on its caller's frame.
        take_notes(g, function, true);
    }
    const char *bounds = text_format(g->arena, "%s%s%s", g->part.index ? IN_MARKS("") : STARTS,
                                     g->part.has_next ? "" : ENDS, g->part.index ? SHARED_ENDS : "");
    LLVMSetModuleInlineAsm2(g->module, bounds, strlen(bounds));
    return (MarkBounds){assembly_label(g, "qz.code_start"), assembly_label(g, "qz.code_end"),
                        assembly_label(g, "qz.marks"), assembly_label(g, "qz.marks_end")};
}

void sites_drop_notes(Codegen *g) {
    EACH_FUNCTION (function, g->module) take_notes(g, function, false);
}
