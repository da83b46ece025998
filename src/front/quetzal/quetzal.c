#include "front/quetzal/quetzal.h"

#include "front/outcome.h"
#include "front/quetzal/check/checker.h"
#include "front/quetzal/prompt.h"

// The entry point ---------------------------------------------------------------------------------------------------

static void report_missing_main(Checker *c) {
    if (quetzal_procedure_may_be_hidden(c, (Name){.text = "main"})) return;
    uint32_t start = c->module->file->source->base;
    Diagnostic *error = diag_report(c->diagnostics, (Span){start, start}, MESSAGE(MSG_QUETZAL_NO_MAIN));
    Suggestion suggestion = suggest_start(c->diagnostics, text_of("main"));
    scopes_suggest(&c->module->procedures, &suggestion);
    const char *near = suggestion.best.bytes;
    quetzal_help(c, error, near ? MESSAGE(MSG_QUETZAL_RENAME_TO_MAIN, near) : MESSAGE(MSG_QUETZAL_ADD_MAIN));
}

static void check_main_signature(Checker *c, const Symbol *main) {
    const Proc *proc = main->declaration->proc;
    const Type *result = main->function->result;
    const Type *status = quetzal_without_fallible(result);
    if (proc->parameters.count) {
        Diagnostic *error =
            diag_report(c->diagnostics, proc->parameters.items[0].name.span, MESSAGE(MSG_QUETZAL_MAIN_PARAMETERS));
        quetzal_help(c, error, MESSAGE(MSG_QUETZAL_USE_ARGS));
    } else if (status != &type_void && !type_fits(status, &type_int)) {
        Message message = MESSAGE(MSG_QUETZAL_MAIN_RESULT, quetzal_type_name(c, result));
        diag_report_with(c->diagnostics, proc->result->span, message, MESSAGE(MSG_QUETZAL_RESULT_IS_STATUS));
    }
}

// The core's `main` always gives a status.
static Function *with_status(Program *program, Function *main) {
    if (main->result == &type_int) return main;
    Function *wrapper = function_new(program, NULL, (Span){0}, &type_int);
    wrapper->is_glue = true;
    Node *body = outcome_or_status(program, wrapper, build_call(program, (Span){0}, main, NO_NODES));
    Node *success = build_integer(program, (Span){0}, &type_int, 0);
    wrapper->body = body->type == &type_int ? body : build_block(program, (Span){0}, NODES(body, success));
    return wrapper;
}

static void find_main(Checker *c) {
    const Symbol *main = quetzal_find(&c->module->procedures, "main");
    if (main && main->kind == SYMBOL_POISON) return;
    if (main && main->kind == SYMBOL_PROC && !main->function) {
        quetzal_refuse(c, main->declaration->type_parameters.items[0].span, MESSAGE(MSG_QUETZAL_MAIN_GENERIC),
                       MESSAGE(MSG_QUETZAL_ADD_MAIN));
    } else if (main && main->kind == SYMBOL_PROC && main->function->linkage != LINKAGE_EXTERN) {
        check_main_signature(c, main);
        if (c->job->goal != GOAL_PROCEDURE && c->job->goal != GOAL_TESTS)
            c->program->main = with_status(c->program, main->function);
    } else if (c->job->goal == GOAL_PROGRAM && !c->job->is_check) {
        report_missing_main(c);
    }
}

static void name_functions(Checker *c) {
    const Scopes *procedures = &c->module->procedures;
    VEC_EACH (i, procedures->bindings) {
        const Binding *binding = procedures->bindings.items[i];
        const Symbol *symbol = binding->value;
        bool is_own =
            symbol->kind == SYMBOL_PROC && symbol->module == c->module && symbol->function && symbol->function->body;
        if (is_own && scopes_find(procedures, binding->name) == binding)
            VEC_PUSH(c->arena, &c->program->named_functions, symbol->function);
        if (symbol->kind == SYMBOL_PROC && symbol->module == c->module && !symbol->function)
            VEC_PUSH(c->arena, &c->job->generics, binding->name);
    }
}

static void name_globals(Checker *c) {
    VEC_EACH (i, c->module->variables.bindings) {
        const Symbol *symbol = c->module->variables.bindings.items[i]->value;
        if (symbol && symbol->module == c->module && quetzal_is_variable(symbol))
            VEC_PUSH(c->arena, &c->job->globals, ((FrontGlobal){symbol->variable, symbol->kind == SYMBOL_LET}));
    }
}

// The prompt --------------------------------------------------------------------------------------------------------

// An import brings names that it does not spell, and C knows a function by its symbol.
static bool reaches_far(const File *file) {
    VEC_EACH (i, file->declarations)
        if (file->declarations.items[i]->kind == DECL_IMPORT ||
            file->declarations.items[i]->linkage != LINKAGE_INTERNAL)
            return true;
    return false;
}

// Earlier entries are checked again for their declarations, but have already had their say and their run.
static void check_entries(Checker *c) {
    FrontJob *job = c->job;
    Diagnostics *heard = job->diagnostics;
    Diagnostics unheard = {.arena = heard->arena, .sources = heard->sources, .locale = heard->locale};
    VEC_EACH (i, job->sources) {
        c->diagnostics = job->diagnostics = i + 1 < job->sources.count ? &unheard : heard;
        c->start_up = NO_NODES;
        c->module->file = quetzal_parse(job, job->sources.items[i], true);
        quetzal_check_module(c);
    }
    job->reaches_far = reaches_far(c->module->file);
    // A file that an earlier entry imported may have gone wrong since.
    VEC_EACH (i, unheard.items)
        if (unheard.items.items[i]->severity == SEVERITY_ERROR)
            VEC_PUSH(heard->arena, &heard->items, unheard.items.items[i]);
    heard->error_count += unheard.error_count;
}

// The whole ---------------------------------------------------------------------------------------------------------

void quetzal_compile(FrontJob *job) {
    Program *program = job->program;
    Checker c = {.job = job, .program = program, .arena = program->arena, .diagnostics = job->diagnostics};
    job->has_tuples = true;
    c.routine.function = program->initialise;
    quetzal_declare_host_functions(&c);
    quetzal_start_lints(&c);
    c.root = c.module = quetzal_new_module(&c, job->goal == GOAL_PROMPT ? NULL : job->sources.items[0]->path);
    if (job->goal == GOAL_PROMPT) {
        check_entries(&c);
    } else {
        c.module->file = quetzal_parse(job, job->sources.items[0], false);
        quetzal_check_module(&c);
        find_main(&c);
    }
    quetzal_finish_lints(&c);
    if (job->goal != GOAL_TESTS) name_functions(&c);
    name_globals(&c);
    program->initialise->body = build_statements(program, (Span){0}, c.start_up);
    if (job->goal == GOAL_PROMPT && !job->diagnostics->error_count)
        quetzal_finish_entry(job, c.procedures.items, c.procedures.count);
}
