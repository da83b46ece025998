// From a source to loaded code, and to a run that is ready for calls.
#include "driver/embed/script.h"

#include "base/render.h"
#include "front/host.h"

enum { OPTIMISED_LEVEL = 2 };

void code_free(Code *code) {
    jit_free(code->jit);
    arena_free(&code->arena);
    *code = (Code){0};
}

// Using the compiler ------------------------------------------------------------------------------------------------

typedef struct {
    QzScript *script;
    CompilationStep *step;
    void *data;
} ScriptStep;

static bool run_step(Compilation *compilation, void *data) {
    const ScriptStep *step = data;
    QzScript *script = step->script;
    script->code.arena.on_exhaustion = script->diagnostics_arena.on_exhaustion = compilation->arena.on_exhaustion;
    return step->step(compilation, step->data);
}

QzStatus script_with_compiler(QzScript *script, CompilationStep *step, void *data) {
    Compilation compilation;
    compilation_init(&compilation, script->locale);
    QzStatus status = QZ_OK;
    if (!compilation_protect(&compilation, run_step, &(ScriptStep){script, step, data}))
        status = compilation.failure.text ? script_fail_with(script, QZ_SYSTEM_ERROR, compilation.failure)
                                          : QZ_COMPILE_ERROR;
    compilation_free(&compilation);
    return status;
}

static bool find_entries(Compilation *compilation, Jit *jit, JitObject *object, Glue *glue) {
    const char *slots = codegen_entry_symbol(compilation->job.program, glue->index, ENTRY_SLOTS);
    const char *direct = codegen_entry_symbol(compilation->job.program, glue->index, ENTRY_DIRECT);
    glue->direct = direct ? (QzCFunction)jit_find(jit, object, direct) : NULL;
    glue->slots = slots ? (SlotsEntry *)jit_find(jit, object, slots) : NULL;
    return glue->slots || compilation_fail(compilation, MESSAGE(MSG_JIT_FAILED, jit_failure(jit)));
}

const QzModule *script_load(QzScript *script, Compilation *compilation, Entrance *entrance, uint32_t first_glue) {
    Code *code = &script->code;
    compilation->is_open = compilation->options.host_entries = compilation->options.shared_state = true;
    Image image;
    if (!image_compile(compilation, &image)) return NULL;

    entrance->script = script;
    jit_define(code->jit, CODEGEN_STATE_SYMBOL, &entrance->state);
    jit_define(code->jit, CODEGEN_ENTER_SYMBOL, (void *)function_enter);
    const QzModule *module = image_load(compilation, &image, code->jit, &code->object);
    for (uint32_t i = first_glue; module && i < code->glue.count; i++) {
        if (!find_entries(compilation, code->jit, code->object, code->glue.items[i])) return NULL;
    }
    return module;
}

// Diagnostics -------------------------------------------------------------------------------------------------------

static QzDiagnostic copy_diagnostic(Arena *arena, const Sources *sources, const Diagnostic *diagnostic) {
    Position position = sources_position(sources, diagnostic->span);
    return (QzDiagnostic){
        .is_warning = diagnostic->severity == SEVERITY_WARNING,
        .code = diagnostic->code,
        .message = text_to_string(arena, text_of(diagnostic->text)),
        .help = string_copy_or_null(arena, diagnostic->help),
        .file = position.source ? text_to_string(arena, text_of(position.source->path)) : NULL,
        .line = position.source ? position.line : 0,
        .column = position.source ? position.column : 0,
    };
}

static void keep_diagnostics(QzScript *script, Compilation *compilation) {
    Arena *arena = &script->diagnostics_arena;
    Buffer report = {.arena = arena};
    render_diagnostics(&report, &compilation->diagnostics, RENDER_PLAIN); // It sorts them too.
    script->report = buffer_text(&report).bytes;
    VEC_EACH (i, compilation->diagnostics.items) {
        QzDiagnostic copy = copy_diagnostic(arena, &compilation->sources, compilation->diagnostics.items.items[i]);
        VEC_PUSH(arena, &script->diagnostics, copy);
        if (!copy.is_warning && !script->error.message) script->error = copy;
    }
}

// Compiling ---------------------------------------------------------------------------------------------------------

typedef struct {
    QzScript *script;
    const char *path;
    const Text *bytes; // NULL to read them from the file.
    const QzHostCall *hosts;
} Request;

static void configure(const QzScript *script, Compilation *compilation) {
    const QzOptions *options = &script->options;
    compilation->language = options->language ? language_named(options->language) : NULL;
    compilation->options = (CodegenOptions){.level = options->unoptimised ? 0 : OPTIMISED_LEVEL,
                                            .debug_info = options->debug_info,
                                            .interruptible = options->interruptible};
    compilation->job.goal = GOAL_LIBRARY;
    compilation->job.forbid_imports = options->no_imports;
    compilation->job.forbid_extern = options->no_extern;
    compilation->job.is_hosted = true;
    compilation->job.host_sets_globals = script->allows_changes;
    compilation->job.host_files = script->supplied;
}

static void add_offers(const QzScript *script, Compilation *compilation) {
    Arena *arena = &compilation->arena;
    VEC_EACH (i, script->offers) {
        const Offer *offer = script->offers.items[i];
        VEC_PUSH(arena, &compilation->job.host_functions,
                 ((HostFunction){offer->name, offer->written_signature, NULL}));
    }
    VEC_EACH (i, script->object_types)
        VEC_PUSH(arena, &compilation->job.host_types, host_type_new(arena, script->object_types.items[i]->name));
}

// The host can make an object of any of its types, whether or not the script mentions it.
static Shapes start_shapes(QzScript *script, const FrontJob *job) {
    Code *code = &script->code;
    Shapes shapes = {.program = job->program, .arena = &code->arena};
    VEC_EACH (i, script->object_types) {
        ObjectType *type = script->object_types.items[i];
        table_entry(job->program->arena, &shapes.object_types, text_of(type->name))->value = type;
        const Shape *shape = shape_of(&shapes, job->host_types.items[i]);
        table_entry(&code->arena, &code->object_shapes, text_of(type->name))->value = (void *)shape;
    }
    return shapes;
}

static bool find_layouts(const Code *code, Compilation *compilation, const Shapes *shapes) {
    if (!compilation->job.program->host_types.count) return true;
    const QzType *const *layouts = jit_find(code->jit, code->object, CODEGEN_HOST_TYPES_SYMBOL);
    if (!layouts) return compilation_fail(compilation, MESSAGE(MSG_JIT_FAILED, jit_failure(code->jit)));
    VEC_EACH (i, shapes->shapes) shapes->shapes.items[i]->layout = layouts[i];
    return true;
}

static bool compile(Compilation *compilation, void *data) {
    Request *request = data;
    QzScript *script = request->script;
    configure(script, compilation);
    add_offers(script, compilation);
    bool is_valid = (request->bytes ? compilation_add(compilation, request->path, *request->bytes)
                                    : compilation_read(compilation, request->path)) &&
                    compilation_check(compilation);
    keep_diagnostics(script, compilation);
    if (!is_valid) return false;

    Code *code = &script->code;
    const Language *language = compilation->language;
    code->is_dynamic = language->number != NULL;
    code->repertoire = (Repertoire){language->number == &type_int32, language->has_unit, language->has_records};
    code->jit = jit_new(&code->arena, script->options.debug_info);
    Shapes shapes = start_shapes(script, &compilation->job);
    request->hosts = host_calls(script, &compilation->job, &shapes);
    glue_add_entries(script, &compilation->job, &shapes);
    code->module = script_load(script, compilation, &code->entrance, 0);
    return code->module && find_layouts(code, compilation, &shapes);
}

static QzStatus make_run(QzScript *script, const QzHostCall *hosts) {
    const QzOptions *options = &script->options;
    QzRun *run = qz_run_new(&(QzSettings){
        .arguments = options->arguments,
        .argument_count = options->arguments ? options->argument_count : 0,
        .spanish = script->locale == LOCALE_SPANISH,
        .color = QZ_COLOR_NEVER,
        .output = options->output ? host_give_output : NULL,
        .output_data = script,
        .max_heap = options->max_heap,
        .stack_size = options->stack_size,
        .no_files = options->no_files,
        .no_environment = options->no_environment,
        .hosts = hosts,
        .host_count = script->offers.count + 1,
    });
    Code *code = &script->code;
    if (run && qz_run_add_module(run, code->module) &&
        qz_run_add_roots(run, &script->handles, sizeof script->handles)) {
        qz_run_watch(run, &script->watches);
        if (script->take_errors) qz_run_capture_errors(run, host_give_errors, script);
        script->run = run;
        return QZ_OK;
    }
    if (run) qz_run_free(run);
    return script_exhausted(script);
}

static QzStatus check_request(QzScript *script, const char *path, const Text *bytes) {
    const QzOptions *options = &script->options;
    Locale locale = LOCALE_ENGLISH;
    if (script->run) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_ALREADY_COMPILED));
    if (!path || (bytes && !bytes->bytes)) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    if (options->locale && !locale_parse(options->locale, &locale))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_BAD_OPTION_VALUE, options->locale, "locale"));
    if (options->language && !language_named(options->language))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_BAD_OPTION_VALUE, options->language, "language"));
    if (!options->language && !language_of_path(path))
        return script_fail(script, QZ_MISUSE, MESSAGE(MSG_LANGUAGE_NOT_KNOWN, path));
    return QZ_OK;
}

static QzStatus compile_source(QzScript *script, const char *path, const Text *bytes) {
    QzStatus status = script_enter(script);
    if (status != QZ_OK) return status;
    status = check_request(script, path, bytes);
    if (status != QZ_OK) return script_leave(script, status);

    script_clear_error(script);
    arena_free(&script->diagnostics_arena);
    memset(&script->diagnostics, 0, sizeof script->diagnostics);

    Request request = {.script = script, .path = path, .bytes = bytes};
    status = script_with_compiler(script, compile, &request);
    if (status == QZ_OK) status = make_run(script, request.hosts);
    if (status != QZ_OK) code_free(&script->code);
    return script_leave(script, status);
}

QzStatus qz_script_compile(QzScript *script, const char *name, const char *source) {
    return qz_script_compile_bytes(script, name, source, source ? strlen(source) : 0);
}

QzStatus qz_script_compile_bytes(QzScript *script, const char *name, const char *bytes, size_t size) {
    return compile_source(script, name, &(Text){bytes, size});
}

QzStatus qz_script_compile_file(QzScript *script, const char *path) {
    return compile_source(script, path, NULL);
}

// Before compiling ---------------------------------------------------------------------------------------------------

typedef struct {
    const char *path;
    Text bytes;
} Supply;

static QzStatus add_supply(QzScript *script, const void *data) {
    const Supply *supply = data;
    if (!supply->path || !supply->bytes.bytes) return script_fail(script, QZ_MISUSE, MESSAGE(MSG_HOST_NULL_ARGUMENT));
    Arena *arena = &script->arena;
    Text *copy = arena_copy(arena, &(Text){text_to_string(arena, supply->bytes), supply->bytes.size}, sizeof(Text));
    table_entry(arena, &script->supplied, text_of(host_file_path(arena, supply->path)))->value = copy;
    return QZ_OK;
}

QzStatus qz_script_supply(QzScript *script, const char *path, const char *bytes, size_t size) {
    return script_prepare(script, add_supply, &(Supply){path, {bytes, size}});
}

static QzStatus allow_changes(QzScript *script, const void *data) {
    (void)data;
    script->allows_changes = true;
    return QZ_OK;
}

QzStatus qz_script_allow_changes(QzScript *script) {
    return script_prepare(script, allow_changes, NULL);
}
