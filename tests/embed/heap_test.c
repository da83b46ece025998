// Each script has a heap of its own, whatever its host does with coroutines, threads and signals.
#include "fixture.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <ucontext.h>

// `hold` has objects that only its own frame refers to while it is in the host, and makes garbage either side of that.
#define HOLDER(declarations, visit)                                             \
    "edition 2;" declarations "var junk [string] = [];"                         \
    "proc churn() { for i in 0..20000 { junk = [\"a \\(i)\", \"b \\(i)\"]; } }" \
    "proc hold(n int) int {"                                                    \
    "    var words [string] = [];"                                              \
    "    for i in 0..3 { push(words, \"\\(n)0\\(i)\"); " visit "; churn(); }"   \
    "    var total = 0;"                                                        \
    "    for word in words { total += parse_int(word) ?? 0; }"                  \
    "    return total;"                                                         \
    "}"

static int64_t total_for(int64_t n) {
    return (300 * n) + 3;
}

static QzScript *compile_holder(const char *source, QzHostFunction *visit, void *data, size_t stack_size) {
    QzScript *script = qz_script_new(&(QzOptions){.stack_size = stack_size});
    assert_ok(script, qz_script_offer(script, "visit", "void(int)", visit, data));
    assert_ok(script, qz_script_compile(script, "holder.quetzal", source));
    return script;
}

// Coroutines --------------------------------------------------------------------------------------------------------

enum { COROUTINES = 3, COROUTINE_STACK = 128 << 10 };

static ucontext_t scheduler;
static struct {
    ucontext_t context;
    QzScript *script;
    int64_t total;
} coroutines[COROUTINES + 1];

static QzStatus yield(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)script, (void)result, (void)data;
    swapcontext(&coroutines[arguments[0].integer].context, &scheduler);
    return QZ_OK;
}

static QzStatus give_address(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    (void)script, (void)data;
    int64_t n = arguments[0].integer;
    *result = qz_int((int64_t)(n ? &coroutines[n].context : &scheduler));
    return QZ_OK;
}

static void run_coroutine(int n) {
    coroutines[n].total = call_int(coroutines[n].script, "hold", VALUES(qz_int(n)));
}

static void start_coroutine(int n, QzScript *script, void (*body)(int n)) {
    static char stacks[COROUTINES][COROUTINE_STACK];
    coroutines[n].script = script;
    coroutines[n].total = 0;
    getcontext(&coroutines[n].context);
    coroutines[n].context.uc_stack = (stack_t){.ss_sp = stacks[n - 1], .ss_size = COROUTINE_STACK};
    coroutines[n].context.uc_link = &scheduler;
    makecontext(&coroutines[n].context, (void (*)(void))body, 1, n);
}

// `order` lists the coroutines as they are resumed. A 0 is a call from the main stack. The second has its own script.
static void take_turns(QzScript *shared, QzScript *other, const char *order) {
    for (int n = 1; n <= COROUTINES; n++) start_coroutine(n, n == 2 ? other : shared, run_coroutine);
    for (; *order; order++) {
        if (*order == '0')
            assert_int_equal(try_call(shared, "churn", NO_VALUES), QZ_OK);
        else
            swapcontext(&scheduler, &coroutines[*order - '0'].context);
    }
    for (int n = 1; n <= COROUTINES; n++) assert_int_equal(coroutines[n].total, total_for(n));
}

static void take_turns_in_every_way(QzScript *shared, QzScript *other) {
    static const char *const orders[] = {"123333222111", "1230123012301230", "123321021302310", "131113232322"};
    for (size_t i = 0; i < COUNT(orders); i++) {
        take_turns(shared, other, orders[i]);
        take_turns(shared, shared, orders[i]);
    }
    qz_script_free(shared);
    qz_script_free(other);
}

static void coroutines_yield_in_a_host_s_function(void **state) {
    (void)state;
    const char *source = HOLDER("", "visit(n)");
    take_turns_in_every_way(compile_holder(source, yield, NULL, 0), compile_holder(source, yield, NULL, 0));
}

static void coroutines_yield_in_c(void **state) {
    (void)state;
    const char *source = HOLDER("extern proc swapcontext(from int, to int);", "swapcontext(context(n), context(0))");
    QzScript *scripts[2];
    for (size_t i = 0; i < COUNT(scripts); i++)
        scripts[i] = compile_offering("context", "int(int)", give_address, NULL, (Sample){"holder.quetzal", source});
    take_turns_in_every_way(scripts[0], scripts[1]);
}

static QzStatus yield_and_refuse(QzScript *script, const QzVariant *arguments, QzVariant *result, void *data) {
    yield(script, arguments, result, data);
    return qz_script_raise(script, "refused");
}

static void note_line_of_error(int n) {
    QzScript *script = coroutines[n].script;
    assert_fails(script, try_call(script, "hold", VALUES(qz_int(n))), QZ_RUNTIME_ERROR, "refused");
    coroutines[n].total = qz_script_error(script)->line;
}

static void an_error_after_a_yield_has_the_place_of_its_own_call(void **state) {
    (void)state;
    const char *source = "edition 2; proc hold(n int) { if n == 1 { visit(1); }\n visit(2); }";
    QzScript *script = compile_holder(source, yield_and_refuse, NULL, 0);
    for (int n = 1; n <= 2; n++) start_coroutine(n, script, note_line_of_error);
    for (int turn = 0; turn < 4; turn++) swapcontext(&scheduler, &coroutines[1 + (turn % 2)].context);
    for (int n = 1; n <= 2; n++) assert_int_equal(coroutines[n].total, n);
    qz_script_free(script);
}

static void yield_on_output(const char *bytes, size_t size, void *data) {
    (void)size, (void)data;
    swapcontext(&coroutines[bytes[0] - '0'].context, &scheduler);
}

// A script is busy while its output is being taken, so each coroutine has its own.
static void coroutines_yield_while_taking_output(void **state) {
    (void)state;
    for (int n = 1; n <= 2; n++)
        start_coroutine(n, compile_with(&(QzOptions){.output = yield_on_output}, "a.quetzal", HOLDER("", "println(n)")),
                        run_coroutine);
    for (int turn = 0; turn < 8; turn++) swapcontext(&scheduler, &coroutines[1 + (turn % 2)].context);
    for (int n = 1; n <= 2; n++) {
        assert_int_equal(coroutines[n].total, total_for(n));
        qz_script_free(coroutines[n].script);
    }
}

// Calls within calls, and threads -----------------------------------------------------------------------------------

static QzStatus hold_in_other(QzScript *script, const QzVariant *arguments, QzVariant *result, void *other) {
    (void)result;
    int64_t n = arguments[0].integer - 1;
    bool is_right = !n || call_int(*(QzScript **)other, "hold", VALUES(qz_int(n))) == total_for(n);
    return is_right ? QZ_OK : qz_script_raise(script, "wrong total");
}

static void two_scripts_call_each_other_on_any_stacks(void **state) {
    (void)state;
    for (size_t own_stacks = 0; own_stacks <= 2; own_stacks++) {
        QzScript *scripts[2];
        for (size_t i = 0; i < 2; i++)
            scripts[i] = compile_holder(HOLDER("", "visit(n)"), hold_in_other, (void *)&scripts[1 - i],
                                        i < own_stacks ? 1 << 20 : 0);
        assert_int_equal(call_int(scripts[0], "hold", VALUES(qz_int(4))), total_for(4));
        for (size_t i = 0; i < 2; i++) qz_script_free(scripts[i]);
    }
}

static QzStatus meet(QzScript *script, const QzVariant *arguments, QzVariant *result, void *barrier) {
    (void)script, (void)arguments, (void)result;
    pthread_barrier_wait(barrier);
    return QZ_OK;
}

// Gives the script if all is well.
static void *hold_with_signals_blocked(void *script) {
    sigset_t mask;
    sigfillset(&mask);
    pthread_sigmask(SIG_BLOCK, &mask, NULL);
    sigset_t before = {0};
    sigset_t after = {0};
    pthread_sigmask(SIG_BLOCK, NULL, &before);
    QzVariant total;
    QzStatus status = qz_script_call(script, "hold", VALUES(qz_int(7)), &total, 1);
    pthread_sigmask(SIG_BLOCK, NULL, &after);
    for (int signal = 1; signal <= SIGRTMAX; signal++)
        if (sigismember(&before, signal) != sigismember(&after, signal)) return NULL;
    return status == QZ_OK && total.integer == total_for(7) ? script : NULL;
}

// They meet inside their calls, so each collects while the others are in theirs.
static void threads_that_block_every_signal_collect_side_by_side(void **state) {
    (void)state;
    enum { THREADS = 3 };
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, THREADS);
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        QzScript *script = compile_holder(HOLDER("", "visit(n)"), meet, &barrier, 0);
        assert_int_equal(pthread_create(&threads[i], NULL, hold_with_signals_blocked, script), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        void *script = NULL;
        pthread_join(threads[i], &script);
        assert_non_null(script);
        qz_script_free(script);
    }
    pthread_barrier_destroy(&barrier);
}

static void many_live_scripts_each_keep_their_objects_under_their_own_cap(void **state) {
    (void)state;
    enum { SCRIPTS = 40 };
    const char *source = "edition 2; var kept [string] = []; var junk = \"\";"
                         "proc keep(n int) int {"
                         "    push(kept, \"\\(n)0\");"
                         "    for i in 0..20000 { junk = \"junk \\(i)\"; }"
                         "    return parse_int(kept[0]) ?? -1;"
                         "}";
    QzScript *scripts[SCRIPTS];
    for (int64_t i = 0; i < SCRIPTS; i++) {
        scripts[i] = compile_with(&(QzOptions){.unoptimised = true, .max_heap = 64 << 10}, "keeper.quetzal", source);
        call(scripts[i], "keep", VALUES(qz_int(i)));
    }
    for (int64_t i = 0; i < SCRIPTS; i++) {
        assert_int_equal(call_int(scripts[i], "keep", VALUES(qz_int(-1))), 10 * i);
        qz_script_free(scripts[i]);
    }
}

int main(void) {
    const struct CMUnitTest with_coroutines[] = {
        cmocka_unit_test(coroutines_yield_in_a_host_s_function),
        cmocka_unit_test(coroutines_yield_in_c),
        cmocka_unit_test(an_error_after_a_yield_has_the_place_of_its_own_call),
        cmocka_unit_test(coroutines_yield_while_taking_output),
    };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_scripts_call_each_other_on_any_stacks),
        cmocka_unit_test(threads_that_block_every_signal_collect_side_by_side),
        cmocka_unit_test(many_live_scripts_each_keep_their_objects_under_their_own_cap),
    };
    // AddressSanitizer loses track of the stack at a `swapcontext`.
    int failures = getenv("QZLLVM_SANITIZED") ? 0 : cmocka_run_group_tests(with_coroutines, NULL, NULL);
    return failures + cmocka_run_group_tests(tests, NULL, NULL);
}
