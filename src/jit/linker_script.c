#include "jit/linker_script.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_SCRIPT = 16 << 10 };

#define SEPARATORS " \t\r\n,;"

static const char *skip_gaps(const char *at) {
    for (;;) {
        at += strspn(at, SEPARATORS);
        if (strncmp(at, "/*", 2) != 0) return at;
        const char *end = strstr(at + 2, "*/");
        at = end ? end + 2 : at + strlen(at);
    }
}

// A bracket, a word, or what stands between quotes. NULL at the end.
static const char *take_word(Arena *arena, const char **rest) {
    const char *at = skip_gaps(*rest);
    if (!*at) return NULL;
    bool is_quoted = *at == '"';
    at += is_quoted;
    size_t size = strcspn(at, is_quoted ? "\"" : SEPARATORS "()");
    if (!size && !is_quoted) size = 1;
    *rest = at + size + (is_quoted && at[size]);
    return text_to_string(arena, (Text){at, size});
}

static bool names_shared_library(const char *word) {
    const char *dot = strrchr(word, '.');
    return *word && strcmp(word, "AS_NEEDED") != 0 && !(dot && (strcmp(dot, ".a") == 0 || strcmp(dot, ".o") == 0));
}

// script = { COMMAND "(" { FILE | "AS_NEEDED" "(" { FILE } ")" } ")" }
static LinkerInputs parse(Arena *arena, const char *rest) {
    LinkerInputs inputs = {0};
    bool lists_inputs = false;
    int depth = 0;
    for (const char *word = take_word(arena, &rest); word; word = take_word(arena, &rest)) {
        if (*word == '(' || *word == ')')
            depth += *word == '(' ? 1 : -1;
        else if (depth == 0)
            lists_inputs = strcmp(word, "INPUT") == 0 || strcmp(word, "GROUP") == 0;
        else if (lists_inputs && names_shared_library(word))
            VEC_PUSH(arena, &inputs, word);
    }
    return inputs;
}

// An ELF file has a NUL within its first bytes, and so reads as one word.
LinkerInputs linker_script_inputs(Arena *arena, const char *path) {
    char text[LONGEST_SCRIPT];
    FILE *file = fopen(path, "re");
    if (!file) return (LinkerInputs){0};
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
    return parse(arena, text);
}
