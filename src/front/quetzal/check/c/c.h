// Where a program meets C: the types of C signatures, `extern` and `export`, and calls of C functions.
#pragma once

#include "front/quetzal/check/calls/call.h"

// type.c
const CType *quetzal_c_signature(Checker *c, const Decl *decl);
const Type *quetzal_seen_signature(Checker *c, const CType *signature); // Not interned, as a part may be poison.
const Type *quetzal_c_field_type(Checker *c, const TypeSyntax *syntax); // Of an `extern struct`.
const CType *quetzal_c_struct(Checker *c, const Type *type);            // Checks it once. NULL if it is not `extern`.
// How a further argument of a variadic function goes, or with `is_reference` a place. Poison once reported.
const CType *quetzal_c_further_type(Checker *c, const Type *type, Span span, bool is_reference);

// declaration.c
Function *quetzal_same_extern(Checker *c, const Decl *decl, const CType *signature); // An identical one, or NULL.
void quetzal_link_with_c(Checker *c, const Decl *decl, Function *function, const CType *signature);

// call.c
// Whether it is an extern that is variadic, or takes a place or a procedure. It can then only be called by its name.
bool quetzal_needs_c_call(const Symbol *procedure);
Node *quetzal_call_c(Checker *c, const Call *call, const Symbol *procedure);
