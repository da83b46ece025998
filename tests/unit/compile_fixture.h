// What the tests of whole front ends share: compiling some entries, and a summary of what the result does.
#pragma once

#include "core/passes.h"
#include "core/walk.h"
#include "front_fixture.h"

// `entries` ends with NULL.
static inline Program *compiled(Fixture *fixture, const Language *language, FrontJob *job, const char *const *entries) {
    for (; *entries; entries++) VEC_PUSH(&fixture->arena, &job->sources, source_of(fixture, *entries));
    language->compile(job);
    if (!fixture->diagnostics.error_count) assert_null(core_check(job->program, FORM_HIGH));
    return job->program;
}

static inline void note_action(void *context, Node *node) {
    if (node->kind == NODE_SET) buffer_format(context, "%s ", node->variable->name);
    if (node_is_op(node, OP_PRINT)) buffer_format(context, "print ");
}

// The variables that `initialise` sets, and its prints, in order. A line is two prints.
static inline const char *actions(const Program *program) {
    Buffer out = {.arena = program->arena};
    walk_tree(program->initialise->body, note_action, &out);
    return buffer_text(&out).bytes;
}
