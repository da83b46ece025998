#include "runtime_fixture.h"

#include "runtime/context.h"

const QzType bool_type = {.kind = QZ_TYPE_BOOL, .size = sizeof(bool)};
const QzType int_type = {.kind = QZ_TYPE_INT, .size = sizeof(int64_t)};
const QzType float_type = {.kind = QZ_TYPE_FLOAT, .size = sizeof(double)};
const QzType string_type = {.kind = QZ_TYPE_STRING, .has_pointers = true, .size = sizeof(QzView)};
const QzType int_list_type = {.kind = QZ_TYPE_LIST, .has_pointers = true, .size = sizeof(void *), .element = &int_type};

static uint64_t random_state;

static void capture(const char *bytes, size_t size, void *data) {
    TestProgram *program = data;
    for (size_t i = 0; i < size; i++, program->output_size++)
        if (program->output_size + 1 < sizeof program->output) program->output[program->output_size] = bytes[i];
}

void test_program_open(TestProgram *program, QzSettings settings) {
    *program = (TestProgram){
        .module = {.state = &program->state, .roots = program->globals, .roots_size = sizeof program->globals},
    };
    settings.output = capture;
    settings.output_data = program;
    program->run = qz_run_new(&settings);
    assert_non_null(program->run);
    assert_true(qz_run_add_module(program->run, &program->module));
}

void run_in_program(void (*body)(void *unused)) {
    // A failed assertion jumps out of the run, which must then stay sound for the collector.
    TestProgram *program = malloc(sizeof *program);
    assert_non_null(program);
    test_program_open(program, (QzSettings){0});
    random_state = 0;
    if (qz_run_call(program->run, body, NULL) != QZ_RETURNED) fail_msg("%s", qz_run_error(program->run)->text);
    qz_run_free(program->run);
    free(program);
}

void assert_run_fails(void (*body)(void *data), void *data, const char *text) {
    assert_int_equal(qz_run_call(qz_thread.run, body, data), QZ_FAILED);
    assert_string_equal(qz_run_error(qz_thread.run)->text, text);
}

void collect_all(void) {
    qz_heap_collect(&qz_thread.run->heap, QZ_COLLECT_ALL, 0);
}

QzView string_of(const char *text) {
    return qz_string_from_c(text);
}

void assert_view_equal(QzView string, const char *expected) {
    assert_non_null(string.buffer);
    assert_string_equal(qz_string_to_c(string), expected);
    assert_int_equal(string.count, strlen(expected));
}

void assert_prints_as(const void *value, const QzType *type, const char *expected) {
    assert_view_equal(qz_str(value, type), expected);
}

// SplitMix64.
uint64_t random_bits(void) {
    uint64_t bits = random_state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

uint32_t random_below(size_t bound) {
    return (uint32_t)(random_bits() % bound);
}
