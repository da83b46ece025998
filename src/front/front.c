#include "front/front.h"

#include "front/boomerang/boomerang.h"
#include "front/qalo/qalo.h"
#include "front/quetzal/quetzal.h"
#include "front/quetzal/syntax/lexicon.h"
#include "front/quoi/quoi.h"
#include "runtime/errors/terminal.h"

#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const Language languages[] = {
    {"quetzal", "quetzal", true, quetzal_compile, quetzal_check_syntax, NULL,
     .outline = {&quetzal_second_lexicon, .branches = {"else"},
                 .soft_keywords = WORDS("as", "by", "catch", "edition", "enum", "match", "private", "test"),
                 .endings = WORDS(";", " {}", " => {}", " = 0;", " { 0 } else { 0 };", ""), .member_mark = ".",
                 .test_word = "test", .constructs = {{"if", " { 0 }", " else { 0 }"}, {"match", " { _ => 0 }", ""}}}},
    {"quoi", "quoi", true, quoi_compile, quoi_check_syntax, NULL,
     .outline = {&quoi_lexicon, .block_open = "block", .block_close = "end", .branches = {"else", "elseif"},
                 .soft_keywords = WORDS("break", "continue"), .endings = WORDS(".", " 0.", " 0 0.", " {}", " 0 {}"),
                 .member_mark = "@"}},
    {"qalo", "ql", false, qalo_compile, qalo_check_syntax, &type_int32,
     .outline = {&qalo_lexicon, .branches = {"else"}, .endings = WORDS(";", " {}")}, .has_unit = true,
     .has_records = true},
    {"boomerang", "bmg", false, boomerang_compile, boomerang_check_syntax, &type_float,
     .outline = {&boomerang_lexicon, .endings = WORDS(";", " {};"), .call_mark = "<-"}},
    {0},
};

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
