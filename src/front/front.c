#include "front/front.h"

#include "front/boomerang/boomerang.h"
#include "front/outline.h"
#include "front/parser.h"
#include "front/qalo/qalo.h"
#include "front/quetzal/quetzal.h"
#include "front/quetzal/syntax/lexicon.h"
#include "front/quoi/quoi.h"
#include "runtime/errors/terminal.h"

#include <string.h>

static const Language languages[] = {
    {"quetzal", "quetzal", true, quetzal_compile, quetzal_check_syntax, NULL},
    {"quoi", "quoi", true, quoi_compile, quoi_check_syntax, NULL},
    {"qalo", "ql", false, qalo_compile, qalo_check_syntax, &type_int32},
    {"boomerang", "bmg", false, boomerang_compile, boomerang_check_syntax, &type_float},
    {0},
};

// It is declared in Quoi's own header, whose tokens would clash here with Quetzal's.
extern const Grammar quoi_grammar;

Outline language_outline(const Language *language) {
    const Outline outlines[] = {
        {&quetzal_second_lexicon, .branches = {"else"}},
        {quoi_grammar.lexicon, "block", "end", {"else", "elseif"}},
        {&qalo_lexicon, .branches = {"else"}},
        {&boomerang_lexicon, .branches = {NULL}},
    };
    _Static_assert(COUNT_OF(outlines) + 1 == COUNT_OF(languages), "each language has an outline, in the same order");
    return outlines[language - languages];
}

const Language *language_at(size_t index) {
    return index + 1 < COUNT_OF(languages) ? &languages[index] : NULL;
}

const Language *language_named(const char *name) {
    for (const Language *language = languages; language->name; language++)
        if (qz_same_in_any_case(language->name, name, SIZE_MAX)) return language;
    return NULL;
}

const Language *language_of_path(const char *path) {
    const char *dot = strrchr(path, '.');
    for (const Language *language = languages; dot && language->name; language++)
        if (qz_same_in_any_case(language->extension, dot + 1, SIZE_MAX)) return language;
    return NULL;
}
