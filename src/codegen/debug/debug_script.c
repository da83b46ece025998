#include "codegen/debug/debug_script.h"

static const char script[] = {
#include "gdb_script.inc"
};

// gdb trusts a script by the path of its file, and JIT code has none. There qzllvm's own copy serves.
void debug_script_add(Codegen *g) {
    if (!g->options.debug_info || g->options.target == TARGET_JIT || g->part.index) return;
    // As assembly, it is out of the optimiser's reach, and costs nothing at run time.
    Buffer text = {.arena = g->arena};
    buffer_add(&text, text_of(".pushsection .debug_gdb_scripts, \"MS\", %progbits, 1\n.ascii \""));
    for (size_t i = 0; i < sizeof script; i++) {
        char byte = script[i];
        if (byte < ' ' || byte == '"' || byte == '\\')
            buffer_format(&text, "\\%03o", (unsigned)byte);
        else
            buffer_add_byte(&text, byte);
    }
    buffer_add(&text, text_of("\"\n.popsection\n"));
    LLVMAppendModuleInlineAsm(g->module, text.bytes, text.size);
}
