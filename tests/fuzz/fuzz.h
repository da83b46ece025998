// What the libFuzzer targets share. `./dev fuzz` builds and runs them.
#pragma once

#include "front/front.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size); // NOLINT(readability-identifier-naming): libFuzzer's.

// Ends the run with a finding, unless `fault` is NULL.
static inline void fuzz_require_sound(const char *fault) {
    if (!fault) return;
    (void)fprintf(stderr, "a fault of the compiler: %s\n", fault);
    abort();
}

// The one that $QZ_FUZZ_LANGUAGE names, or else Quetzal.
static inline const Language *fuzz_language(void) {
    const char *name = getenv("QZ_FUZZ_LANGUAGE");
    const Language *language = language_named(name ? name : "quetzal");
    fuzz_require_sound(language ? NULL : "no such language");
    return language;
}
