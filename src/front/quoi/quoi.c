#include "front/quoi/quoi.h"

#include "front/quoi/check/check.h"

static void note_later_globals(Checker *c) {
    VEC_EACH (i, c->file->body.statements) {
        const Stmt *stmt = c->file->body.statements.items[i];
        for (uint32_t j = 0; stmt->kind == STMT_DECLARE && j < stmt->targets.count; j++) {
            Name *name = &stmt->targets.items[j].name;
            TableEntry *entry = table_entry(c->arena, &c->later, text_of(name->text));
            if (!entry->value) entry->value = name;
        }
    }
}

// Gives the statements that are to run.
static Nodes check_top_level(Checker *c) {
    Nodes kept = {0};
    Nodes dropped = {0};
    VEC_EACH (i, c->file->body.statements) {
        Stmt *stmt = c->file->body.statements.items[i];
        bool declares = stmt->kind == STMT_DECLARE;
        if (c->has_run && !declares) continue;
        quoi_check_statement(c, stmt, declares || c->job->goal != GOAL_PROCEDURE ? &kept : &dropped);
    }
    return kept;
}

// The functions come last: the top level sees each global from its declaration on, and they see all of them.
static Nodes check_file(Checker *c) {
    quoi_declare_datatypes(c);
    if (!c->functions.depth) quoi_declare_host_functions(c);
    Callees functions = quoi_declare_functions(c);
    note_later_globals(c);
    Nodes statements = check_top_level(c);
    VEC_EACH (i, functions) quoi_check_function(c, functions.items[i]);
    return statements;
}

static void finish_program(Checker *c, Nodes statements) {
    Program *program = c->program;
    Nodes body = quoi_zero_early_globals(c, statements);
    VEC_APPEND(c->arena, &body, statements);
    program->initialise->body = build_statements(program, (Span){0}, body);

    VEC_EACH (i, c->functions.bindings) {
        const Binding *binding = c->functions.bindings.items[i];
        if (scopes_find_here(&c->functions, binding->name) == binding)
            VEC_PUSH(c->arena, &program->named_functions, ((const Callee *)binding->value)->function);
    }
    VEC_EACH (i, c->variables.bindings)
        VEC_PUSH(c->arena, &c->job->globals, ((FrontGlobal){c->variables.bindings.items[i]->value, false}));
}

void quoi_compile(FrontJob *job) {
    Arena *arena = job->program->arena;
    Checker c = {.job = job, .program = job->program, .arena = arena, .diagnostics = job->diagnostics};
    c.variables.arena = c.functions.arena = c.datatypes.arena = arena;
    c.function = job->program->initialise;

    Nodes statements = {0};
    VEC_EACH (i, job->sources) {
        c.file = quoi_parse(job, job->sources.items[i]);
        if (!c.file) return;
        c.has_run = i + 1 < job->sources.count;
        statements = check_file(&c);
    }
    if (c.file && !job->diagnostics->error_count) finish_program(&c, statements);
}
