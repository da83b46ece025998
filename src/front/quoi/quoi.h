// The Quoi front end. docs/quoi.md describes the language.
#pragma once

#include "front/front.h"

void quoi_compile(FrontJob *job);
void quoi_check_syntax(FrontJob *job);
