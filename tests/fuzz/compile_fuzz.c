// Takes any bytes as a source file, through the front end and the passes to LLVM's verifier, and shows its diagnostics.
#include "base/render.h"
#include "core/passes.h"
#include "driver/compilation.h"
#include "fuzz.h"

// LLVM's optimiser is left out: it is not instrumented, and would take nearly all the time.
static void lower(Compilation *compilation) {
    Program *program = compilation->job.program;
    fuzz_require_sound(core_check(program, FORM_HIGH));
    passes_run(program, (PassOptions){.optimise = compilation->options.level > 0, .is_open = compilation->is_open});
    fuzz_require_sound(core_check(program, FORM_LOW));
    compilation->codegen = codegen_new(program, &compilation->sources, compilation->options);
    fuzz_require_sound(codegen_generate(compilation->codegen));
    fuzz_require_sound(codegen_verify(compilation->codegen));
}

// The size picks the settings, so that the tests serve as first inputs just as they are.
static void choose_settings(Compilation *compilation, size_t size) {
    compilation->options.level = size % 4 ? 2 : 0;
    compilation->options.debug_info = size % 5 == 0;
    compilation->options.target = TARGET_OBJECT;
    if (size % 7 == 0) compilation->job.goal = GOAL_LIBRARY;
    if (size % 7 == 1) compilation->job.goal = GOAL_PROMPT;
    compilation->is_open = compilation->job.goal != GOAL_PROGRAM;
    compilation->options.host_entries = compilation->job.goal == GOAL_LIBRARY;
    compilation->job.forbid_imports = true; // An input must not read this machine's files.
}

static void show(Compilation *compilation, RenderStyle style) {
    Buffer out = {.arena = &compilation->arena};
    render_diagnostics(&out, &compilation->diagnostics, style);
    for (size_t i = 0; i < out.size; i++) {
        unsigned char byte = (unsigned char)out.bytes[i];
        if (byte < ' ' && byte != '\n' && byte != '\t') fuzz_require_sound("a control character in a message");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Compilation compilation;
    compilation_init(&compilation, size % 3 ? LOCALE_ENGLISH : LOCALE_SPANISH);
    compilation.language = fuzz_language();
    choose_settings(&compilation, size);
    compilation.is_protected = true; // Inputs are short, and a thread for each would take longer than compiling it.
    if (compilation_add(&compilation, "input", (Text){(const char *)data, size}) && compilation_check(&compilation))
        lower(&compilation);
    show(&compilation, RENDER_PLAIN);
    show(&compilation, RENDER_JSON);
    compilation_free(&compilation);
    return 0;
}
