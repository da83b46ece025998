#include "runtime_fixture.h"

#include "runtime/context.h"

#include <pthread.h>
#include <stddef.h>

static void assert_error_code(const TestProgram *program, const char *code) {
    assert_string_equal(qz_run_error(program->run)->code, code);
    assert_int_equal(qz_run_status(program->run), QZ_STATUS_RUNTIME_ERROR);
}

static void print_text(void *text) {
    qz_print_string(string_of(text));
}

static void print_and_exit(void *text) {
    print_text(text);
    qz_exit(259);
}

// A site with its strings, as generated code has them.
typedef struct {
    QzSite site;
    char file[16], function[8];
} Place;

static const Place place = {{offsetof(Place, file), offsetof(Place, function), 3, 7, false}, "a\"\033.ql", "area"};

static void print_and_panic(void *text) {
    print_text(text);
    qz_panic(qz_string_new("x\0\033[m\xff\nñ", 9), &place.site);
}

static void a_run_outlives_exits_and_errors(void **state) {
    (void)state;
    for (size_t stack_size = 0; stack_size <= 1 << 20; stack_size += 1 << 20) {
        TestProgram program;
        test_program_open(&program, (QzSettings){.stack_size = stack_size});
        assert_int_equal(qz_run_call(program.run, print_and_exit, "a"), QZ_EXITED);
        assert_int_equal(qz_run_status(program.run), 3);
        assert_int_equal(qz_run_call(program.run, print_and_panic, "b"), QZ_FAILED);
        assert_error_code(&program, "E0713");
        assert_int_equal(qz_run_call(program.run, print_text, "c"), QZ_RETURNED);
        assert_int_equal(qz_run_status(program.run), 0);
        assert_string_equal(program.output, "abc");
        qz_run_free(program.run);
    }
}

static void assert_panic_shows_as(QzSettings settings, const char *expected) {
    TestProgram program;
    test_program_open(&program, settings);
    qz_run_call(program.run, print_and_panic, "");
    char shown[512] = "";
    FILE *stream = fmemopen(shown, sizeof shown, "w");
    qz_run_show_error(program.run, stream);
    assert_int_equal(fclose(stream), 0);
    assert_string_equal(shown, expected);
    qz_run_free(program.run);
}

static void errors_show_with_no_raw_controls(void **state) {
    (void)state;
    assert_panic_shows_as((QzSettings){.spanish = true},
                          "a\"\\x1b.ql:3:7: runtime error[E0713]: pánico: x\\x00\\x1b[m\\xff\nñ\n"
                          "    en area (a\"\\x1b.ql:3)\n");
    assert_panic_shows_as((QzSettings){.json_errors = true},
                          "{\"severity\":\"runtime error\",\"code\":\"E0713\","
                          "\"message\":\"panic: x\\\\x00\\\\x1b[m\\\\xff\\u000añ\",\"file\":\"a\\\"\\u001b.ql\","
                          "\"line\":3,\"column\":7,\"function\":\"area\",\"help\":null,\"notes\":[],\"calls\":[],"
                          "\"more_calls\":false}\n");
}

static void sizes_have_units(void **state) {
    (void)state;
    size_t size = 0;
    assert_true(qz_parse_size("64M", &size));
    assert_int_equal(size, 64 << 20);
    assert_true(qz_parse_size("2kiB", &size));
    assert_int_equal(size, 2048);
    static const char *const wrong[] = {"", "M", "0", "-1", "1.5G", "1X", " 1", "9999999999T"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) assert_false(qz_parse_size(wrong[i], &size));
}

// Hosts -------------------------------------------------------------------------------------------------------------

static void call_host(void *slot) {
    qz_call_host(0, slot, &place.site);
}

// Counts down through the script, and refuses at zero. Each level that hears of it counts up again.
static void reenter(QzRun *run, QzSlot *slots, void *data) {
    (void)data;
    if (slots->integer-- == 0) qz_run_fail("no more");
    if (qz_run_call(run, call_host, slots) != QZ_FAILED) return;
    slots->integer++;
    char text[64];
    (void)snprintf(text, sizeof text, "%s", qz_run_error(run)->text);
    qz_run_fail(text);
}

static void a_host_may_call_back_until_the_stack_is_full(void **state) {
    (void)state;
    QzHostCall host = {.call = reenter};
    TestProgram program;
    test_program_open(&program, (QzSettings){.hosts = &host, .host_count = 1, .stack_size = 1 << 20});
    QzSlot slot = {.integer = 5};
    assert_int_equal(qz_run_call(program.run, call_host, &slot), QZ_FAILED);
    assert_int_equal(slot.integer, 4);
    assert_string_equal(qz_run_error(program.run)->text, "no more");
    assert_int_equal(qz_run_error(program.run)->place.line, 3);
    slot.integer = INT64_MAX;
    assert_int_equal(qz_run_call(program.run, call_host, &slot), QZ_FAILED);
    assert_string_equal(qz_run_error(program.run)->text, "stack overflow: the calls nest too deeply");
    qz_run_free(program.run);
}

static void look_outside(void *allowed) {
    assert_int_equal(qz_env(string_of("QZ_TEST_VARIABLE")).buffer != NULL, *(bool *)allowed);
    assert_int_equal(qz_read_file(string_of("/dev/null")).buffer != NULL, *(bool *)allowed);
    assert_int_equal(qz_write_file(string_of("/dev/null"), string_of("x")), *(bool *)allowed);
}

static void files_and_the_environment_can_be_switched_off(void **state) {
    (void)state;
    setenv("QZ_TEST_VARIABLE", "1", true);
    for (int allowed = 0; allowed < 2; allowed++) {
        TestProgram program;
        test_program_open(&program, (QzSettings){.no_files = !allowed, .no_environment = !allowed});
        assert_int_equal(qz_run_call(program.run, look_outside, &(bool){allowed}), QZ_RETURNED);
        qz_run_free(program.run);
    }
}

// Memory ------------------------------------------------------------------------------------------------------------

typedef struct Link Link;
struct Link {
    Link *next;
    int64_t number;
};

// A chain that only a program's global keeps alive.
typedef struct {
    TestProgram program;
    int64_t length, to_add;
    bool sound;
} Chain;

static void lengthen(void *data) {
    Chain *chain = data;
    for (int64_t i = 0; i < chain->to_add; i++) {
        qz_string_from_c("garbage that is far larger than the link that is kept, and is soon overwritten");
        Link *link = qz_allocate(sizeof *link);
        *link = (Link){chain->program.globals[0], ++chain->length};
        chain->program.globals[0] = link;
    }
    int64_t expected = chain->length;
    for (const Link *link = chain->program.globals[0]; link && link->number == expected; link = link->next) expected--;
    chain->sound = expected == 0;
}

static void open_chain(Chain *chain, QzSettings settings, int64_t to_add) {
    *chain = (Chain){.to_add = to_add};
    test_program_open(&chain->program, settings);
}

static void the_cap_counts_only_what_a_run_itself_keeps(void **state) {
    (void)state;
    Chain large;
    Chain capped;
    open_chain(&large, (QzSettings){0}, 200000);
    open_chain(&capped, (QzSettings){.max_heap = 1 << 20}, 40000);
    assert_int_equal(qz_run_call(large.program.run, lengthen, &large), QZ_RETURNED);
    assert_int_equal(qz_run_call(capped.program.run, lengthen, &capped), QZ_RETURNED);
    assert_true(capped.sound);
    assert_int_equal(qz_run_call(capped.program.run, lengthen, &capped), QZ_FAILED);
    assert_error_code(&capped.program, "E0716");
    qz_run_free(capped.program.run);
    qz_run_free(large.program.run);
}

static void *lengthen_many_times(void *data) {
    Chain *chain = data;
    for (int i = 0; i < 40; i++)
        if (qz_run_call(chain->program.run, lengthen, chain) != QZ_RETURNED || !chain->sound) return NULL;
    return chain;
}

static void runs_go_on_at_once_and_move_between_threads(void **state) {
    (void)state;
    enum { THREADS = 4 };
    static Chain chains[THREADS];
    for (int i = 0; i < THREADS; i++) open_chain(&chains[i], (QzSettings){.stack_size = i % 2 ? 1 << 20 : 0}, 1000);
    for (int round = 0; round < 3; round++) {
        pthread_t threads[THREADS];
        for (int i = 0; i < THREADS; i++)
            assert_int_equal(pthread_create(&threads[i], NULL, lengthen_many_times, &chains[i]), 0);
        for (int i = 0; i < THREADS; i++) {
            void *result = NULL;
            pthread_join(threads[i], &result);
            assert_non_null(result);
        }
    }
    for (int i = 0; i < THREADS; i++) qz_run_free(chains[i].program.run);
}

static void collect_and_overwrite(void *unused) {
    (void)unused;
    collect_all();
    for (int i = 0; i < 500000; i++) string_of("overwritten");
}

static void enter_and_collect(void *run) {
    assert_int_equal(qz_run_call(run, collect_and_overwrite, NULL), QZ_RETURNED);
}

// Each run has its own heap, so it is the first one that must collect, when it is entered again from the second.
RUNTIME_TEST(values_on_a_stack_survive_a_call_on_another) {
    volatile QzView kept[100];
    for (int i = 0; i < 100; i++) kept[i] = qz_str_int(1000000000 + i);
    TestProgram other;
    test_program_open(&other, (QzSettings){.stack_size = 1 << 20});
    QzSnapshot *paused = qz_run_pause();
    qz_stack_snapshot(paused);
    assert_int_equal(qz_run_call(other.run, enter_and_collect, qz_thread.run), QZ_RETURNED);
    qz_run_resume(paused);
    qz_run_free(other.run);
    for (int i = 0; i < 100; i++) assert_true(qz_string_equal(kept[i], qz_str_int(1000000000 + i)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_go_on_at_once_and_move_between_threads),
        cmocka_unit_test(a_run_outlives_exits_and_errors),
        cmocka_unit_test(errors_show_with_no_raw_controls),
        cmocka_unit_test(sizes_have_units),
        cmocka_unit_test(a_host_may_call_back_until_the_stack_is_full),
        cmocka_unit_test(files_and_the_environment_can_be_switched_off),
        cmocka_unit_test(the_cap_counts_only_what_a_run_itself_keeps),
        cmocka_unit_test(values_on_a_stack_survive_a_call_on_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
