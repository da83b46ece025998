// What the compiler's messages and a program's have in common: their language, their colour, and what they may not show
// raw. It is all in line, because the compiler's lower layers link nothing of the runtime.
#pragma once

#include "runtime/text/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// <ctype.h> and `strcasecmp` go by the locale, which a host may have set: in a Turkish one, `I` is not a capital `i`.
static inline char qz_ascii_lower(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

// Compares C strings, or no more than `size` bytes of them.
static inline bool qz_same_in_any_case(const char *left, const char *right, size_t size) {
    for (size_t i = 0; i < size && (left[i] || right[i]); i++)
        if (qz_ascii_lower(left[i]) != qz_ascii_lower(right[i])) return false;
    return true;
}

// An environment variable, or NULL if it is unset or empty.
static inline const char *qz_variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

// The locale need not be installed.
static inline const char *qz_locale_name(void) {
    const char *name = qz_variable("LC_ALL");
    if (!name) name = qz_variable("LC_MESSAGES");
    if (!name) name = qz_variable("LANG");
    return name ? name : "C";
}

// `language` is such as "es", which takes in "es_MX.UTF-8".
static inline bool qz_locale_speaks(const char *name, const char *language) {
    size_t size = strcspn(name, "_-.@");
    return size == strlen(language) && qz_same_in_any_case(name, language, size);
}

static inline bool qz_terminal_wants_color(int descriptor) {
    const char *terminal = qz_variable("TERM");
    return !qz_variable("NO_COLOR") && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(descriptor);
}

// Characters that act on a terminal, end a line, or reorder the text around them, in place of showing.
static inline bool qz_is_control(uint32_t code) {
    bool separates = code == 0x2028 || code == 0x2029;
    bool reorders = code == 0x61c || code == 0x200e || code == 0x200f || (code >= 0x202a && code <= 0x202e) ||
                    (code >= 0x2066 && code <= 0x2069);
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || separates || reorders;
}

enum { QZ_LONGEST_ESCAPE = sizeof "\\u202e" };

// Spells the first character of a C string, which is not empty, for a JSON string. Gives the rest.
static inline const char *qz_json_character(char spelling[QZ_LONGEST_ESCAPE], const char *text) {
    uint32_t size = qz_utf8_size(text, strnlen(text, QZ_UTF8_LONGEST));
    uint32_t code = qz_utf8_decode(text, size);
    if (qz_utf8_is_stray(code, size))
        (void)snprintf(spelling, QZ_LONGEST_ESCAPE, "\ufffd");
    else if (qz_is_control(code))
        (void)snprintf(spelling, QZ_LONGEST_ESCAPE, "\\u%04x", code & 0xffff);
    else
        (void)snprintf(spelling, QZ_LONGEST_ESCAPE, "%s%.*s", code == '"' || code == '\\' ? "\\" : "", (int)size, text);
    return text + size;
}
