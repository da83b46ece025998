// Knows the syntax of the later versions of Quoi, which its author's README describes, so that the error can say that
// this is another version and show its spelling.
#pragma once

#include "front/syntax/parser.h"

// Each fails, and gives true, if such syntax starts at the next token.
bool quoi_reject_later_type(Parser *p);    // Where a type may stand: `listof int`.
bool quoi_reject_later_operand(Parser *p); // Where an expression should start: `[1]`, `(+ a b)`, `Math::mod(a, b)`.
bool quoi_reject_later_literal(Parser *p); // After an expression that no block follows: the braces of `Point{x=1}`.
