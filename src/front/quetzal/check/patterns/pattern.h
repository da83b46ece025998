// Patterns: what they test and bind, whether they cover every value, and `match`.
#pragma once

#include "front/quetzal/check/checker.h"

// A checked pattern, as far as it decides what fits. NULL is the shape of one that fits anything.
typedef struct Shape Shape;

struct Shape {
    const Type *type;
    // A variant's index, an int, a bool, a number for each different string, or one of the two below. A tuple's is 0.
    int64_t form;
    size_t string_size;
    uint32_t count;
    const Shape **items;
};

enum { FORM_NIL, FORM_SOME };

typedef struct {
    Name name;
    Node *value;
} Bound;

// What one pattern comes to. Each test may rely on those before it, and the values on them all.
typedef struct {
    const Shape *shape;
    Nodes tests;
    VEC(Bound) names;
    bool is_wrong; // Something in it has been reported, so its shape is not to be trusted.
} Fit;

// pattern.c
// `strings` numbers the strings of the patterns that are to be compared.
Fit quetzal_pattern(Checker *c, const Pattern *pattern, Variable *subject, Table *strings);
Node *quetzal_all_of(Checker *c, Span span, Nodes tests);
Node *quetzal_any_of(Checker *c, Span span, Nodes tests);
bool quetzal_check_tuple(Checker *c, Span span, uint32_t count, const Type *type); // Reports any other type but poison.
void quetzal_bind_target(Checker *c, SymbolKind kind, const Pattern *target, Node *value, Nodes *steps);

// The head of an `if` or `while`. Between these two calls, the names that it binds are in scope.
typedef struct {
    Span span;
    Nodes before;
    Node *condition;
    Nodes bindings;
} Head;

Head quetzal_open_head(Checker *c, const Pattern *pattern, const Expr *condition, const char *user);
Node *quetzal_close_head(Checker *c, Head *head, Node *then); // Gives `then`, with the names bound.
Node *quetzal_choose(Checker *c, const Head *head, Node *then, Node *otherwise);

// coverage.c
typedef struct {
    const Shape *shape;
    bool is_guarded;
    bool is_reached; // Set by quetzal_cover.
} Candidate;

typedef struct {
    const char *missed; // A value that no unguarded candidate fits, as a pattern; or NULL.
    bool is_too_hard;   // To tell that in reasonable time.
} Coverage;

Coverage quetzal_cover(Checker *c, Candidate *candidates, uint32_t count);

// match.c
Node *quetzal_match_statement(Checker *c, const Match *match);
Node *quetzal_match_expression(Checker *c, const Match *match, const Expected *context, Role role);
