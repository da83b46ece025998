// What the parts of Quoi's checker share. The checker walks the syntax tree once and makes core nodes as it goes;
// whatever it reports as wrong becomes a poisoned node, which draws no further error.
#pragma once

#include "core/build.h"
#include "front/quoi/syntax/tree.h"
#include "front/report.h"

typedef struct {
    const DatatypeSyntax *syntax;
    Type *type;
    Scopes fields;       // Each value is the field's Field in `type`.
    Function *make_zero; // Gives a new zero value.
    uint32_t visited_fields;
    enum { VISIT_NOT_YET, VISIT_UNDER_WAY, VISIT_DONE } visit; // In the search for cycles.
} Datatype;

typedef struct {
    Function *function;
    const FunctionSyntax *syntax; // NULL for a host's function.
} Callee;

typedef VEC(Callee *) Callees;

typedef struct {
    Stmt *stmt;
    Loop core;
} OpenLoop;

typedef struct {
    FrontJob *job;
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    File *file;
    bool has_run; // The file is an earlier entry of a prompt session.

    Scopes variables;  // Of Variables. The outermost scope holds the globals.
    Scopes functions;  // Of Callees. The outermost scope holds the host's.
    Scopes datatypes;  // Of Datatypes.
    Table datatype_of; // From a struct's Type.
    Table ended;       // From a name to the latest local Variable of that name, for explaining why it is unknown.
    Table later;       // Likewise, to the Name of a global that is yet to be declared.
    Table assigned;    // The names that were assigned to without a declaration. Reading one is no new mistake.

    Function *function;           // The one being checked.
    const FunctionSyntax *syntax; // Its syntax; NULL at the top level.
    const Stmt *declaration;      // The one whose initialiser is being checked, or NULL.
    OpenLoop *loop;
} Checker;

// types.c
const Type *quoi_resolve_type(Checker *c, const TypeSyntax *syntax);
const char *quoi_type_name(Checker *c, const Type *type);
void quoi_declare_datatypes(Checker *c);
Datatype *quoi_datatype_of(const Checker *c, const Type *type); // NULL for any other type.
Node *quoi_zero_value(Checker *c, Span span, const Type *type);

// names.c
bool quoi_is_duplicate(Checker *c, const Scopes *scopes, Name name); // Reports it if so.
Variable *quoi_declare_variable(Checker *c, Name name, const Type *type);
// These report what they cannot find, and give NULL.
Variable *quoi_find_variable(Checker *c, Name name);
Variable *quoi_find_target(Checker *c, Name name, const Type *given);
Callee *quoi_find_function(Checker *c, const Expr *call);
const Binding *quoi_find_field(Checker *c, const Datatype *datatype, Name name);

// functions.c
void quoi_declare_host_functions(Checker *c);
Callees quoi_declare_functions(Checker *c);
void quoi_check_function(Checker *c, const Callee *callee);
Node *quoi_check_call(Checker *c, const Expr *call);
Node *quoi_check_return(Checker *c, const Stmt *stmt);

// expressions.c
Node *quoi_check_expression(Checker *c, const Expr *expr); // It may have no value, or several.
Node *quoi_check_value(Checker *c, const Expr *expr);      // It must have just one.
// `origin` is the place that asks for the type, or the zeroed span.
Node *quoi_check_typed(Checker *c, const Expr *expr, const Type *type, Span origin);
Node *quoi_require_type(Checker *c, Node *node, Span span, const Type *type, Span origin);
uint32_t quoi_value_count(const Type *type);

// operators.c
Node *quoi_check_operator(Checker *c, const Expr *expr);

// printf.c
Node *quoi_check_printf(Checker *c, const Stmt *stmt);

// statements.c
void quoi_check_statement(Checker *c, Stmt *stmt, Nodes *statements);
Node *quoi_check_statements(Checker *c, const Body *body); // In the current scope.

// record.c. Only for a job that has a recorder.
void quoi_record_variable(Checker *c, EntityKind kind, Name name, const Type *type);
void quoi_record_function(Checker *c, const FunctionSyntax *syntax);
void quoi_record_datatype(Checker *c, const DatatypeSyntax *syntax);
void quoi_record_use(Checker *c, const Scopes *scopes, Name name); // Whether or not the scopes have it.
void quoi_record_shown(Checker *c, Span span, const Type *type);

// globals.c
// Gives statements that set to zero each global that one of `statements` could read, through a call, too soon.
Nodes quoi_zero_early_globals(Checker *c, Nodes statements);
