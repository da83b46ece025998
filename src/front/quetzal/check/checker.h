// The checker's state, and the functions that its files share.
//
// One walk over the syntax tree both checks it and builds the core tree. Whatever is wrong is reported once and becomes
// a node of the poison type, which fits anywhere, so that no error leads to another. A generic is walked once for each
// instance.
#pragma once

#include "core/build.h"
#include "front/quetzal/syntax/tree.h"
#include "front/report.h"

typedef struct Module Module;
typedef struct Instance Instance;

typedef enum {
    // In the name space of variables.
    SYMBOL_VAR,
    SYMBOL_LET,
    SYMBOL_PARAMETER,
    SYMBOL_BOUND, // By a `for`, a pattern or a `catch`.
    // In that of procedures.
    SYMBOL_PROC,
    SYMBOL_TYPE,   // A struct or an enum.
    SYMBOL_IMPORT, // A file that is imported under a name.
    SYMBOL_POISON, // A declaration that could not be read.
} SymbolKind;

typedef struct {
    SymbolKind kind;
    Name name;
    Module *module;          // NULL unless it is declared at the top level.
    File *file;              // Likewise.
    const Decl *declaration; // Likewise.
    union {
        Variable *variable; // NULL for a global whose initialiser is still to be checked.
        Function *function; // NULL for a generic.
        Type *type;         // Of a generic, a template in which all that mentions a type parameter is poison.
        Module *imported;
    };
    const Type *value_type; // Of a procedure, once it has been used as a value.
    Span nil_test;          // Where a local was last compared with `nil`.
    bool is_told_to_unwrap; // An error has said that the comparison does not unwrap it, which need not be said again.
} Symbol;

typedef VEC(Symbol *) Symbols;

static inline bool quetzal_is_variable(const Symbol *symbol) {
    return symbol->kind < SYMBOL_PROC;
}

// A file and its names. The entries of a prompt session are one module, whose file is the entry being checked.
struct Module {
    File *file;
    Scopes variables;        // The globals that it sees, and inside them the locals.
    Scopes procedures;       // With the types, and the names of imports.
    Symbols own;             // What it offers to a file that imports it.
    Symbols named_imports;   // Where it looks for methods last.
    Span current_import;     // The import that it is waiting for, if any.
    const Module *importer;  // The one that loaded it.
    const File *latest_user; // The last file that was given its names.
    bool is_checked;
    bool lacks_names; // After a failed import, any unknown name may be one of that file's.
    bool is_used;     // By the root file; only `check` finds this out.
};

// A generic with a type for each of its parameters.
struct Instance {
    const Symbol *generic;
    const Type **arguments; // While they are being inferred, one that is not yet settled is NULL.
    const Instance *user;   // The instance in which it was first needed, or NULL.
    Span use;               // Where that was.
    uint32_t depth;
    bool is_inferred; // It only stands for a call whose arguments are being checked.
};

// What a `break` or `continue` would leave. Each label is made when it is first needed.
typedef struct {
    Label *on_break, *on_continue;
    bool is_in_head; // Of a `while`, where neither may stand.
} Exits;

// The procedure whose body is being checked.
typedef struct {
    Function *function;
    const Proc *syntax; // NULL at the top level, and in the default of a field.
    Exits *loop;        // NULL outside any loop.
    // In a short closure whose result is its body's: the returns of errors, which for now hold only their messages.
    // Otherwise NULL.
    Nodes *failures;
} Routine;

// The type that a place wants, and why.
typedef struct {
    const Type *type;
    Span origin;      // Where a note should point, or the zeroed span.
    MessageId reason; // That note. It is given `name`, or else the name of `origin_type`.
    const char *name;
    const Type *origin_type;
    bool may_be_optional; // An optional of the type will also do, as it does to the right of `??`.
} Expected;

// Wants nothing, and keeps quiet about literals that need a context. For what is only checked for errors of its own.
extern const Expected quetzal_anything;

// A body that waits until the globals of its file have their types: an instance's, or the default of a field.
typedef struct {
    const Symbol *owner;
    const Instance *instance; // NULL unless the owner is generic.
    Function *function;
    const TypedName *field; // NULL for a procedure.
} Deferred;

// The key of a map type, which waits until the enums that it may hold have their variants.
typedef struct {
    const Type *type;
    Span span;
    const Instance *instance;
} DeferredKey;

typedef struct Lints Lints;

typedef struct {
    FrontJob *job;
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;

    Module *root, *module;
    Table modules_by_path, standard_modules;
    Table offered_variables, offered_procedures; // The first Symbol of each name that any module declares.
    Table c_functions;                           // The externs, exports and callbacks of all modules.
    Table c_structs;                             // The CType of each `extern struct`, by its type.
    Scopes host_functions;
    Nodes start_up;             // The globals' initialisers so far, in order.
    VEC(Function *) procedures; // Those at the top level of the program's own files, but for generics.

    Table nominals;            // The Nominal of each struct and enum, by its type.
    uint32_t unfinished_types; // How many of them are being defined.
    VEC(DeferredKey) keys;
    Table comparable_types;

    const Instance *instance; // Whose type parameters are in scope, or NULL.
    Table instances;          // The Function or Type of each, by its generic and its arguments.
    size_t instances_size;    // Of their source text, in all.
    bool is_out_of_instances; // A limit has been reported, and no more are made.
    bool is_trial;            // A generic is being checked without types. No instance is made for that.
    Table said_in_generics;   // The diagnostics of all instances, by place and code.
    int64_t coverage_work[2]; // Spent beyond the patterns' own allowance: in seeking unreached arms, and missed values.
    Symbols untried;          // The generics of the current file.
    VEC(Deferred) deferred;

    Routine routine;
    Table latest_locals;      // The last Symbol of each name, also after its scope has ended.
    Table assigned_unknowns;  // Each undeclared name that has been assigned to, and the latest function to do so.
    bool in_named_proc;       // As opposed to an initialiser, or a closure in one.
    const Symbol *global;     // The global whose initialiser is being checked, or NULL.
    const char *initialising; // The variable whose initialiser is being checked, or NULL.
    Lints *lints;             // NULL unless the job is a `check`.
} Checker;

// Files and declarations --------------------------------------------------------------------------------------------

// module.c
Module *quetzal_new_module(Checker *c, const char *path);
void quetzal_check_module(Checker *c); // The current one, after all that it imports.

// publish.c
bool quetzal_at_prompt(const Checker *c);
Symbol *quetzal_new_symbol(Checker *c, SymbolKind kind, Name name, const Decl *decl);   // For the top level.
Symbol *quetzal_earlier_definition(Checker *c, const Scopes *scopes, const char *name); // At the prompt; or NULL.
// Makes a top-level name visible in the current module, unless it clashes. `import` is zeroed for one of its own.
bool quetzal_publish(Checker *c, Symbol *symbol, Span import);
bool quetzal_is_offered(const Symbol *symbol); // To the files that import its own.

// declaration.c
void quetzal_check_declarations(Checker *c);
void quetzal_publish_procedure(Checker *c, Symbol *symbol);
Function *quetzal_new_function(Checker *c, const Proc *proc);
Routine quetzal_enter_function(Checker *c, Function *function, const Proc *proc); // Gives the one around it.
void quetzal_leave_function(Checker *c, Routine outer);
void quetzal_define_function(Checker *c, Function *function, const Proc *proc);

// global.c
void quetzal_check_top_level(Checker *c, const File *file);

// Types -------------------------------------------------------------------------------------------------------------

// type.c
extern const char *const quetzal_plain_type_names[];                    // It ends with NULL.
const Type *quetzal_type(Checker *c, const TypeSyntax *syntax);         // Void for NULL.
const Symbol *quetzal_type_symbol(Checker *c, const TypeSyntax *named); // NULL if it names no declaration.
const Type *quetzal_map_type(Checker *c, const Type *key, Span key_span, const Type *value);
void quetzal_check_deferred_keys(Checker *c);
bool quetzal_is_type_name(Checker *c, const char *name);
const char *quetzal_type_name(Checker *c, const Type *type);
const Type *quetzal_without_optional(const Type *type);
const Type *quetzal_without_fallible(const Type *type);

// nominal.c
typedef struct {
    uint32_t index;
    const Type *type;
    const TypedName *syntax;
    Function *initialiser; // Gives its default. That of an instance is made when it is first needed.
} FieldInfo;

// The fields of a struct, or of one variant.
typedef struct {
    Name name;
    uint32_t index; // Among the variants.
    VEC(FieldInfo *) fields;
    VEC(FieldInfo *) required; // Those with no default.
    Table fields_by_name;
} Record;

// What is known of a struct or an enum.
typedef struct {
    const Symbol *symbol;
    const Instance *instance; // NULL unless it is one.
    VEC(Record *) records;    // A struct has one.
    Table variants_by_name;
} Nominal;

void quetzal_declare_types(Checker *c, const File *file);
Type *quetzal_new_nominal(Checker *c, const Symbol *symbol, const Instance *instance);
void quetzal_define_nominal(Checker *c, Type *type);
const Nominal *quetzal_nominal(Checker *c, const Type *type);                  // NULL for any other type.
FieldInfo *quetzal_find_field(Checker *c, const Type *type, const char *name); // NULL unless a struct has it.
const Record *quetzal_find_variant(Checker *c, const Type *type, Name name);   // NULL once reported.
Node *quetzal_default(Checker *c, const Nominal *nominal, FieldInfo *field, Span use);
void quetzal_define_default(Checker *c, Function *function, const TypedName *field);

// Names -------------------------------------------------------------------------------------------------------------

// name.c
typedef struct {
    Name name;
    const Symbol *import; // The `shapes` of `shapes.area`, or NULL.
} Path;

Symbol *quetzal_find(const Scopes *scopes, const char *name);
Symbol *quetzal_find_variable(Checker *c, const char *name);
Symbol *quetzal_find_procedure(Checker *c, const char *name); // Also a type, an import, or a function of the host.
Symbol *quetzal_find_offered(const Module *module, const Scopes *scopes, const char *name);
bool quetzal_as_path(Checker *c, const Expr *expr, Path *path);
Symbol *quetzal_path_variable(Checker *c, Path path);
Symbol *quetzal_path_procedure(Checker *c, Path path);
const Symbol *quetzal_enum_before_dot(Checker *c, const Expr *expr); // The `E` of `E.A`, or NULL.
void quetzal_declare_local(Checker *c, SymbolKind kind, Name name, Variable *variable);
Node *quetzal_bind(Checker *c, SymbolKind kind, Name name, Node *value); // Declares a new local, and gives its LET.
Node *quetzal_name(Checker *c, Path path, const Expected *context);
bool quetzal_check_declared(Checker *c, const Symbol *variable, Span use); // False for a later global, once reported.
Node *quetzal_guard(Checker *c, const Symbol *variable, Span use, Node *access);

// Expressions -------------------------------------------------------------------------------------------------------

// Where an expression stands. The branches of an `if` or `match`, and the right of `??`, stand as the whole does.
typedef enum {
    ROLE_OPERAND,
    ROLE_RETURNED,  // A fallible call passes its error on.
    ROLE_BODY,      // Of a short closure: as if returned, but it may also give nothing.
    ROLE_STATEMENT, // Only `??` and `catch` are told of this.
} Role;

// expression.c. `context` may be NULL; it guides what has no type of its own, and is not enforced.
Node *quetzal_attempt(Checker *c, const Expr *expr, const Expected *context, Role role); // May also be fallible.
Node *quetzal_expression(Checker *c, const Expr *expr, const Expected *context);         // May be void or never.
Node *quetzal_require_value(Checker *c, const Expr *expr, Node *node);
Node *quetzal_value(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_value_as(Checker *c, const Expr *expr, const Expected *expected);
bool quetzal_converts(const Type *from, const Type *to);
Node *quetzal_convert(Checker *c, Node *value, const Expr *expr, const Expected *expected);
Expected quetzal_like(const Type *type, const Expr *origin, const Node *origin_value); // "this has the type ..."
Expected quetzal_part_of(const Expected *whole, const Type *part);
Node *quetzal_key(Checker *c, const Expr *index, const Node *object);
const FieldInfo *quetzal_field(Checker *c, const Expr *field, const Node *object); // NULL once reported.
Variable *quetzal_hold(Checker *c, Nodes *steps, Node *value);                     // In a temporary.
Node *quetzal_after(Checker *c, Nodes steps, Node *last);

// literal.c
bool quetzal_needs_context(Checker *c, const Expr *expr);
const Type *quetzal_wanted(const Expected *context, TypeKind kind); // The type of that kind that it wants, or NULL.
Node *quetzal_refuse_untyped(Checker *c, const Expr *expr, const Expected *context, const char *spelling,
                             const char *example);
Node *quetzal_nil(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_list(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_map(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_tuple(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_interpolation(Checker *c, const Expr *expr);

// operator.c
typedef struct {
    const Expr *expr;
    Node *value;
} Operand;

Node *quetzal_unary(Checker *c, const Expr *expr);
Node *quetzal_binary(Checker *c, const Expr *expr, const Expected *context, Role role);
Node *quetzal_apply(Checker *c, const Operator *sign, Span at, Operand left, Operand right);
Node *quetzal_assert_comparison(Checker *c, Span span, const Expr *comparison);

// outcome.c
Node *quetzal_require_optional(Checker *c, const Expr *expr, Node *value, const char *user); // Or else poison.
Node *quetzal_is_there(Checker *c, Span span, Variable *outcome); // Of an optional or a fallible.
Node *quetzal_contents(Checker *c, Span span, Variable *outcome);
Node *quetzal_message(Checker *c, Span span, Variable *fallible);
Node *quetzal_error(Checker *c, Span span, Node *message);                 // The call `error(message)`.
Node *quetzal_settle(Checker *c, const Expr *expr, Node *node, Role role); // Passes an error on, or refuses it.
Node *quetzal_try(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_catch(Checker *c, const Expr *expr, const Expected *context, Role role);
Node *quetzal_fallback(Checker *c, const Expr *expr, const Expected *context, Role role); // `a ?? b`

// choice.c
typedef struct {
    Expected expected; // Its type is NULL until the context or a branch gives one.
    Role role;
    bool is_optional; // A branch has taken up `expected.may_be_optional`.
    Nodes values;
} Branches;

Node *quetzal_branch(Checker *c, const Expr *expr, const Expected *context, Role role); // May be a leap.
Branches quetzal_start_branches(const Expected *context, Role role);
void quetzal_add_branch(Checker *c, Branches *branches, const Expr *expr);
const Type *quetzal_finish_branches(Checker *c, Branches *branches, Span keyword); // Gives them all this type.
Node *quetzal_choice(Checker *c, const Choice *choice, const Expected *context, Role role);
Node *quetzal_require_leap(Checker *c, const Block *block, Node *node);
Node *quetzal_leap(Checker *c, const Stmt *leap);

// closure.c
typedef struct {
    const Expr *expr;
    Function *function;
    Node *body;
    Nodes failures;
} ShortClosure;

bool quetzal_is_short_closure(const Expr *expr);
Node *quetzal_closure(Checker *c, const Expr *expr, const Expected *context);
// Checks a short closure whose result is its body's, with a type or NULL for each parameter.
ShortClosure quetzal_start_closure(Checker *c, const Expr *expr, const Type *const *parameters);
Node *quetzal_finish_closure(Checker *c, ShortClosure closure, const Type *result); // With `result`, if the body fits.

// Statements --------------------------------------------------------------------------------------------------------

// statement.c
Node *quetzal_statement(Checker *c, const Stmt *stmt);
Node *quetzal_statements(Checker *c, const Block *block); // In the scope that is open.
Node *quetzal_block(Checker *c, const Block *block);
Node *quetzal_initialiser(Checker *c, const Let *let);
Node *quetzal_condition(Checker *c, const Expr *expr);
bool quetzal_has_effect(const Expr *expr);
Node *quetzal_effect(Checker *c, const Expr *expr, Role role); // An expression whose value is dropped.

// result.c
const char *quetzal_routine_name(const Checker *c);
Node *quetzal_result(Checker *c, const Expr *expr, Role role); // As a value of the routine's result type.
Node *quetzal_return(Checker *c, const Stmt *stmt);
bool quetzal_can_reach_end(const Node *node);
Node *quetzal_end_body(Checker *c, Node *body);

// loop.c
Node *quetzal_while(Checker *c, const Stmt *stmt);
Node *quetzal_for(Checker *c, const Stmt *stmt);
Node *quetzal_leave_loop(Checker *c, const Stmt *stmt);

// assignment.c
Node *quetzal_assignment(Checker *c, const Assignment *assignment);
// Adds steps that read a place into a new temporary, and gives the store that brings it back from there.
Node *quetzal_lend_place(Checker *c, const Expr *expr, Nodes *steps, Variable **carrier);

// Errors and warnings -----------------------------------------------------------------------------------------------

// advice.c
void quetzal_help(Checker *c, Diagnostic *error, Message help);
Node *quetzal_refuse(Checker *c, Span span, Message message, Message help); // Reports, and gives poison.
const char *quetzal_text(Checker *c, Span span);
const char *quetzal_callee_text(Checker *c, const Expr *call);
Diagnostic *quetzal_report_mismatch(Checker *c, const Expr *expr, const char *found, const Expected *expected);
void quetzal_note_nil_test(Checker *c, const Expr *tested, Span test);
bool quetzal_was_told_to_unwrap(Checker *c, const Expr *expr);
bool quetzal_help_rewrite(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted);
bool quetzal_help_convert(Checker *c, Diagnostic *error, const Expr *expr, const Type *found, const Type *wanted);
bool quetzal_help_unwrap(Checker *c, Diagnostic *error, const Expr *expr, const Type *found); // If it is an optional.

// unknown.c
bool quetzal_procedure_may_be_hidden(Checker *c, Name name);
void quetzal_report_unknown_variable(Checker *c, Name name, bool is_assigned);
void quetzal_report_unknown_procedure(Checker *c, Name name);
void quetzal_report_unknown_member(Checker *c, Path path);
void quetzal_report_unknown_type(Checker *c, Name name);
void quetzal_report_unknown_label(Checker *c, const Record *record, Name label);
void quetzal_report_unknown_field(Checker *c, const Type *type, Name name, const Expr *object);
void quetzal_report_unknown_method(Checker *c, const Type *type, Name name, const Expr *object);

// lint.c. Each does nothing unless the job is a `check`.
void quetzal_start_lints(Checker *c);
void quetzal_note_declaration(Checker *c, const Symbol *symbol);
void quetzal_note_declared_together(Checker *c, const Pattern *target);
void quetzal_note_import(Checker *c, const Decl *decl, const Module *module);
void quetzal_note_use(Checker *c, const Symbol *symbol, Span use);
void quetzal_note_change(Checker *c, const Symbol *variable);
void quetzal_lint_string(Checker *c, const Expr *string);
void quetzal_lint_keys(Checker *c, const Expr *map, Nodes items);
void quetzal_lint_dropped(Checker *c, const Expr *call, const Node *value);
void quetzal_finish_lints(Checker *c);

// The host ------------------------------------------------------------------------------------------------------------

// host.c
void quetzal_declare_host_functions(Checker *c);

// NULL if the host has none of that name, or if the current file lacks a type of its signature. The second reports
// that.
Symbol *quetzal_find_host_function(Checker *c, const char *name);
bool quetzal_report_host_function(Checker *c, Name name);
