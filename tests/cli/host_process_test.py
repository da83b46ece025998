"""A host's locale and signals are its own: they change nothing in a script, and no script changes them."""

import unittest

from harness import ROOT
from harness.command import LIBRARIES, SANITIZED
from harness.with_c import WithCTest

TURKISH_HOST = r"""#include <locale.h>
#include <qzllvm.h>
static int run(const char *language, const char *name, const char *source) {
    QzScript *script = qz_script_new(&(QzOptions){.language = language});
    return qz_script_compile(script, name, source) != QZ_OK || qz_script_run(script) != QZ_OK;
}
int main(void) {
    if (!setlocale(LC_ALL, "tr_TR.UTF-8")) return 9;
    return run(0, "A.QUOI", "print 1.") || run("QUOI", "b", "print 2.") ||
           run(0, "c.Quetzal", "edition 2; proc main() { println([1.5, parse_float(\"2.25\") ?? 0.0]);"
                               "println(fixed(0.5, 2) + upper(\"i\") + lower(\"I\")); }");
}
"""

# The script calls `changes` as it runs, to count the signals that are no longer as the process got them.
WATCHER = r"""#include <signal.h>
static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGALRM, SIGXFSZ};
static struct sigaction before[6];
static sigset_t mask;
void remember(void) {
    for (int i = 0; i < 6; i++) sigaction(signals[i], 0, &before[i]);
    sigprocmask(SIG_BLOCK, 0, &mask);
}
long changes(void) {
    long count = 0;
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, 0, &blocked);
    for (int i = 0; i < 6; i++) {
        struct sigaction now;
        sigaction(signals[i], 0, &now);
        count += now.sa_handler != before[i].sa_handler;
        count += sigismember(&blocked, signals[i]) != sigismember(&mask, signals[i]);
    }
    return count;
}
"""

SCRIPT = 'edition 2; extern "watcher" proc changes() int; export proc look() { println("in"); println(changes()); }'

EMBEDDER = r"""#include <qzllvm.h>
void remember(void);
int main(void) {
    remember();
    QzScript *script = qz_script_new(0);
    return qz_script_compile_file(script, "look.quetzal") || qz_script_call(script, "look", 0, 0, 0, 0);
}
"""


@unittest.skipIf(SANITIZED, "a host that plain `cc` builds cannot load a sanitized library")
class Host(WithCTest):
    def embed(self, source: str, *flags: str) -> None:
        self.compile_c("host", source, f"-I{ROOT}/include", f"-L{LIBRARIES}", f"-Wl,-rpath,{LIBRARIES}", "-lqzllvm",
                       *flags)

    def test_a_turkish_locale(self) -> None:
        self.assert_prints(self.call("localedef", "-i", "tr_TR", "-f", "UTF-8", "./tr_TR.UTF-8"))
        self.embed(TURKISH_HOST)
        self.assert_prints(self.call("./host", env={"LOCPATH": str(self.folder)}), "1\n2\n[1.5, 2.25]\n0.50Ii\n")

    def test_signals_are_left_alone(self) -> None:
        self.environment["LD_LIBRARY_PATH"] = str(self.folder)
        self.write("look.quetzal", SCRIPT)
        self.compile_c("libwatcher.so", WATCHER)
        self.embed(EMBEDDER, "-L.", "-lwatcher")
        self.assert_prints(self.call("./host"), "in\n0\n")

        self.assert_prints(self.qzllvm("build", "--emit=lib", "look.quetzal"))
        self.compile_c("host", "void remember(void), look(void); int main(void) { remember(); look(); }",
                       "liblook.a", "-L.", "-lwatcher", "-lm")
        self.assert_prints(self.call("./host"), "in\n0\n")


if __name__ == "__main__":
    unittest.main()
