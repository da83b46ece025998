// The host outlives whatever a script does, on any thread, and gets its memory back.
#include "fixture.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static const char unruly[] =
    "edition 2; struct Link { next Link?, text string } var kept = [\"kept\"];\n"
    "proc leave() { exit(3); }\n"
    "proc descend(n int) [int] { let below = descend(n + 1); push(below, n); return below; }\n"
    "proc depth(n int) [int] { if n == 0 { return [0]; } return [depth(n - 1)[0] + 1]; }\n"
    "proc hoard() { var all Link? = nil; while true { all = Link(next: all, text: \"x\"); } }\n"
    "proc churn(n int) string {\n"
    "    for i in 0..n { kept = [kept[0], str(repeat(i, 20))]; }\n"
    "    return kept[0] + str(n); }\n"
    "proc spin() { while true { } }\n";

static pthread_t start_thread(void *(*body)(void *), void *data, size_t stack_size) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_size) pthread_attr_setstacksize(&attributes, stack_size);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, &attributes, body, data), 0);
    pthread_attr_destroy(&attributes);
    return thread;
}

// cmocka's assertions are only for the main thread, so a thread gives NULL if all went well.
static void finish_thread(pthread_t thread) {
    void *problem = NULL;
    pthread_join(thread, &problem);
    if (problem) fail_msg("%s", (const char *)problem);
}

static void exit_overflow_and_a_full_heap_end_only_the_call(void **state) {
    (void)state;
    for (size_t stack_size = 0; stack_size <= 64 << 20; stack_size += 64 << 20) {
        QzOptions options = {.max_heap = 8 << 20, .stack_size = stack_size};
        QzScript *script = compile_with(&options, "unruly.quetzal", unruly);
        for (int round = 0; round < 2; round++) {
            assert_int_equal(try_call(script, "leave", NO_VALUES), QZ_EXIT);
            assert_int_equal(qz_script_exit_status(script), 3);
            assert_fails(script, try_call(script, "descend", VALUES(qz_int(0))), QZ_RUNTIME_ERROR, "stack");
            assert_null(qz_script_error(script)->help); // QZ_STACK means nothing to a host.
            assert_fails(script, try_call(script, "hoard", NO_VALUES), QZ_RUNTIME_ERROR, "heap");
            assert_text(call(script, "churn", VALUES(qz_int(100000))), QZ_STRING, "kept100000"); // Garbage is free.
        }
        if (stack_size) assert_text(call(script, "depth", VALUES(qz_int(500000))), QZ_OTHER, "[500000]");
        qz_script_free(script);
    }
}

// The optimiser would like to keep these globals in registers, and to drop the first value of `name`.
static const char half_done[] =
    "edition 2; struct Link { name string, next Link? }"
    "var rounds = 0; var text = \"x\"; var chain Link? = nil; let words = repeat(\"word\", 100);"
    "proc double() { while let word = pop(words) { text = text + text; } }"
    "proc words_left() int { return len(join(words, \"\")) / 4 - len(words); }"
    "proc rename() { let link = Link(name: \"first\", next: nil); chain = link; link.name = text + text; }"
    "proc name() string { if let link = chain { return link.name; } return \"none\"; }"
    "proc lengthen() { text = \"\"; while true { rounds += 1; chain = Link(name: \"\", next: chain); } }"
    "proc rounds_ahead() int { var ahead = rounds; while let link = chain { chain = link.next; ahead -= 1; }"
    "                          return ahead; }"
    "proc counted() bool { return rounds > 1000; }";

static void a_full_heap_keeps_what_the_call_had_done(void **state) {
    (void)state;
    QzScript *script = compile_with(&(QzOptions){.max_heap = 1 << 20}, "half_done.quetzal", half_done);
    assert_fails(script, try_call(script, "double", NO_VALUES), QZ_RUNTIME_ERROR, "heap");
    assert_int_equal(call_int(script, "words_left", NO_VALUES), 0);
    assert_fails(script, try_call(script, "rename", NO_VALUES), QZ_RUNTIME_ERROR, "heap");
    assert_text(call(script, "name", NO_VALUES), QZ_STRING, "first");
    assert_fails(script, try_call(script, "lengthen", NO_VALUES), QZ_RUNTIME_ERROR, "heap");
    assert_true(call(script, "counted", NO_VALUES).boolean);
    assert_int_equal(call_int(script, "rounds_ahead", NO_VALUES), 0); // The round that failed stands for "first".
    qz_script_free(script);
}

static void a_heap_that_fills_before_the_globals_have_values(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quoi", "datatype P {\nlist int items\n} P p. list int all. fun f(int n) -> int { return @listlen all. }"},
        {"b.quoi", "list int all. fun f(int n) -> int { @listpush all n. return @listlen all. }"},
        {"a.quetzal", "edition 2; var all = [1]; proc f(n int) { push(all, n); }"},
        {"a.ql", "let f = fn(n) { g(n) }; let all = [f]; let g = fn(n) { all[0](n) };"},
        {"a.bmg", "f = func(n) { g <- n }; g = func(n) { f <- n }"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzScript *script =
            compile_with(&(QzOptions){.max_heap = 1, .unoptimised = true}, samples[i].name, samples[i].source);
        assert_fails(script, qz_script_run(script), QZ_RUNTIME_ERROR, "heap");
        assert_fails(script, try_call(script, "f", VALUES(qz_int(1))), QZ_RUNTIME_ERROR, "is used before");
        qz_script_free(script);
    }
}

static void *overflow(void *script) {
    if (try_call(script, "churn", VALUES(qz_int(100000))) != QZ_OK) return "no room to collect";
    return try_call(script, "descend", VALUES(qz_int(0))) == QZ_RUNTIME_ERROR ? NULL : "no overflow";
}

static void a_small_thread_stack_overflows_safely(void **state) {
    (void)state;
    QzScript *script = compile("unruly.quetzal", unruly);
    for (size_t size = (size_t)sysconf(_SC_THREAD_STACK_MIN); size <= 256 << 10; size *= 4)
        finish_thread(start_thread(overflow, script, size));
    qz_script_free(script);
}

// Interrupts --------------------------------------------------------------------------------------------------------

// It waits until the script is busy, which also shows that a second thread is turned away.
static void *interrupt_when_busy(void *data) {
    QzScript *script = data;
    QzProcedure *spin = NULL;
    while (qz_script_find(script, "spin", &spin) != QZ_BUSY) usleep(1000);
    if (qz_script_free(script) != QZ_BUSY) return "a running script was freed";
    return qz_script_interrupt(script) == QZ_OK ? NULL : "cannot interrupt";
}

static void discard(const char *bytes, size_t size, void *data) {
    (void)bytes, (void)size, (void)data;
}

static void another_thread_interrupts(void **state) {
    (void)state;
    static const Sample samples[] = {
        {"a.quetzal", "edition 2; proc spin() { while true { } } proc one() int { for i in 0..3 { } return 1; }"},
        {"a.quoi", "fun spin() { loop true { } } fun one() -> int { return 1. }"},
        {"a.ql", "let spin = fn() { other() }; let other = fn() { spin() }; let one = fn() { 1 };"},
        {"a.bmg", "tree = func(n) { if n == 0 { return 0 }\ntree <- (n - 1)\ntree <- (n - 1)\nprint() }\n"
                  "spin = func() { tree <- 99 }\none = func() { 1 }\n"},
        // A small value of shared parts can take for ever to print or compare.
        {"a.ql", "let double = fn(n, x) { if n == 0 { x } else { double(n - 1, [x, x]) } };"
                 "let vast = double(99, 0); let spin = fn() { print(vast) }; let one = fn() { 1 };"},
        {"a.bmg", "double = func(n, x) { if n == 0 { return x }\n(double <- (n - 1, (x, x))) @ 1 }\n"
                  "vast = double <- (99, 0)\nspin = func() { vast == vast }\none = func() { 1 }\n"},
    };
    for (size_t i = 0; i < COUNT(samples); i++) {
        QzOptions options = {.interruptible = true, .output = discard};
        QzScript *script = compile_with(&options, samples[i].name, samples[i].source);
        assert_int_equal(call_int(script, "one", NO_VALUES), 1);
        pthread_t thread = start_thread(interrupt_when_busy, script, 0);
        QzStatus status = QZ_BUSY;
        while (status == QZ_BUSY) status = try_call(script, "spin", NO_VALUES);
        finish_thread(thread);
        assert_fails(script, status, QZ_RUNTIME_ERROR, "interrupted");
        assert_int_equal(call_int(script, "one", NO_VALUES), 1);

        assert_int_equal(qz_script_interrupt(script), QZ_OK);
        assert_fails(script, try_call(script, "spin", NO_VALUES), QZ_RUNTIME_ERROR, "interrupted");
        assert_int_equal(qz_script_interrupt(script), QZ_OK);
        qz_script_cancel_interrupt(script);
        assert_int_equal(call_int(script, "one", NO_VALUES), 1);
        qz_script_free(script);
    }
}

// Signals -----------------------------------------------------------------------------------------------------------

static QzScript *alarmed_script;
static char *volatile guarded_page;
static atomic_int signals_seen;

static void on_signal(int signal) {
    signals_seen++;
    if (signal == SIGALRM) qz_script_interrupt(alarmed_script);
    if (signal == SIGSEGV) mprotect(guarded_page, 1, PROT_READ);
}

static void the_host_s_signal_handlers_keep_working(void **state) {
    (void)state;
#ifdef __has_feature
#if __has_feature(thread_sanitizer)
    skip(); // It holds a signal back until the next call of the C library, which `spin` never makes.
#endif
#endif
    static const int signals[] = {SIGALRM, SIGSEGV, SIGPWR, SIGXCPU, SIGPIPE, SIGINT};
    for (size_t i = 0; i < COUNT(signals); i++)
        sigaction(signals[i], &(struct sigaction){.sa_handler = on_signal}, NULL);

    QzScript *script = alarmed_script = compile_with(&(QzOptions){.interruptible = true}, "unruly.quetzal", unruly);
    call(script, "churn", VALUES(qz_int(50000)));
    assert_int_equal(try_call(script, "descend", VALUES(qz_int(0))), QZ_RUNTIME_ERROR);
    ualarm(10000, 0);
    assert_fails(script, try_call(script, "spin", NO_VALUES), QZ_RUNTIME_ERROR, "interrupted");

    guarded_page = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(*(volatile char *)guarded_page, 0);
    for (size_t i = 2; i < COUNT(signals); i++) assert_int_equal(raise(signals[i]), 0);
    assert_int_equal(signals_seen, COUNT(signals));

    for (size_t i = 0; i < COUNT(signals); i++) sigaction(signals[i], &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    munmap(guarded_page, 1);
    qz_script_free(script);
}

static atomic_bool is_in_handler;

static void linger(int signal) {
    (void)signal;
    is_in_handler = true;
    nanosleep(&(struct timespec){.tv_nsec = 300000000}, NULL);
}

static void *handle_on_alternate_stack(void *script) {
    static char alternate[256 << 10];
    stack_t before;
    bool has_churned = try_call(script, "churn", VALUES(qz_int(1000))) == QZ_OK;
    sigaltstack(&(stack_t){.ss_sp = alternate, .ss_size = sizeof alternate}, &before);
    (void)raise(SIGUSR1);
    sigaltstack(&before, NULL);
    return has_churned ? NULL : "cannot churn";
}

static void a_collection_ignores_a_former_caller_that_is_in_a_handler(void **state) {
    (void)state;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = linger, .sa_flags = SA_ONSTACK}, NULL);
    QzScript *script = compile("unruly.quetzal", unruly);
    pthread_t thread = start_thread(handle_on_alternate_stack, script, 0);
    while (!is_in_handler) usleep(1000);
    assert_text(call(script, "churn", VALUES(qz_int(200000))), QZ_STRING, "kept200000");
    finish_thread(thread);
    qz_script_free(script);
}

// Threads -----------------------------------------------------------------------------------------------------------

static bool churns(QzScript *script) {
    QzVariant result;
    QzStatus status = QZ_BUSY;
    while ((status = qz_script_call(script, "churn", VALUES(qz_int(20000)), &result, 1)) == QZ_BUSY) usleep(100);
    return status == QZ_OK && result.string.size == strlen("kept20000");
}

static void *work(void *shared) {
    QzScript *own = qz_script_new(NULL);
    if (qz_script_compile(own, "unruly.quetzal", unruly) != QZ_OK) return "cannot compile";
    for (int round = 0; round < 5; round++) {
        if (!churns(own) || !churns(shared)) return "a wrong result";
    }
    qz_script_free(own);
    return NULL;
}

static void threads_come_and_go_with_scripts_of_their_own_and_a_shared_one(void **state) {
    (void)state;
    QzScript *shared = compile("unruly.quetzal", unruly);
    QzScript *idle = compile("unruly.quetzal", unruly);
    QzVariant *on_the_heap = malloc(sizeof(QzVariant)); // Where the collector does not look.
    assert_ok(idle, qz_script_call(idle, "churn", VALUES(qz_int(7)), on_the_heap, 1));

    for (int wave = 0; wave < 2; wave++) {
        pthread_t threads[3];
        for (size_t i = 0; i < COUNT(threads); i++) threads[i] = start_thread(work, shared, 0);
        for (size_t i = 0; i < COUNT(threads); i++) finish_thread(threads[i]);
    }
    assert_text(*on_the_heap, QZ_STRING, "kept7");
    assert_text(call(shared, "churn", VALUES(qz_int(1))), QZ_STRING, "kept1");
    assert_text(call(idle, "churn", VALUES(qz_int(2))), QZ_STRING, "kept2");
    free(on_the_heap);
    qz_script_free(idle);
    qz_script_free(shared);
}

enum { TURNS = 20000 };

static void *take_turns(void *script) {
    for (int turns = 0; turns < TURNS;) {
        QzStatus status = try_call(script, "count", NO_VALUES);
        if (status != QZ_OK && status != QZ_BUSY) return "a call failed";
        turns += status == QZ_OK;
    }
    return NULL;
}

static void two_threads_are_never_in_a_script_at_once(void **state) {
    (void)state;
    for (int round = 0; round < 5; round++) {
        QzScript *script = compile("a.quoi", "int calls = 0. fun count() -> int { @inc calls. return calls. }");
        pthread_t thread = start_thread(take_turns, script, 0);
        assert_null(take_turns(script));
        finish_thread(thread);
        assert_int_equal(call_int(script, "count", NO_VALUES), 2 * TURNS + 1);
        qz_script_free(script);
    }
}

// LLVM would take the first of two stores for dead, were it not told that growing a list may jump out between them.
static void stores_before_a_full_heap_are_kept(void **state) {
    (void)state;
    QzScript *script = compile_with(
        &(QzOptions){.max_heap = 4 << 20}, "jobs.quetzal",
        "edition 2; struct Job { id int } var jobs [Job] = []; var log [int] = []; var step = 0;\n"
        "proc fill(n int) { jobs = [Job(id: 1), Job(id: 2), Job(id: 3)]; jobs[0].id = 1; log = repeat(0, n); }\n"
        "proc work() { let l = log; step = 1; for i in 0..1000000 { push(l, 7); } step = 2; }\n"
        "proc drop_two() { let j = jobs; let l = log; if len(j) >= 2 { pop(j); push(l, 7); pop(j); } }\n"
        "proc state() int { var total = 100 * step; for job in jobs { total += job.id; } return total; }\n");
    assert_ok(script, try_call(script, "fill", VALUES(qz_int(400001))));
    assert_fails(script, try_call(script, "work", NO_VALUES), QZ_RUNTIME_ERROR, "out of memory");
    assert_int_equal(qz_script_error(script)->line, 3);
    assert_fails(script, try_call(script, "drop_two", NO_VALUES), QZ_RUNTIME_ERROR, "out of memory");
    assert_int_equal(call_int(script, "state", NO_VALUES), 103);
    qz_script_free(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stores_before_a_full_heap_are_kept),
        cmocka_unit_test(the_host_s_signal_handlers_keep_working),
        cmocka_unit_test(a_collection_ignores_a_former_caller_that_is_in_a_handler),
        cmocka_unit_test(exit_overflow_and_a_full_heap_end_only_the_call),
        cmocka_unit_test(a_full_heap_keeps_what_the_call_had_done),
        cmocka_unit_test(a_heap_that_fills_before_the_globals_have_values),
        cmocka_unit_test(a_small_thread_stack_overflows_safely),
        cmocka_unit_test(another_thread_interrupts),
        cmocka_unit_test(two_threads_are_never_in_a_script_at_once),
        cmocka_unit_test(threads_come_and_go_with_scripts_of_their_own_and_a_shared_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
