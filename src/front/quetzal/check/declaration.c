// Checks a file's declarations. Types come first and then signatures, so that either may be used before it is defined;
// then the globals, in order; and last all other code, when the type of every global is known.
#include "front/quetzal/check/c/c.h"
#include "front/quetzal/check/generics/generic.h"

void quetzal_publish_procedure(Checker *c, Symbol *symbol) {
    if (quetzal_builtin_is_fixed(c, symbol->name.text))
        quetzal_refuse(c, symbol->name.span, MESSAGE(MSG_QUETZAL_BUILTIN_REDEFINED, symbol->name.text),
                       MESSAGE(MSG_QUETZAL_CHOOSE_ANOTHER_NAME));
    quetzal_publish(c, symbol, (Span){0});
}

// Signatures --------------------------------------------------------------------------------------------------------

// Not interned, because an interned type is poison as a whole if any part of it is.
static const Type *signature_of(Checker *c, const Proc *proc) {
    Type *signature = ARENA_NEW(c->arena, Type);
    VEC_EACH (i, proc->parameters)
        VEC_PUSH(c->arena, &signature->fields, (Field){.type = quetzal_type(c, proc->parameters.items[i].type)});
    signature->element = quetzal_type(c, proc->result);
    return signature;
}

static void set_signature(Checker *c, Function *function, const Proc *proc, const Type *signature) {
    function->result = signature->element;
    function->parameters.count = 0;
    VEC_EACH (i, proc->parameters) {
        Name name = proc->parameters.items[i].name;
        parameter_new(c->program, function, name.text, name.span, signature->fields.items[i].type);
    }
}

static bool has_signature(const Function *function, const Type *signature) {
    bool same = function->result == signature->element && function->parameters.count == signature->fields.count;
    for (uint32_t i = 0; same && i < signature->fields.count; i++)
        same = function->parameters.items[i]->type == signature->fields.items[i].type;
    return same;
}

// The function that a declaration is to fill anew, so that code which already calls it gets the new one; or NULL.
static Function *replaced_function(Checker *c, const Decl *decl, const Type *signature) {
    const Symbol *earlier = quetzal_earlier_definition(c, &c->module->procedures, decl->name.text);
    if (!earlier || earlier->kind != SYMBOL_PROC || quetzal_is_generic(earlier) || decl->linkage == LINKAGE_EXTERN)
        return NULL;
    return earlier->function->body && has_signature(earlier->function, signature) ? earlier->function : NULL;
}

Function *quetzal_new_function(Checker *c, const Proc *proc) {
    Function *function = function_new(c->program, proc->name.text, proc->name.span, &type_void);
    set_signature(c, function, proc, signature_of(c, proc));
    return function;
}

static Function *declare_function(Checker *c, const Decl *decl) {
    const CType *in_c = decl->linkage == LINKAGE_INTERNAL ? NULL : quetzal_c_signature(c, decl);
    const Type *signature = in_c ? quetzal_seen_signature(c, in_c) : signature_of(c, decl->proc);
    Function *function = quetzal_same_extern(c, decl, in_c);
    if (function) return function;
    function = replaced_function(c, decl, signature);
    if (!function) {
        function = function_new(c->program, decl->name.text, decl->name.span, &type_void);
        if (!c->module->file->source->is_carried) VEC_PUSH(c->arena, &c->procedures, function);
    }
    set_signature(c, function, decl->proc, signature);
    if (in_c) quetzal_link_with_c(c, decl, function, in_c);
    return function;
}

static Symbol *declare_proc(Checker *c, const Decl *decl) {
    Symbol *symbol = quetzal_new_symbol(c, SYMBOL_PROC, decl->name, decl);
    if (quetzal_is_generic(symbol)) {
        quetzal_try_generic_head(c, symbol);
        VEC_PUSH(c->arena, &c->untried, symbol);
    } else {
        symbol->function = declare_function(c, decl);
    }
    quetzal_publish_procedure(c, symbol);
    return symbol;
}

// Bodies ------------------------------------------------------------------------------------------------------------

static void declare_parameters(Checker *c, const Function *function, const Proc *proc) {
    VEC_EACH (i, proc->parameters) {
        Name name = proc->parameters.items[i].name;
        const Binding *first = scopes_find_here(&c->module->variables, name.text);
        if (first)
            report_repeated_parameter(c->diagnostics, name.span, name.text, first->span);
        else
            quetzal_declare_local(c, SYMBOL_PARAMETER, name, function->parameters.items[i]);
    }
}

Routine quetzal_enter_function(Checker *c, Function *function, const Proc *proc) {
    Routine outer = c->routine;
    c->routine = (Routine){.function = function, .syntax = proc};
    scopes_enter(&c->module->variables);
    if (proc) declare_parameters(c, function, proc);
    return outer;
}

void quetzal_leave_function(Checker *c, Routine outer) {
    scopes_leave(&c->module->variables);
    c->routine = outer;
}

void quetzal_define_function(Checker *c, Function *function, const Proc *proc) {
    function->fails_at_caller = function->name && c->module->file->source->is_carried; // As a built-in does.
    Routine outer = quetzal_enter_function(c, function, proc);
    if (function->linkage != LINKAGE_EXTERN) function->body = quetzal_end_body(c, quetzal_statements(c, &proc->body));
    quetzal_leave_function(c, outer);
}

// Tests -------------------------------------------------------------------------------------------------------------

// Gives the message of the test's error, or nil.
static Function *test_runner(Checker *c, Function *test) {
    Program *program = c->program;
    Span span = test->span;
    Function *runner = function_new(program, NULL, span, type_optional(&program->types, &type_string));
    runner->is_glue = true;
    Nodes steps = {0};
    Variable *outcome = build_temporary(program, runner, &steps, build_call(program, span, test, NO_NODES));
    Node *message = build_op(program, span, OP_SOME, NODES(quetzal_message(c, span, outcome)));
    Node *passed = build_nil(program, span, runner->result);
    runner->body =
        quetzal_after(c, steps, build_if(program, span, quetzal_is_there(c, span, outcome), passed, message));
    return runner;
}

// Nothing calls a test that is not asked for, so the passes drop it.
static void check_test(Checker *c, const Decl *decl) {
    Name name = {text_format(c->arena, "test %s", quetzal_text(c, decl->quoted.span)), decl->quoted.span};
    Proc proc = {.name = name, .body = decl->test};
    Function *function = function_new(c->program, name.text, name.span, type_fallible(&c->program->types, &type_void));
    quetzal_define_function(c, function, &proc);
    if (c->job->goal != GOAL_TESTS || c->module != c->root) return;
    FrontTest test = {decl->quoted.text, name.span, test_runner(c, function)};
    VEC_PUSH(c->arena, &c->job->tests, test);
    VEC_PUSH(c->arena, &c->program->named_functions, test.function);
}

// A file ------------------------------------------------------------------------------------------------------------

// Later entries at the prompt call the code that a procedure's own entry made, so for them any body will do.
static void check_procedure(Checker *c, Function *function, const Decl *decl) {
    FrontJob *job = c->job;
    bool is_spent = quetzal_at_prompt(c) && decl->linkage == LINKAGE_INTERNAL;
    bool has_run = c->module->file->source != VEC_LAST(job->sources);
    if (is_spent && !has_run) VEC_PUSH(c->arena, &job->spent, decl->proc->body.span);
    if (is_spent && has_run && job->skips_spent)
        function->body = build_fail(c->program, decl->name.span, QZ_FAULT_ASSERTION, NULL, NO_NODES);
    else
        quetzal_define_function(c, function, decl->proc);
}

static void check_code(Checker *c, const File *file, Symbols procs) {
    c->in_named_proc = true;
    // The tests of a standard module use all that it has, so a program need not pay to try it again.
    for (uint32_t i = 0; i < c->untried.count && (!file->source->is_carried || c->module == c->root); i++)
        quetzal_try_generic_code(c, c->untried.items[i]);
    c->untried.count = 0;
    VEC_EACH (i, procs)
        if (procs.items[i]->function) check_procedure(c, procs.items[i]->function, procs.items[i]->declaration);
    VEC_EACH (i, file->declarations)
        if (file->declarations.items[i]->kind == DECL_TEST) check_test(c, file->declarations.items[i]);
    quetzal_check_deferred(c);
    c->in_named_proc = false;
}

void quetzal_check_declarations(Checker *c) {
    const File *file = c->module->file;
    quetzal_declare_types(c, file);
    Symbols procs = {0};
    VEC_EACH (i, file->declarations)
        if (file->declarations.items[i]->kind == DECL_PROC)
            VEC_PUSH(c->arena, &procs, declare_proc(c, file->declarations.items[i]));
    quetzal_check_top_level(c, file);
    check_code(c, file, procs);
}
