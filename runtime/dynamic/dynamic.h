// What the built-ins need of dynamic values.
#pragma once

#include "runtime/layout.h"

QzView qz_array_empty(void);
