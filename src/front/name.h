// A name as it stands in a source.
#pragma once

#include "base/source.h"

typedef struct {
    const char *text;
    Span span;
} Name;
