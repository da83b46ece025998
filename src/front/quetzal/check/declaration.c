// Checks a file's declarations. Structs come first and then signatures, so that either may be used before it is
// defined; then the globals, in order; and last the procedures' bodies, when the type of every global is known.
#include "front/quetzal/check/checker.h"

#include <string.h>

typedef VEC(Symbol *) Symbols;

static bool at_prompt(const Checker *c) {
    return c->job->goal == GOAL_PROMPT && c->module == c->root;
}

// What an entry at the prompt defines again, or NULL.
static Symbol *earlier_definition(Checker *c, const Scopes *scopes, const char *name) {
    return at_prompt(c) ? quetzal_find(scopes, name) : NULL;
}

static Symbol *new_symbol(Checker *c, SymbolKind kind, Name name, const Decl *decl) {
    Symbol *symbol = ARENA_NEW(c->arena, Symbol);
    *symbol = (Symbol){.kind = kind, .name = name, .module = c->module, .declaration = decl};
    return symbol;
}

static void publish_procedure(Checker *c, Symbol *symbol) {
    if (quetzal_builtin_is_fixed(c, symbol->name.text))
        quetzal_refuse(c, symbol->name.span, MESSAGE(MSG_QUETZAL_BUILTIN_REDEFINED, symbol->name.text),
                       MESSAGE(MSG_QUETZAL_CHOOSE_ANOTHER_NAME));
    quetzal_publish(c, symbol, (Span){0});
}

// Structs -----------------------------------------------------------------------------------------------------------

static bool has_same_fields(Checker *c, const Type *type, TypedNames fields) {
    Diagnostics *heard = c->diagnostics;
    Diagnostics unheard = {.arena = heard->arena, .sources = heard->sources};
    c->diagnostics = &unheard;
    bool same = type->fields.count == fields.count;
    for (uint32_t i = 0; same && i < fields.count; i++)
        same = strcmp(type->fields.items[i].name, fields.items[i].name.text) == 0 &&
               type->fields.items[i].type == quetzal_type(c, fields.items[i].type);
    c->diagnostics = heard;
    return same;
}

static bool was_a_struct(Checker *c, const Decl *decl) {
    const Symbol *earlier = earlier_definition(c, &c->module->procedures, decl->name.text);
    return earlier && earlier->kind == SYMBOL_STRUCT;
}

// At the prompt, structs that are entered again just as they were stay the same types. If one of them changes, all are
// new, since the others may hold it.
static bool changes_a_struct(Checker *c, const File *file) {
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        if (decl->kind != DECL_STRUCT || !was_a_struct(c, decl)) continue;
        if (!has_same_fields(c, quetzal_find(&c->module->procedures, decl->name.text)->type, decl->fields)) return true;
    }
    return false;
}

static void declare_structs(Checker *c, const File *file) {
    bool keeps_old = !changes_a_struct(c, file);
    Symbols structs = {0};
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        if (decl->kind == DECL_POISON && decl->name.text && *decl->name.text)
            quetzal_publish(c, new_symbol(c, SYMBOL_POISON, decl->name, decl), (Span){0});
        if (decl->kind != DECL_STRUCT || (keeps_old && was_a_struct(c, decl))) continue;
        Symbol *symbol = new_symbol(c, SYMBOL_STRUCT, decl->name, decl);
        symbol->type = type_struct(&c->program->types, decl->name.text);
        publish_procedure(c, symbol);
        VEC_PUSH(c->arena, &structs, symbol);
    }
    VEC_EACH (i, structs) quetzal_define_struct(c, structs.items[i]->type, structs.items[i]->declaration);
}

// Procedures --------------------------------------------------------------------------------------------------------

// Not interned, because an interned type is poison as a whole if any part of it is.
static const Type *signature_of(Checker *c, const Proc *proc) {
    Type *signature = ARENA_NEW(c->arena, Type);
    VEC_EACH (i, proc->parameters)
        VEC_PUSH(c->arena, &signature->fields, (Field){.type = quetzal_type(c, proc->parameters.items[i].type)});
    signature->element = quetzal_type(c, proc->result);
    return signature;
}

static void set_signature(Checker *c, Function *function, const Proc *proc, const Type *signature) {
    function->result = quetzal_seen_from_quetzal(signature->element);
    function->parameters.count = 0;
    VEC_EACH (i, proc->parameters) {
        Name name = proc->parameters.items[i].name;
        parameter_new(c->program, function, name.text, name.span,
                      quetzal_seen_from_quetzal(signature->fields.items[i].type));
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
    const Symbol *earlier = earlier_definition(c, &c->module->procedures, decl->name.text);
    if (!earlier || earlier->kind != SYMBOL_PROC || decl->linkage == LINKAGE_EXTERN) return NULL;
    return earlier->function->body && has_signature(earlier->function, signature) ? earlier->function : NULL;
}

static Symbol *declare_proc(Checker *c, const Decl *decl) {
    bool meets_c = decl->linkage != LINKAGE_INTERNAL;
    const Type *signature = meets_c ? quetzal_c_signature(c, decl->proc) : signature_of(c, decl->proc);
    Symbol *symbol = new_symbol(c, SYMBOL_PROC, decl->name, decl);
    symbol->function = quetzal_same_extern(c, decl, signature);
    if (!symbol->function) {
        symbol->function = replaced_function(c, decl, signature);
        if (!symbol->function)
            symbol->function = function_new(c->program, decl->name.text, decl->name.span, &type_void);
        set_signature(c, symbol->function, decl->proc, signature);
        if (meets_c) quetzal_link_with_c(c, decl, symbol->function, signature);
    }
    publish_procedure(c, symbol);
    return symbol;
}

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

static void define_function(Checker *c, Function *function, const Proc *proc) {
    Routine outer = c->routine;
    c->routine = (Routine){.function = function, .syntax = proc};
    scopes_enter(&c->module->variables);
    declare_parameters(c, function, proc);
    if (function->linkage != LINKAGE_EXTERN) {
        function->body = quetzal_statements(c, &proc->body);
        quetzal_check_ending(c, proc, function->body);
    }
    scopes_leave(&c->module->variables);
    c->routine = outer;
}

Node *quetzal_closure(Checker *c, const Expr *expr) {
    const Proc *proc = expr->closure;
    Function *function = function_new(c->program, NULL, proc->name.span, &type_void);
    function->parent = c->routine.function;
    set_signature(c, function, proc, signature_of(c, proc));
    define_function(c, function, proc);
    return build_function(c->program, expr->span, function, function_type(c->program, function));
}

void quetzal_declare_host_functions(Checker *c) {
    c->host_functions.arena = c->arena;
    VEC_EACH (i, c->job->host_functions) {
        Function *function = front_host_function(c->job, i);
        Symbol *symbol = new_symbol(c, SYMBOL_PROC, (Name){.text = function->name}, NULL);
        symbol->function = function;
        scopes_add(&c->host_functions, function->name, (Span){0}, symbol);
    }
}

// Globals, and statements at the prompt -----------------------------------------------------------------------------

static const Let *global_of(const Decl *decl) {
    return decl->kind == DECL_STATEMENT && decl->statement->kind == STMT_LET ? &decl->statement->let : NULL;
}

static void define_global(Checker *c, const Stmt *stmt, Symbol *symbol) {
    c->global = symbol;
    Node *value = quetzal_initialiser(c, &stmt->let);
    c->global = NULL;
    const Symbol *earlier = earlier_definition(c, &c->module->variables, symbol->name.text);
    bool is_replaced = earlier && earlier->variable->type == value->type;
    symbol->variable =
        is_replaced ? earlier->variable : global_new(c->program, symbol->name.text, symbol->name.span, value->type);
    if (c->job->goal == GOAL_PROMPT) symbol->variable->storage = STORAGE_PERSISTENT;
    if (at_prompt(c)) quetzal_publish(c, symbol, (Span){0});
    VEC_PUSH(c->arena, &c->start_up, build_set(c->program, stmt->span, symbol->variable, value));
}

static Node *prompt_statement(Checker *c, const Stmt *stmt) {
    if (stmt->kind != STMT_EXPRESSION) return quetzal_statement(c, stmt);
    Node *value = quetzal_expression(c, stmt->value, NULL);
    bool is_shown = value->type != &type_void && value->type != &type_never && !c->job->is_loaded;
    return is_shown ? build_print_line(c->program, stmt->span, value) : value;
}

// In a file, all the globals are declared first, so that naming a later one is not mistaken for an unknown name. At the
// prompt each is declared after its initialiser, which may so use the name's earlier meaning.
static void check_top_level(Checker *c, const File *file) {
    Symbol **globals = ARENA_ARRAY(c->arena, Symbol *, file->declarations.count);
    VEC_EACH (i, file->declarations) {
        const Let *let = global_of(file->declarations.items[i]);
        if (let)
            globals[i] = new_symbol(c, let->is_var ? SYMBOL_VAR : SYMBOL_LET, let->name, file->declarations.items[i]);
        if (let && !at_prompt(c)) quetzal_publish(c, globals[i], (Span){0});
    }
    VEC_EACH (i, file->declarations) {
        const Decl *decl = file->declarations.items[i];
        if (globals[i]) {
            define_global(c, decl->statement, globals[i]);
        } else if (decl->kind == DECL_STATEMENT) {
            Node *node = prompt_statement(c, decl->statement);
            VEC_PUSH(c->arena, &c->start_up, node);
        }
    }
}

void quetzal_check_declarations(Checker *c) {
    const File *file = c->module->file;
    declare_structs(c, file);
    Symbols procs = {0};
    VEC_EACH (i, file->declarations)
        if (file->declarations.items[i]->kind == DECL_PROC)
            VEC_PUSH(c->arena, &procs, declare_proc(c, file->declarations.items[i]));
    check_top_level(c, file);
    c->in_named_proc = true;
    VEC_EACH (i, procs) define_function(c, procs.items[i]->function, procs.items[i]->declaration->proc);
    c->in_named_proc = false;
}
