// What the tests of src/base share: an arena, sources and diagnostics that last for one test.
#pragma once

#include "base/diagnostics.h"

#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct {
    Arena arena;
    Sources sources;
    Diagnostics diagnostics;
} Fixture;

static inline int fixture_open(void **state) {
    Fixture *fixture = calloc(1, sizeof(Fixture));
    if (!fixture) return -1;
    fixture->sources.arena = &fixture->arena;
    fixture->diagnostics = (Diagnostics){.arena = &fixture->arena, .sources = &fixture->sources};
    *state = fixture;
    return 0;
}

static inline int fixture_close(void **state) {
    arena_free(&((Fixture *)*state)->arena);
    free(*state);
    return 0;
}

static inline const char *repeated(Fixture *fixture, const char *piece, size_t count) {
    Buffer buffer = {.arena = &fixture->arena};
    for (size_t i = 0; i < count; i++) buffer_add(&buffer, text_of(piece));
    return buffer_text(&buffer).bytes;
}

#define FIXTURE_TEST(function) cmocka_unit_test_setup_teardown(function, fixture_open, fixture_close)
