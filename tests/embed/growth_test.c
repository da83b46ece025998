// Freeing a script frees all of it: rounds of compile, call and free do not grow the process.
#include "fixture.h"

#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

enum { ROUNDS = 2000, WARM_UP_ROUNDS = 200, UNMEASURED_ROUNDS = 40 };

// Each `f` allocates and gives 2 * n, and fails for 0.
static const Sample samples[] = {
    {"a.quetzal", "edition 2; var kept = [0]; proc f(n int) int { kept = repeat(n, 20000); return 2 * n * n / n; }"},
    {"a.quoi", "fun f(int n) -> int { return @div @mul 2 @mul n n n. }"},
    {"a.ql", "let f = fn(n) { [2 * n * n / n][0] };"},
};

static void run_rounds(int count) {
    for (int round = 0; round < count; round++) {
        const Sample *sample = &samples[(size_t)round % COUNT(samples)];
        QzScript *script = qz_script_new(&(QzOptions){.unoptimised = round % 10, .debug_info = round % 7 == 0});
        assert_int_equal(qz_script_compile(script, sample->name, "?"), QZ_COMPILE_ERROR);
        assert_ok(script, qz_script_compile(script, sample->name, sample->source));
        assert_int_equal(call_int(script, "f", VALUES(qz_int(round + 1))), 2 * (round + 1));
        assert_int_equal(try_call(script, "f", VALUES(qz_int(0))), QZ_RUNTIME_ERROR);
        assert_contains(qz_script_report(script), sample->name);
        qz_script_free(script);
    }
}

typedef struct {
    size_t mapped, allocated;
} Footprint;

static Footprint measure(void) {
    char line[128];
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(fgets(line, sizeof line, file));
    assert_int_equal(fclose(file), 0);
    struct mallinfo2 heap = mallinfo2();
    return (Footprint){strtoul(line, NULL, 10) * (size_t)getpagesize(), heap.uordblks + heap.hblkhd};
}

static void rounds_do_not_grow_the_process(void **state) {
    (void)state;
    // A sanitizer holds freed memory back, and looks for leaks by itself. An emulator's memory counts as ours.
    if (getenv("QZLLVM_SANITIZED") || getenv("QZLLVM_EMULATOR")) {
        run_rounds(UNMEASURED_ROUNDS);
        return;
    }
    run_rounds(WARM_UP_ROUNDS);
    Footprint before = measure();
    run_rounds(ROUNDS);
    Footprint after = measure();

    // The margins are well under one page, and one small block, a round.
    assert_in_range(after.mapped, 0, before.mapped + ROUNDS * 2048);
    assert_in_range(after.allocated, 0, before.allocated + ROUNDS * 32);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(rounds_do_not_grow_the_process)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
