// Numbers as text.
#pragma once

#include <stdint.h>

typedef struct {
    char bytes[32];
} QzNumberText;

// Each gives a C string that lies in `text`, or is a constant.
const char *qz_int_text(QzNumberText *text, int64_t value);
const char *qz_float_text(QzNumberText *text, double value); // As ECMAScript prints a number.
