// What the built-ins need of dynamic values.
#pragma once

#include "runtime/layout.h"

QzView qz_array_empty(void);

// The items may lie in the array's own buffer.
QzView qz_array_append(QzView array, const QzValue *items, uint32_t count);
