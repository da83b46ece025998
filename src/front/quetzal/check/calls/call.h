// Calls: of procedures, values, methods and built-ins, and those that make structs and variants.
#pragma once

#include "front/quetzal/check/checker.h"

// A call as its callee sees it: in `x.f(a)`, `x` is the first argument.
typedef struct {
    Span span; // Where its errors are: all of it, or the name of a method.
    Name name; // What is called.
    const Argument *arguments;
    uint32_t count;
    Node *receiver; // The first argument of a method, which is already checked; otherwise NULL.
} Call;

// call.c
Node *quetzal_call(Checker *c, const Expr *expr, const Expected *context);
Node *quetzal_call_procedure(Checker *c, const Call *call, const Symbol *symbol, const Expected *context);
Node *quetzal_argument(Checker *c, const Call *call, uint32_t index, const Expected *context);
Node *quetzal_argument_as(Checker *c, const Call *call, uint32_t index, const Expected *expected);
Node *quetzal_give_up_call(Checker *c, const Call *call, uint32_t first_unchecked);
bool quetzal_check_unlabelled(Checker *c, const Call *call);

// method.c
Node *quetzal_call_method(Checker *c, const Expr *expr, Node *receiver, const Expected *context);
bool quetzal_takes_first(Checker *c, const Symbol *procedure, const Type *type);

// construct.c
Node *quetzal_construct(Checker *c, const Call *call, const Symbol *structure, const Expected *context);
// `name` is `.A` or `E.A`, and `call` is NULL if no parentheses follow it.
Node *quetzal_variant(Checker *c, const Expr *name, const Call *call, const Expected *context);

// builtin.c
typedef struct BuiltinForm BuiltinForm;

const BuiltinForm *quetzal_find_builtin(Checker *c, const char *name);
bool quetzal_builtin_is_fixed(Checker *c, const char *name); // No procedure may take its name.
void quetzal_suggest_builtins(Checker *c, Suggestion *suggestion);
void quetzal_record_builtin(Checker *c, Name use, bool has_receiver); // If the job has a recorder, and it is one.
void quetzal_offer_builtins(Checker *c, const Type *receiver);        // Those that take it first, or with NULL all.
Node *quetzal_call_builtin(Checker *c, const Call *call, const BuiltinForm *first, const Expected *context);
