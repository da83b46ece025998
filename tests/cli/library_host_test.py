"""What a C program may do with a built library: block signals, use coroutines and threads, or make a plug-in."""

import unittest

from harness.with_c import WithCTest

# `hold` has objects that only its own frame refers to while it is in C, and makes garbage either side of that.
LIBRARY = """edition 2;
extern proc visit(n int);
var junk [string] = [];
export proc churn(rounds int) int {
    for i in 0..rounds { junk = ["junk \\(i)", "more \\(i)"]; }
    return len(junk);
}
export proc hold(n int) int {
    var words [string] = [];
    for i in 0..3 {
        push(words, "\\(n)0\\(i)");
        visit(n);
        churn(20000);
    }
    var total = 0;
    for word in words { total += parse_int(word) ?? 0; }
    return total;
}
export proc item(index int) int { return [1, 2][index]; }
"""

START = r"""#include "heap.h"
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>
"""

# The argument lists the coroutines in the order that they are resumed. `m` is a call from the main stack, `t` one from
# another thread, and `!` one that fails.
COROUTINES = START + r"""static ucontext_t scheduler, contexts[4];
void visit(int64_t n) { swapcontext(&contexts[n], &scheduler); }
static void body(int n) { printf("%d\n", (int)hold(n)); }
static void *other_thread(void *unused) { churn(20000); return unused; }
int main(int argc, char **argv) {
    for (int n = 1; n < 4; n++) {
        getcontext(&contexts[n]);
        contexts[n].uc_stack = (stack_t){.ss_sp = malloc(1 << 16), .ss_size = 1 << 16};
        contexts[n].uc_link = &scheduler;
        makecontext(&contexts[n], (void (*)(void))body, 1, n);
    }
    for (char *step = argv[argc - 1]; *step; step++) {
        pthread_t thread;
        if (*step == 'm') churn(20000);
        else if (*step == '!') item(2);
        else if (*step == 't') pthread_create(&thread, 0, other_thread, 0), pthread_join(thread, 0);
        else swapcontext(&scheduler, &contexts[*step - '0']);
    }
}
"""

SMALL_THREADS = START + r"""void visit(int64_t n) { if (n > 1 && hold(n - 1) != 303) abort(); }
static void *work(void *unused) { return hold(2) == 603 ? unused : "wrong"; }
int main(void) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, 0);
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 32 << 10);
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], i % 2 ? &small : 0, work, 0);
    for (int i = 0; i < 4; i++) {
        void *problem;
        pthread_join(threads[i], &problem);
        puts(problem ? problem : "right");
    }
}
"""

# Each plug-in has a runtime of its own.
LOADER = r"""#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
static int64_t (*holds[2])(int64_t);
void visit(int64_t n) { if (n == 1) printf("%d ", (int)holds[1](2)); }
int main(void) {
    for (int i = 0; i < 2; i++) holds[i] = dlsym(dlopen(i ? "./two.so" : "./one.so", RTLD_NOW), "hold");
    printf("%d\n", (int)holds[0](1));
}
"""


class Hosts(WithCTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("heap.quetzal", LIBRARY)
        self.assert_prints(self.qzllvm("build", "--emit=lib", "heap.quetzal"))

    def link(self, source: str, *flags: str) -> None:
        self.compile_c("host", source, "-pthread", *flags)

    def test_coroutines_yield_in_c_and_go_on_in_any_order(self) -> None:
        self.link(COROUTINES, "libheap.a", "-lm")
        for order, output in [("1222211m1", "603\n303\n"), ("12m12m12m12mt", "303\n603\n"),
                              ("123321m213m231tm", "603\n903\n303\n")]:
            for stress in "01":
                with self.subTest(order, stress=stress):
                    self.assert_prints(self.call("./host", order, env={"QZ_GC_STRESS": stress}), output)

    def test_an_error_during_or_after_the_calls_of_coroutines(self) -> None:
        self.link(COROUTINES, "libheap.a", "-lm")
        for order in "12!", "12121212!":
            with self.subTest(order):
                done = self.call("./host", order)
                self.assertEqual(done.returncode, 70)
                self.assertIn("index 2 is out of range", done.stderr)

    def test_small_threads_with_every_signal_blocked(self) -> None:
        self.link(SMALL_THREADS, "libheap.a", "-lm")
        self.assert_prints(self.call("./host"), "right\n" * 4)

    def test_two_shared_objects_call_each_other(self) -> None:
        for name in "one.so", "two.so":
            self.assert_prints(self.call("cc", "-shared", "-Wl,-u,hold", "libheap.a", "-lm", "-o", name))
        self.link(LOADER, "-rdynamic", "-ldl")
        self.assert_prints(self.call("./host"), "603 603 603 303\n")


if __name__ == "__main__":
    unittest.main()
