// Generics. Each instance is checked and compiled by itself, as if it had been written out with its types.
#pragma once

#include "front/quetzal/check/calls/call.h"

// instance.c
bool quetzal_is_generic(const Symbol *symbol);

// What the checker was doing before it turned to a declaration that may lie in another file.
typedef struct {
    Module *module;
    File *file; // That of the module that was entered.
    const Instance *instance;
    uint32_t diagnostic_count;
} Detour;

// In between, names mean what they do in the file of `owner`. What is reported there gets a note for each use that led
// to the instance, which may be NULL, or is dropped if another instance has already drawn it.
Detour quetzal_enter(Checker *c, const Symbol *owner, const Instance *instance);
void quetzal_leave(Checker *c, Detour detour);

// Drops the diagnostics after the first `count`, but for those with the code `kept`, which may be NULL.
void quetzal_unsay(Checker *c, uint32_t count, const char *kept);

const Type **quetzal_type_parameter(const Instance *instance, const char *name); // NULL if it has no such one.
const char *quetzal_instance_name(Checker *c, const Instance *instance);
Instance quetzal_start_instance(Checker *c, const Symbol *generic, Span use); // With nothing settled.

// They give poison, or NULL, if an argument is poison or a limit is passed.
const Type *quetzal_type_instance(Checker *c, const Symbol *generic, const Type **arguments, Span use);
Function *quetzal_procedure_instance(Checker *c, const Symbol *generic, const Type **arguments, Span use);

// These find what is wrong with a generic whatever its types: in its fields or signature, and then in its code.
void quetzal_try_generic_head(Checker *c, const Symbol *generic);
void quetzal_try_generic_code(Checker *c, const Symbol *generic);

void quetzal_check_deferred(Checker *c);

// inference.c
// Gives the type arguments of a call, each poison if it has reported why. `parameters` says what each argument is
// for, and `values` gets them checked.
const Type **quetzal_infer(Checker *c, const Call *call, const Symbol *generic, const TypedName *const *parameters,
                           const Expected *context, Nodes *values);
Node *quetzal_generic_as_value(Checker *c, Name name, const Symbol *generic, const Expected *context);
bool quetzal_generic_takes(Checker *c, const Symbol *generic, const Type *first);
