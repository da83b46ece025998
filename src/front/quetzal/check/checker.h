// The checker's state, and the functions that its files share.
//
// One walk over the syntax tree both checks it and builds the core tree. Whatever is wrong is reported once and becomes
// a node of the poison type, which fits anywhere, so that no error leads to another.
#pragma once

#include "core/build.h"
#include "front/quetzal/syntax/tree.h"
#include "front/report.h"

typedef struct Module Module;

typedef enum {
    // In the name space of variables.
    SYMBOL_VAR,
    SYMBOL_LET,
    SYMBOL_PARAMETER,
    SYMBOL_BOUND, // By a `for`, an `if let` or a `while let`.
    // In that of procedures.
    SYMBOL_PROC,
    SYMBOL_STRUCT,
    SYMBOL_POISON, // A declaration that could not be read.
} SymbolKind;

typedef struct {
    SymbolKind kind;
    Name name;
    const Module *module;    // NULL unless it is declared at the top level.
    const Decl *declaration; // Likewise.
    union {
        Variable *variable; // NULL for a global whose initialiser is still to be checked.
        Function *function;
        Type *type;
    };
    const Type *value_type; // Of a procedure, once it has been used as a value.
    Span nil_test;          // Where a local was last compared with `nil`.
    bool is_told_to_unwrap; // An error has said that the comparison does not unwrap it, which need not be said again.
} Symbol;

// A file and its names. The entries of a prompt session are one module, whose file is the entry being checked.
struct Module {
    File *file;
    Scopes variables;        // The globals that it sees, and inside them the locals.
    Scopes procedures;       // With the structs.
    VEC(Symbol *) own;       // What it offers to a file that imports it.
    Span current_import;     // The import that it is waiting for, if any.
    const Module *importer;  // The one that loaded it.
    const File *latest_user; // The last file that was given its names.
    bool is_checked;
    bool lacks_names; // After a failed import, any unknown name may be one of that file's.
};

// What a `break` or `continue` would leave. Each label is made when it is first needed.
typedef struct {
    Label *on_break, *on_continue;
} Exits;

// The procedure whose body is being checked.
typedef struct {
    Function *function;
    const Proc *syntax; // NULL at the top level.
    Exits *loop;        // NULL outside any loop.
} Routine;

typedef struct {
    FrontJob *job;
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;

    Module *root, *module;
    Table modules_by_path;
    Table offered_variables, offered_procedures; // The first Symbol of each name that any module offers.
    Table structs;                               // What type.c keeps about each struct, by its type.
    Table c_functions;                           // The externs and exports of all modules, by name.
    Scopes host_functions;
    Nodes start_up; // The globals' initialisers so far, in order.

    Routine routine;
    Table latest_locals;      // The last Symbol of each name, also after its scope has ended.
    Table assigned_unknowns;  // Each undeclared name that has been assigned to, and the latest function to do so.
    bool in_named_proc;       // As opposed to an initialiser, or a closure in one.
    const Symbol *global;     // The global whose initialiser is being checked, or NULL.
    const char *initialising; // The variable whose initialiser is being checked, or NULL.
} Checker;

// The type that a place wants, and why.
typedef struct {
    const Type *type;
    Span origin;      // Where a note should point, or the zeroed span.
    MessageId reason; // That note. It is given `name`, or else the name of `origin_type`.
    const char *name;
    const Type *origin_type;
} Expected;

// Wants nothing, and keeps quiet about literals that need a context. For what is only checked for errors of its own.
extern const Expected quetzal_anything;

// module.c
Module *quetzal_new_module(Checker *c, const char *path);
void quetzal_check_module(Checker *c); // The current one, after all that it imports.
// Makes a top-level name visible in the current module, unless it clashes. `import` is zeroed for one of its own.
bool quetzal_publish(Checker *c, Symbol *symbol, Span import);

// declaration.c
void quetzal_check_declarations(Checker *c);
void quetzal_declare_host_functions(Checker *c);
Node *quetzal_closure(Checker *c, const Expr *expr);

// c_procedure.c
const Type *quetzal_c_signature(Checker *c, const Proc *proc);
const Type *quetzal_seen_from_quetzal(const Type *c_type);
Function *quetzal_same_extern(Checker *c, const Decl *decl, const Type *c_type); // An earlier, identical one, or NULL.
void quetzal_link_with_c(Checker *c, const Decl *decl, Function *function, const Type *c_type);

// type.c
typedef struct {
    uint32_t index;
    const Type *type;
    Span span;
} FieldInfo;

const Type *quetzal_type(Checker *c, const TypeSyntax *syntax); // Void for NULL.
const Type *quetzal_map_type(Checker *c, const Type *key, Span key_span, const Type *value);
bool quetzal_is_type_name(Checker *c, const char *name);
void quetzal_define_struct(Checker *c, Type *type, const Decl *decl);
Span quetzal_struct_span(Checker *c, const Type *type);
const FieldInfo *quetzal_find_field(Checker *c, const Type *type, const char *name);
const char *quetzal_type_name(Checker *c, const Type *type);

// name.c
Symbol *quetzal_find(const Scopes *scopes, const char *name);
Symbol *quetzal_find_variable(Checker *c, const char *name);
Symbol *quetzal_find_procedure(Checker *c, const char *name); // Also a struct, or a function of the host.
void quetzal_declare_local(Checker *c, SymbolKind kind, Name name, Variable *variable);
Node *quetzal_bind(Checker *c, SymbolKind kind, Name name, Node *value); // Declares a new local, and gives its LET.
Node *quetzal_name(Checker *c, const Expr *expr);
bool quetzal_check_declared(Checker *c, const Symbol *variable, Span use); // False for a later global, once reported.
Node *quetzal_guard(Checker *c, const Symbol *variable, Span use, Node *access);

// expression.c. `context` may be NULL; it guides literals, and is not enforced.
Node *quetzal_expression(Checker *c, const Expr *expr, const Expected *context); // May be void.
Node *quetzal_value(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_value_as(Checker *c, const Expr *expr, const Expected *expected);
Node *quetzal_convert(Checker *c, Node *value, const Expr *expr, const Expected *expected);
Expected quetzal_like(const Type *type, const Expr *origin, const Node *origin_value); // "this has the type ..."
Node *quetzal_key(Checker *c, const Expr *index, const Node *object);
const FieldInfo *quetzal_field(Checker *c, const Expr *field, const Node *object); // NULL once reported.

// literal.c
bool quetzal_needs_context(const Expr *expr);
const Type *quetzal_wanted(const Expected *context, TypeKind kind); // The list or map that it wants, or NULL.
Node *quetzal_nil(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_list(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_map(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_interpolation(Checker *c, const Expr *expr);
Node *quetzal_construct(Checker *c, const Expr *call, const Symbol *structure);

// operator.c
typedef struct {
    const Expr *expr;
    Node *value;
} Operand;

Node *quetzal_unary(Checker *c, const Expr *expr);
Node *quetzal_binary(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_apply(Checker *c, const Operator *sign, Span at, Operand left, Operand right);
Node *quetzal_optional(Checker *c, const Expr *expr, const char *user); // Poison unless it is one.

// call.c
Node *quetzal_call(Checker *c, const Expr *call, const Expected *context);
Node *quetzal_give_up_call(Checker *c, const Expr *call, uint32_t first_unchecked);
bool quetzal_check_unlabelled(Checker *c, const Expr *call);

// builtin.c
typedef struct BuiltinForm BuiltinForm;

const BuiltinForm *quetzal_find_builtin(const char *name);
bool quetzal_builtin_is_fixed(Checker *c, const char *name); // No procedure may take its name.
void quetzal_suggest_builtins(Checker *c, Suggestion *suggestion);
Node *quetzal_call_builtin(Checker *c, const Expr *call, const BuiltinForm *first, const Expected *context);

// statement.c
Node *quetzal_statement(Checker *c, const Stmt *stmt);
Node *quetzal_statements(Checker *c, const Block *block); // In the scope that is open.
Node *quetzal_block(Checker *c, const Block *block);
Node *quetzal_initialiser(Checker *c, const Let *let);
Node *quetzal_condition(Checker *c, const Expr *expr);
Node *quetzal_if_let(Checker *c, const Stmt *stmt, Node *otherwise); // Also one round of a `while let`.
void quetzal_check_ending(Checker *c, const Proc *proc, const Node *body);

// loop.c
Node *quetzal_while(Checker *c, const Stmt *stmt);
Node *quetzal_for(Checker *c, const Stmt *stmt);
Node *quetzal_leave_loop(Checker *c, const Stmt *stmt);

// assignment.c
Node *quetzal_assignment(Checker *c, const Assignment *assignment);

// advice.c
void quetzal_help(Checker *c, Diagnostic *error, Message help);
Node *quetzal_refuse(Checker *c, Span span, Message message, Message help); // Reports, and gives poison.
const char *quetzal_text(Checker *c, Span span);
const char *quetzal_callee_text(Checker *c, const Expr *call);
bool quetzal_procedure_may_be_hidden(Checker *c, Name name);
void quetzal_report_unknown_variable(Checker *c, Name name, bool is_assigned);
void quetzal_report_unknown_procedure(Checker *c, Name name);
void quetzal_report_unknown_type(Checker *c, Name name);
void quetzal_report_unknown_field(Checker *c, const Type *type, Name name, const Expr *object); // `object` may be NULL.
Diagnostic *quetzal_report_mismatch(Checker *c, const Expr *expr, const char *found, const Expected *expected);
void quetzal_note_nil_test(Checker *c, const Expr *tested, Span test);
bool quetzal_was_told_to_unwrap(Checker *c, const Expr *expr);
bool quetzal_help_rewrite(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted);
bool quetzal_help_convert(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted);
bool quetzal_help_unwrap(Checker *c, Diagnostic *error, const Expr *expr, const Type *found); // If it is an optional.
