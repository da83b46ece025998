// Which types a map's keys may have, in a program and in a host's signatures alike.
#pragma once

#include "core/type.h"

// The part of `key` that makes it unfit, which may be all of it; or NULL.
const Type *map_key_spoiler(Arena *arena, const Type *key);
