// The front end for Boomerang: parse.c makes the tree of syntax.h, and lower.c turns that into a core tree.
#pragma once

#include "front/front.h"
#include "front/syntax/scanner.h"

extern const Lexicon boomerang_lexicon;

void boomerang_compile(FrontJob *job);
void boomerang_check_syntax(FrontJob *job);
