// What the tests of the runtime share: a run with no generated code in it, some types, and seeded random numbers.
#pragma once

#include "runtime/calls.h"
#include "runtime/dynamic/value.h"
#include "runtime/run.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct {
    QzState state;
    QzModule module;
    QzRun *run;
    void *globals[4];
    char output[256]; // The start of what it has printed.
    size_t output_size;
} TestProgram;

// Adds a way to capture the output to the settings.
void test_program_open(TestProgram *program, QzSettings settings);

// Runs the body in a new program, and fails unless it returns.
void run_in_program(void (*body)(void *unused));

// Inside a program: runs the body, and checks the text of the error that it must end with.
void assert_run_fails(void (*body)(void *data), void *data, const char *text);

// Inside a program: frees all that it cannot reach.
void collect_all(void);

// Defines a cmocka test whose body runs inside a program.
#define RUNTIME_TEST(name)                 \
    static void name##_body(void *unused); \
    static void name(void **state) {       \
        (void)state;                       \
        run_in_program(name##_body);       \
    }                                      \
    static void name##_body(__attribute__((unused)) void *unused)

extern const QzType bool_type, int_type, float_type, string_type, int_list_type;

QzView string_of(const char *text);
void assert_view_equal(QzView string, const char *expected);
void assert_prints_as(const void *value, const QzType *type, const char *expected);

// The same numbers in each test.
uint64_t random_bits(void);
uint32_t random_below(size_t bound);
