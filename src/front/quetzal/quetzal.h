// The front end for Quetzal, in both its editions.
//
// syntax/ makes a tree of each file by the second edition's grammar, and then holds a first-edition file to that
// edition's narrower one. check/ checks the trees and lowers them to the core tree, in one walk.
#pragma once

#include "front/front.h"

void quetzal_compile(FrontJob *job);
void quetzal_check_syntax(FrontJob *job);
