// The front end for Qalo: parse.c makes the tree of syntax.h, and lower.c turns that into a core tree.
#pragma once

#include "front/front.h"
#include "front/syntax/scanner.h"

extern const Lexicon qalo_lexicon;

void qalo_compile(FrontJob *job);
void qalo_check_syntax(FrontJob *job);
