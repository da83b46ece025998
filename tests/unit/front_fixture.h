// What the tests of src/front share: jobs on text, and their errors in short.
#pragma once

#include "base_fixture.h"
#include "core/build.h"
#include "front/front.h"

static inline FrontJob *job_new(Fixture *fixture, Goal goal) {
    FrontJob *job = ARENA_NEW(&fixture->arena, FrontJob);
    fixture->diagnostics = (Diagnostics){.arena = &fixture->arena, .sources = &fixture->sources};
    *job = (FrontJob){.program = program_new(&fixture->arena), .diagnostics = &fixture->diagnostics, .goal = goal};
    return job;
}

static inline const Source *source_of(Fixture *fixture, const char *text) {
    return sources_add(&fixture->sources, "test", text_of(text));
}

// As "1:5 E0021, 2:1 E0030".
static inline const char *errors_in_short(Fixture *fixture) {
    Buffer out = {.arena = &fixture->arena};
    VEC_EACH (i, fixture->diagnostics.items) {
        const Diagnostic *error = fixture->diagnostics.items.items[i];
        Position at = sources_position(&fixture->sources, error->span);
        buffer_format(&out, "%s%u:%u %s", i ? ", " : "", at.line, at.column, error->code);
    }
    return buffer_text(&out).bytes;
}
