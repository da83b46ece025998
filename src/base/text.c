#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

bool text_equal(Text a, Text b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

bool text_starts_with(Text text, Text start) {
    return text.size >= start.size && text_equal((Text){text.bytes, start.size}, start);
}

bool text_opens_with(Text text, const char *mark) {
    return mark && text_starts_with(text, text_of(mark));
}

const char *text_to_string(Arena *arena, Text text) {
    Buffer buffer = {.arena = arena};
    buffer_add(&buffer, text);
    return buffer.bytes;
}

// Makes room for `size` more bytes and a NUL, and gives the place where they go.
static char *extend(Buffer *buffer, size_t size) {
    if (buffer->size + size >= buffer->capacity) {
        buffer->capacity = 2 * buffer->size + size + 1;
        char *larger = arena_alloc(buffer->arena, buffer->capacity);
        buffer->bytes = buffer->size ? memcpy(larger, buffer->bytes, buffer->size) : larger;
    }
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
    return buffer->bytes + buffer->size - size;
}

__attribute__((format(printf, 2, 0))) static void add_formatted(Buffer *buffer, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    size_t size = (size_t)vsnprintf(NULL, 0, format, values);
    (void)vsnprintf(extend(buffer, size), size + 1, format, again);
    va_end(again);
}

const char *text_format(Arena *arena, const char *format, ...) {
    Buffer buffer = {.arena = arena};
    va_list values;
    va_start(values, format);
    add_formatted(&buffer, format, values);
    va_end(values);
    return buffer.bytes;
}

const char *text_number(Arena *arena, size_t number) {
    return text_format(arena, "%zu", number);
}

void buffer_add(Buffer *buffer, Text text) {
    char *place = extend(buffer, text.size);
    if (text.size) memcpy(place, text.bytes, text.size);
}

void buffer_add_byte(Buffer *buffer, char byte) {
    *extend(buffer, 1) = byte;
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    add_formatted(buffer, format, values);
    va_end(values);
}

Text buffer_text(const Buffer *buffer) {
    return (Text){buffer->bytes ? buffer->bytes : "", buffer->size};
}
