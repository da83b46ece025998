// Numbers as text.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char bytes[32];
} QzNumberText;

// Each gives a C string that lies in `text`, or is a constant.
const char *qz_int_text(QzNumberText *text, int64_t value);
const char *qz_float_text(QzNumberText *text, double value); // As ECMAScript prints a number.

typedef struct {
    const char *start;
    size_t size;
} QzBytes;

// The same, with their sizes.
QzBytes qz_int_bytes(QzNumberText *text, int64_t value);
QzBytes qz_float_bytes(QzNumberText *text, double value);
