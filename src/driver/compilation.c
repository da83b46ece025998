#include "driver/compilation.h"

#include "base/source_file.h"
#include "codegen/parts/parts.h"
#include "core/build.h"
#include "core/passes.h"
#include "driver/parallel.h"
#include "driver/stack.h"
#include "runtime/calls.h"

#include <stdlib.h>
#include <string.h>

void compilation_init(Compilation *compilation, Locale locale) {
    const char *verify = getenv("QZ_VERIFY");
    *compilation = (Compilation){
        .sources = {.arena = &compilation->arena},
        .diagnostics = {.arena = &compilation->arena, .sources = &compilation->sources, .locale = locale},
        .job = {.diagnostics = &compilation->diagnostics},
        .verify = verify && strcmp(verify, "1") == 0,
        .phase_start = qz_clock(),
    };
}

static void dispose_codegen(Compilation *compilation) {
    if (compilation->codegen) codegen_dispose(compilation->codegen);
    compilation->codegen = NULL;
}

void compilation_free(Compilation *compilation) {
    dispose_codegen(compilation);
    arena_free(&compilation->arena);
}

void compilation_end_phase(Compilation *compilation, Phase phase) {
    double end = qz_clock();
    compilation->seconds[phase] += end - compilation->phase_start;
    compilation->phase_start = end;
}

// Failures ----------------------------------------------------------------------------------------------------------

bool compilation_fail(Compilation *compilation, Message message) {
    compilation->failure = (Failure){.text = diag_phrase(&compilation->diagnostics, message)};
    return false;
}

void compilation_add_help(Compilation *compilation, Message help) {
    compilation->failure.help = diag_phrase(&compilation->diagnostics, help);
}

bool compilation_fail_with_help(Compilation *compilation, Message message, Message help) {
    compilation_fail(compilation, message);
    compilation_add_help(compilation, help);
    return false;
}

// Whether a part of the compiler found nothing wrong with what it was given.
static bool is_sound(Compilation *compilation, const char *fault) {
    return !fault || compilation_fail_with_help(compilation, MESSAGE(MSG_COMPILER_FAULT, fault),
                                                MESSAGE(MSG_PLEASE_REPORT_FAULT));
}

typedef struct {
    Compilation *compilation;
    CompilationStep *step;
    void *data;
    bool finished, succeeded;
} ProtectedStep;

static void run_protected(void *data) {
    ProtectedStep *protected = data;
    jmp_buf exhausted;
    protected->compilation->arena.on_exhaustion = &exhausted;
    if (setjmp(exhausted)) return;
    protected->succeeded = protected->step(protected->compilation, protected->data);
    protected->finished = true;
}

bool compilation_protect(Compilation *compilation, CompilationStep *step, void *data) {
    if (compilation->is_protected) return step(compilation, data);
    jmp_buf *outer = compilation->arena.on_exhaustion;
    ProtectedStep protected = {.compilation = compilation, .step = step, .data = data};
    compilation->is_protected = true;
    bool finished = stack_run(run_protected, &protected) && protected.finished;
    compilation->is_protected = false;
    compilation->arena.on_exhaustion = outer;
    if (finished) return protected.succeeded;

    // Nothing may be allocated here, and a diagnostic may be half made.
    compilation->diagnostics.items.count = compilation->diagnostics.error_count = 0;
    compilation->failure = (Failure){.text = message_template(compilation->diagnostics.locale, MSG_COMPILER_EXHAUSTED)};
    return false;
}

// Sources -----------------------------------------------------------------------------------------------------------

const char *language_list(Arena *arena) {
    Buffer names = {.arena = arena};
    for (size_t i = 0; language_at(i); i++) buffer_format(&names, "%s%s", i ? ", " : "", language_at(i)->name);
    return buffer_text(&names).bytes;
}

bool compilation_choose_language(Compilation *compilation, const char *path) {
    if (!compilation->language) compilation->language = language_of_path(path);
    return compilation->language ||
           compilation_fail_with_help(compilation, MESSAGE(MSG_LANGUAGE_NOT_KNOWN, path),
                                      MESSAGE(MSG_NAME_THE_LANGUAGE, language_list(&compilation->arena)));
}

// `problem` says why `source` is NULL.
static bool add_source(Compilation *compilation, const Source *source, const char *problem) {
    compilation_end_phase(compilation, PHASE_READ);
    if (!source) {
        compilation->failure = (Failure){.text = problem};
        return false;
    }
    VEC_PUSH(&compilation->arena, &compilation->job.sources, source);
    return compilation_choose_language(compilation, source->path);
}

bool compilation_read(Compilation *compilation, const char *path) {
    // Waiting for the end of standard input only to refuse it would look like a hang.
    if (strcmp(path, "-") == 0 && !compilation_choose_language(compilation, path)) return false;
    const char *problem = NULL;
    const Source *source = source_file_load(&compilation->diagnostics, path, &problem);
    return add_source(compilation, source, problem);
}

bool compilation_add(Compilation *compilation, const char *path, Text bytes) {
    const char *problem = NULL;
    const Source *source = source_file_decode(&compilation->diagnostics, path, bytes, &problem);
    return add_source(compilation, source, problem);
}

// The front end -----------------------------------------------------------------------------------------------------

Exports program_exports(const Program *program) {
    Exports exports = {0};
    VEC_EACH (i, program->functions) {
        const Function *function = program->functions.items[i];
        if (function->linkage == LINKAGE_EXPORT) VEC_PUSH(program->arena, &exports, function);
    }
    return exports;
}

static bool is_imported(const Compilation *compilation, Span span) {
    const Source *source = sources_position(&compilation->sources, span).source;
    VEC_EACH (i, compilation->job.sources) {
        if (compilation->job.sources.items[i] == source) return false;
    }
    return source != NULL;
}

Function *compilation_imported_function(const Compilation *compilation, const char *name) {
    const Program *program = compilation->job.program;
    for (uint32_t i = program->functions.count; i-- > 0;) {
        Function *function = program->functions.items[i];
        bool has_name = function->name && strcmp(function->name, name) == 0;
        if (has_name && function->body && !function->parent && is_imported(compilation, function->span))
            return function;
    }
    return NULL;
}

static bool run_front_end(Compilation *compilation) {
    compilation->job.program = program_new(&compilation->arena);
    compilation->language->compile(&compilation->job);
    return compilation->diagnostics.error_count == 0;
}

static bool check(Compilation *compilation, void *data) {
    (void)data;
    Diagnostics diagnostics = compilation->diagnostics;
    Sources sources = compilation->sources;
    bool is_valid = run_front_end(compilation);

    // Only now is it known that the missing `main` was no error.
    const Program *program = compilation->job.program;
    if (!is_valid && compilation->exports_suffice && !program->main && program_exports(program).count) {
        compilation->diagnostics = diagnostics;
        compilation->sources = sources;
        compilation->job.goal = GOAL_LIBRARY;
        is_valid = run_front_end(compilation);
    }
    compilation_end_phase(compilation, PHASE_FRONT);
    return is_valid;
}

bool compilation_check(Compilation *compilation) {
    return compilation_protect(compilation, check, NULL);
}

// The back end ------------------------------------------------------------------------------------------------------

static bool verify_tree(Compilation *compilation, Form form) {
    if (!compilation->verify) return true;
    const char *fault = core_check(compilation->job.program, form);
    compilation_end_phase(compilation, PHASE_VERIFY);
    return is_sound(compilation, fault);
}

static bool run_passes(Compilation *compilation) {
    if (!verify_tree(compilation, FORM_HIGH)) return false;
    PassOptions options = {.optimise = compilation->options.level > 0,
                           .is_debugged = compilation->options.debug_info,
                           .is_open = compilation->is_open};
    passes_run(compilation->job.program, options);
    compilation_end_phase(compilation, PHASE_PASSES);
    return verify_tree(compilation, FORM_LOW);
}

static bool run_phase(Compilation *compilation, Phase phase, const char *(*step)(Codegen *codegen)) {
    const char *fault = step(compilation->codegen);
    compilation_end_phase(compilation, phase);
    return is_sound(compilation, fault);
}

static bool optimise_and_emit(Compilation *compilation, Output output, Text *result) {
    if (output == OUTPUT_OBJECT && parts_are_possible(compilation->codegen))
        return is_sound(compilation, parallel_compile(compilation, result));
    return run_phase(compilation, PHASE_OPTIMISE, codegen_optimise) &&
           (!compilation->verify || run_phase(compilation, PHASE_VERIFY, codegen_verify)) &&
           is_sound(compilation, codegen_emit(compilation->codegen, output, result));
}

static bool run_codegen(Compilation *compilation, Output output, Text *result) {
    compilation->options.discard_names = output != OUTPUT_IR && output != OUTPUT_BITCODE;
    compilation->codegen = codegen_new(compilation->job.program, &compilation->sources, compilation->options);
    bool ok = run_phase(compilation, PHASE_GENERATE, codegen_generate) &&
              (!compilation->verify || run_phase(compilation, PHASE_VERIFY, codegen_verify)) &&
              optimise_and_emit(compilation, output, result);
    dispose_codegen(compilation);
    compilation_end_phase(compilation, PHASE_EMIT);
    return ok;
}

typedef struct {
    Product product;
    Text *result;
} Request;

static bool emit(Compilation *compilation, void *data) {
    const Request *request = data;
    if (!run_passes(compilation)) return false;
    switch (request->product) {
    case PRODUCT_CORE: *request->result = core_print(compilation->job.program); break;
    case PRODUCT_IR: return run_codegen(compilation, OUTPUT_IR, request->result);
    case PRODUCT_BITCODE: return run_codegen(compilation, OUTPUT_BITCODE, request->result);
    case PRODUCT_ASSEMBLY: return run_codegen(compilation, OUTPUT_ASSEMBLY, request->result);
    case PRODUCT_OBJECT: return run_codegen(compilation, OUTPUT_OBJECT, request->result);
    }
    return true;
}

bool compilation_emit(Compilation *compilation, Product product, Text *result) {
    return compilation_protect(compilation, emit, &(Request){product, result});
}
