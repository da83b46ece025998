// What Boomerang's operators do to values. Operands and results are ANYs.
#pragma once

#include "front/boomerang/syntax.h"
#include "front/dynamic.h"

// Any operator but `<-`. `right` is NULL for a unary one.
Node *boomerang_operate(Dynamic *d, Span span, Operator which, Node *left, Node *right);

// A use of `<-`, with what the text shows of its two sides.
typedef struct {
    Span span;
    Node *receiver;
    bool is_function; // The receiver surely is one.
    Nodes values;
    bool is_spread; // There is one value, and if it turns out to be a list, its elements are the real ones.
} Send;

Node *boomerang_send(Dynamic *d, Send send);
