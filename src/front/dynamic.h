// What the dynamic languages share in making a core tree, where every variable is an ANY.
#pragma once

#include "core/build.h"
#include "front/dynamic_syntax.h"
#include "front/scope.h"

// The outermost scope holds the built-ins and the host's functions, and the one inside it the top level.
enum { DEPTH_BUILTINS, DEPTH_TOP_LEVEL };

typedef struct {
    FrontJob *job;
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    Function *function; // The one being made.
    Scopes scopes;
    Skipped *skipped;
    Table ended_names; // From a name to its last Binding whose scope has ended.
    Table persistent;  // The globals of a prompt session, by name.
} Dynamic;

Dynamic dynamic_new(FrontJob *job, Skipped *skipped);

// Names -------------------------------------------------------------------------------------------------------------

// A variable for the innermost scope: a named global at the top level, and otherwise a local.
Variable *dynamic_variable(Dynamic *d, Name name);
Variable *dynamic_global(Dynamic *d, Name name); // One that the outside cannot ask for.

void dynamic_leave_scope(Dynamic *d);

// Whether this is a function typed at the prompt, which may use the globals of entries that are yet to come.
bool dynamic_sees_later_entries(const Dynamic *d);
Node *dynamic_read_later_global(Dynamic *d, Name name);

// Reports the name, unless that would follow from an earlier error, and gives a poisoned node. Where a later entry may
// define it, the report is a warning and the node reads it.
Node *dynamic_unknown_name(Dynamic *d, Name name);

// The recorder. Each does nothing if the job has none. -------------------------------------------------------------

// `prefix` is what the language writes before a declared name. `parameters` is NULL unless its first value is a
// function, which is then written with `keyword`.
void dynamic_record_variable(Dynamic *d, const char *prefix, Name name, const char *keyword, const Names *parameters);
void dynamic_record_builtin(Dynamic *d, EntityKind kind, const char *name, const char *form);
void dynamic_record_use(Dynamic *d, Span use, Name declared);
void dynamic_record_shown(Dynamic *d, Node *value);

// Offers all that is in scope, if the name at `span` is the probe.
void dynamic_offer_scopes(Dynamic *d, Span span);

// Functions ---------------------------------------------------------------------------------------------------------

// Makes a function the current one, and opens a scope for the caller to add its parameters to.
// It prints as `keyword(a, b)`. `name` may be NULL.
Function *dynamic_begin_function(Dynamic *d, const char *keyword, Name name, Names parameters, const Type *result);

// Leaves that scope, and gives the function as an ANY.
Node *dynamic_end_function(Dynamic *d, Node *body);

// These give ANYs that print as `text`.
Node *dynamic_builtin(Dynamic *d, Span span, Builtin builtin, const char *text);
Node *dynamic_host_function(Dynamic *d, uint32_t index, const char *text);

// Values ------------------------------------------------------------------------------------------------------------

// A copy of a boxed literal or built-in, at a place where it is used.
Node *dynamic_copy_constant(Dynamic *d, Span span, const Node *constant);

// Something that gives `value` and may be copied: a literal itself, or else a temporary that `statements` then sets.
Node *dynamic_hold(Dynamic *d, Nodes *statements, Node *value);

Node *dynamic_array(Dynamic *d, Span span, Nodes items);
Node *dynamic_operate(Dynamic *d, Span span, const Dispatch *dispatch, Nodes operands);

// An ANY as a bool, by a `check` whose one overload takes a bool.
Node *dynamic_bool(Dynamic *d, Span span, const Dispatch *check, Node *value);
Node *dynamic_condition(Dynamic *d, Span span, Node *value);

// A top-level statement that declares nothing, as the job's goal wants it.
Node *dynamic_action(Dynamic *d, Node *statement);
