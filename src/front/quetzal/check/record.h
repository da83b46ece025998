// What the checker tells the job's recorder. Each function does nothing if there is none.
#pragma once

#include "front/quetzal/check/checker.h"

// record.c
void quetzal_record_declaration(Checker *c, const Symbol *symbol); // And again, once a global has its type.
void quetzal_record_use(Checker *c, Span use, Name declared);
void quetzal_record_method(Checker *c, Span use, Name declared);
void quetzal_record_instance(Checker *c, Span use, const Symbol *generic, const Function *instance);
void quetzal_record_plain_type(Checker *c, Name name);
void quetzal_record_member(Checker *c, const Expr *member, const Type *object); // For `a.b`, valid or not.
void quetzal_record_shown(Checker *c, Span span, const Type *type);

// offer.c. Each does nothing unless the name is the recorder's probe.
void quetzal_offer_path(Checker *c, Path path);
void quetzal_offer_types(Checker *c, const TypeSyntax *named);
void quetzal_offer_members(Checker *c, Name name, const Type *object);
void quetzal_offer_variants(Checker *c, Name name, const Nominal *nominal);
void quetzal_offer_fields(Checker *c, Span span, const Record *record);
void quetzal_offer_modules(Checker *c, Name name);
