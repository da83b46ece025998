// The Quoi front end. docs/quoi.md describes the language.
#pragma once

#include "front/front.h"

extern const Lexicon quoi_lexicon;

void quoi_compile(FrontJob *job);
void quoi_check_syntax(FrontJob *job);
