// Runs of bytes that may hold NUL, and a buffer to build them in.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef struct {
    const char *bytes;
    size_t size;
} Text;

#define TEXT_LITERAL(literal) ((Text){literal, sizeof(literal) - 1})

Text text_of(const char *string);
bool text_equal(Text a, Text b);
bool text_starts_with(Text text, Text start);
bool text_opens_with(Text text, const char *mark); // False if `mark` is NULL, as for a comment that a language lacks.
const char *text_to_string(Arena *arena, Text text);
const char *text_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
const char *text_number(Arena *arena, size_t number);

// All but the first `size` bytes.
static inline Text text_after(Text text, size_t size) {
    return (Text){text.bytes + size, text.size - size};
}

static inline bool utf8_is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

// Start one as `(Buffer){.arena = arena}`.
typedef struct {
    Arena *arena;
    char *bytes;
    size_t size, capacity;
} Buffer;

void buffer_add(Buffer *buffer, Text text);
void buffer_add_byte(Buffer *buffer, char byte);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

// The contents so far. A NUL follows them, so `bytes` is also a C string.
Text buffer_text(const Buffer *buffer);
