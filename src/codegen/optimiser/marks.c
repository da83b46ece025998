// A mark costs a running program nothing: it is a label after the call, and a row in a table. LLVM has no construct for
// that, so it is written in assembly, once the optimiser has finished and can no longer be hindered by it.
#include "codegen/optimiser/marks.h"

#include "codegen/optimiser/finished.h"
#include "codegen/sites.h"

#include <string.h>

#define MARKS_SECTION ".rodata.qz.marks"

// The bounds of the code and of the marks. Where a module is compiled in parts, the first has the starts and the last
// the ends. The assembler puts subsection 1 after all that LLVM goes on to write in subsection 0.
#define IN_CODE(lines) ".pushsection .text\n" lines ".popsection\n"
#define IN_MARKS(lines) ".pushsection " MARKS_SECTION ",\"a\"\n.balign 4\n" lines ".popsection\n"
static const char STARTS[] = IN_CODE("qz.code_start:\n") IN_MARKS("qz.marks:\n");
static const char ENDS[] = IN_CODE(".subsection 1\nqz.code_end:\n") IN_MARKS(".subsection 1\nqz.marks_end:\n");
static const char SHARED_ENDS[] = ".globl qz.code_end, qz.marks_end\n";

// Removes an instruction's note, and gives it; empty if it has none.
static Text take_note(Value instruction) {
    if (!LLVMIsACallInst(instruction)) return (Text){0};
    LLVMAttributeRef note = LLVMGetCallSiteStringAttribute(instruction, AT_FUNCTION, SITE_NOTE, strlen(SITE_NOTE));
    if (!note) return (Text){0};
    unsigned size = 0;
    const char *offset = LLVMGetStringAttributeValue(note, &size);
    LLVMRemoveCallSiteStringAttribute(instruction, AT_FUNCTION, SITE_NOTE, strlen(SITE_NOTE));
    return (Text){offset, size};
}

// arm64's back end runs SimplifyCFG once more. That would delete the mark after a call that cannot return, and hoist
// two like calls out of their branches, away from their marks.
static void keep_beside_its_mark(Codegen *g, Value call) {
    unsigned no_return = ir_attribute_kind("noreturn");
    Value callee = LLVMGetCalledValue(call);
    if (LLVMIsAFunction(callee)) LLVMRemoveEnumAttributeAtIndex(callee, AT_FUNCTION, no_return);
    LLVMRemoveCallSiteEnumAttribute(call, AT_FUNCTION, no_return);
    ir_attribute(g, call, AT_FUNCTION, "nomerge", 0);
}

static void add_mark(Codegen *g, Value call, Text offset) {
    const char *site = "0";
    if (!text_equal(offset, text_of("0")))
        site = text_format(g->arena, SITES_SYMBOL "+%.*s-.", (int)offset.size, offset.bytes);
    const char *code =
        text_format(g->arena, "1:.pushsection " MARKS_SECTION "\n.long 1b-.\n.long %s\n.popsection", site);
    keep_beside_its_mark(g, call);
    finished_build_after(g, call);
    ir_assembly(g, code, NULL);
}

static void take_notes(Codegen *g, Value function, bool add_marks) {
    EACH_BLOCK (block, function) {
        EACH_INSTRUCTION (at, block) {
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

static void define_bounds(Codegen *g) {
    const char *bounds = text_format(g->arena, "%s%s%s", g->part.index ? IN_MARKS("") : STARTS,
                                     g->part.has_next ? "" : ENDS, g->part.index ? SHARED_ENDS : "");
    LLVMSetModuleInlineAsm2(g->module, bounds, strlen(bounds));
}

static void put_bounds_in_descriptor(Codegen *g) {
    enum { FIRST_FIELD = offsetof(QzModule, code_start) / sizeof(void *) }; // All before it are words.
    static const char *const LABELS[] = {"qz.code_start", "qz.code_end", "qz.marks", "qz.marks_end"};
    // The optimiser may have replaced anything that the generator held, or dropped it.
    Value descriptor = LLVMGetNamedGlobal(g->module, CODEGEN_MODULE_SYMBOL);
    if (!descriptor || LLVMIsDeclaration(descriptor)) return; // It may be in another part.
    Value contents = LLVMGetInitializer(descriptor);
    Values fields = {0};
    for (unsigned i = 0; i < LLVMCountStructElementTypes(LLVMTypeOf(contents)); i++)
        VEC_PUSH(g->arena, &fields, LLVMGetAggregateElement(contents, i));
    for (unsigned i = 0; i < COUNT_OF(LABELS); i++) fields.items[FIRST_FIELD + i] = assembly_label(g, LABELS[i]);
    LLVMSetInitializer(descriptor, ir_constant_struct(g, fields));
}

void marks_add(Codegen *g) {
    EACH_FUNCTION (function, g->module) {
        const char *section = LLVMGetSection(function);
        if (LLVMIsDeclaration(function) || (section && *section)) continue;
        LLVMSetSection(function, ".text"); // Cold ones too, so that the marks are in order of address.
        ir_string_attribute(g, function, "disable-tail-calls", "true"); // The runtime counts on its caller's frame.
        take_notes(g, function, true);
    }
    define_bounds(g);
    put_bounds_in_descriptor(g);
}

void marks_drop_notes(Codegen *g) {
    EACH_FUNCTION (function, g->module) take_notes(g, function, false);
}
