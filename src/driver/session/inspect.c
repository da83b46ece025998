#include "driver/session/inspect.h"

#include "core/build.h"
#include "runtime/dynamic/value.h"

static bool is_named(const char *own, const char *wanted) {
    return own && strcmp(own, wanted) == 0;
}

// Procedures --------------------------------------------------------------------------------------------------------

static Function *find_procedure(Compilation *compilation, const char *name) {
    const Program *program = compilation->job.program;
    VEC_EACH (i, program->named_functions) {
        if (is_named(program->named_functions.items[i]->name, name)) return program->named_functions.items[i];
    }
    Function *imported = compilation_imported_function(compilation, name);
    if (!imported) compilation_fail(compilation, MESSAGE(MSG_PROMPT_NO_FUNCTION, name));
    return imported;
}

// Variables ---------------------------------------------------------------------------------------------------------

// Only running the entries decides what a variable holds. Its closure points into the entry that made the code, and
// that entry's functions are then told apart by their looks and their names.

// One that a call of the name would go through.
static const Variable *find_variable(const Program *program, const char *name) {
    for (uint32_t i = program->globals.count; i-- > 0;) {
        const Variable *global = program->globals.items[i];
        if (global->storage != STORAGE_PERSISTENT || !is_named(global->name, name)) continue;
        return global->type == &type_any || global->type->kind == TYPE_FUNCTION ? global : NULL;
    }
    return NULL;
}

// A static closure starts with its code in place of `info`.
static const QzClosure *closure_in(const Session *session, Compilation *compilation, const Variable *variable) {
    QzValue value = session_first_word(session, compilation, variable);
    return variable->type != &type_any || qz_value_kind(value) == QZ_KIND_CLOSURE ? qz_value_pointer(value) : NULL;
}

// How many entries there are up to and with the one that made the closure's code, or 0 if none did.
static uint32_t count_to_maker(const Session *session, const QzClosure *closure) {
    uint32_t count = closure ? session->entries.count : 0;
    while (count && !jit_object_holds(session->entries.items[count - 1].object, closure->info)) count--;
    return count;
}

// "fn(x, y)" in a dynamic language, and the type in a static one.
static const char *looks_of(Program *program, const Function *function) {
    return function->text ? function->text : type_name(program->arena, function_type(program, function));
}

static Function *choose_in_last_entry(Compilation *compilation, const char *name, const char *looks) {
    Program *program = compilation->job.program;
    const Source *entry = VEC_LAST(compilation->job.sources);
    Function *alike = NULL;
    uint32_t alike_count = 0;
    for (uint32_t i = program->functions.count; i-- > 0;) {
        Function *function = program->functions.items[i];
        if (!function->body || function->is_glue || function->body->span.start < entry->base) continue;
        if (function == program->initialise || strcmp(looks_of(program, function), looks) != 0) continue;
        if (function->parent == program->initialise && is_named(function->name, name)) return function;
        alike = function;
        alike_count++;
    }
    if (alike_count == 1) return alike;
    compilation_fail(compilation, alike ? MESSAGE(MSG_PROMPT_WHICH_FUNCTION, name, entry->path)
                                        : MESSAGE(MSG_PROMPT_HOLDS_NO_FUNCTION, name));
    return NULL;
}

static Function *find_held(const Session *session, Compilation *compilation, const Variable *variable) {
    const QzClosure *closure = closure_in(session, compilation, variable);
    uint32_t count = count_to_maker(session, closure);
    if (!count) {
        compilation_fail(compilation, MESSAGE(MSG_PROMPT_HOLDS_NO_FUNCTION, variable->name));
        return NULL;
    }
    const char *looks =
        variable->type == &type_any ? closure->info->text : type_name(&compilation->arena, variable->type);
    compilation->job.sources.count = count; // A front end makes the closures only of the last entry.
    return compilation_check(compilation) ? choose_in_last_entry(compilation, variable->name, looks) : NULL;
}

// Both --------------------------------------------------------------------------------------------------------------

static Function *find_function(const Session *session, Compilation *compilation, const char *name) {
    if (!session->entries.count) {
        compilation_fail(compilation, MESSAGE(MSG_PROMPT_NO_FUNCTION, name));
        return NULL;
    }
    if (!compilation_check(compilation)) return NULL;
    const Variable *variable = find_variable(compilation->job.program, name);
    return variable ? find_held(session, compilation, variable) : find_procedure(compilation, name);
}

bool inspect_function(const Session *session, Compilation *compilation, const char *name, Text *ir) {
    Function *function = find_function(session, compilation, name);
    compilation->diagnostics.items.count = 0; // They were shown with their entries.
    if (!function) return false;
    Program *program = compilation->job.program;
    program->named_functions.count = 0;
    if (!function->parent) VEC_PUSH(program->arena, &program->named_functions, function);
    compilation->options.focus = function->span;
    return compilation_emit(compilation, PRODUCT_IR, ir);
}
