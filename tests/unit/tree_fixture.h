// What the tests of src/core share: a program that lasts for one test, and short ways to build trees in it. The macros
// expect the program to be named `p`.
#pragma once

#include "core/passes/steps.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define HERE ((Span){0})
#define INT(value) build_integer(p, HERE, &type_int, value)
#define BOOL(value) build_bool(p, HERE, value)
#define STRING(value) build_string(p, HERE, text_of(value))
#define NOTHING build_nil(p, HERE, &type_void)
#define GET(variable) build_get(p, HERE, variable)
#define ADDRESS(variable) build_address(p, HERE, variable)
#define IS_SET(variable) build_is_set(p, HERE, variable)
#define SET(variable, value) build_set(p, HERE, variable, value)
#define LET(variable, value) build_let(p, HERE, variable, value)
#define BLOCK(...) build_block(p, HERE, NODES(__VA_ARGS__))
#define IF(condition, then, otherwise) build_if(p, HERE, condition, then, otherwise)
#define FOREVER(round) build_loop(p, HERE, (Loop){.body = (round)})
#define RETURN(value) build_return(p, HERE, value)
#define DO(op, ...) build_op(p, HERE, OP_##op, NODES(__VA_ARGS__))
#define CALL_OF(function, ...) build_call(p, HERE, function, NODES(__VA_ARGS__))
#define RUN(function) build_call(p, HERE, function, NO_NODES)
#define LOCAL(owner, name) local_new(p, owner, name, HERE, &type_int)
#define GLOBAL(name) global_new(p, name, HERE, &type_int)
#define PARAMETER(function, name) parameter_new(p, function, name, HERE, &type_int)

// A condition that no pass can decide.
#define UNKNOWN DO(LESS, build_op(p, HERE, OP_CLOCK, NO_NODES), build_float(p, HERE, 1))

static inline int program_open(void **state) {
    Arena *arena = calloc(1, sizeof(Arena));
    if (!arena) return -1;
    *state = program_new(arena);
    return 0;
}

static inline int program_close(void **state) {
    Arena *arena = ((Program *)*state)->arena;
    arena_free(arena);
    free(arena);
    return 0;
}

#define PROGRAM_TEST(function) cmocka_unit_test_setup_teardown(function, program_open, program_close)

static inline Function *procedure(Program *p, const char *name) {
    Function *function = function_new(p, name, HERE, &type_void);
    function->body = NOTHING;
    return function;
}

static inline void assert_sound(Program *p, Form form) {
    const char *fault = core_check(p, form);
    if (fault) fail_msg("%s\n%s", fault, core_print(p).bytes);
}

static inline void assert_prints(const Program *p, const char *part) {
    if (!strstr(core_print(p).bytes, part)) fail_msg("`%s` is not in\n%s", part, core_print(p).bytes);
}

typedef struct {
    NodeKind kind;
    uint32_t count;
} Tally;

static inline void tally_node(void *context, Node *node) {
    Tally *tally = context;
    tally->count += node->kind == tally->kind;
}

static inline uint32_t count_nodes(Program *p, NodeKind kind) {
    Tally tally = {kind, 0};
    walk_program(p, tally_node, &tally);
    return tally.count;
}
