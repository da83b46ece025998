"""What `build` and `dump` write, and where they refuse to."""

import os
import signal
import unittest
from pathlib import Path

from harness.command import RUNTIME_ARCHIVE, CommandTest

PROGRAM = """edition 2;
proc triple(amount int) int { let tripled = amount * 3; return tripled; }
proc main() { println(triple(14)); }
"""

LIBRARY = """edition 2;
import "lib/unit.quetzal";
var calls = 0;
export proc area(long float, double float) float { calls += 1; return long * double; }
export proc label(name string?, count int) string { calls += 1; return "\\(name ?? "it"): \\(count) \\(unit())"; }
export proc was_called() bool { return calls == 2; }
export proc pick(index int) int { return [10, 20][index]; }
"""

CALLER = r"""#include "shapes.h"
#include <stdio.h>
int main(void) {
    printf("%g\n", area(1.5, 4));
    printf("%s\n", label(NULL, 3));
    printf("%d\n", was_called());
    return (int)pick(2);
}
"""


class Stages(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("src/prog.quetzal", PROGRAM)

    def test_each_kind_has_its_name_and_its_form(self) -> None:
        for kind, name, mark in (("exe", "prog", b"\x7fELF"), ("obj", "prog.o", b"\x7fELF"),
                                 ("asm", "prog.s", b".text"), ("ll", "prog.ll", b"define "),
                                 ("bc", "prog.bc", b"BC\xc0\xde"), ("core", "prog.core", b"main")):
            self.assert_prints(self.qzllvm("build", "src/prog.quetzal", f"--emit={kind}"))
            self.assertIn(mark, (self.folder / name).read_bytes())
        self.assertEqual(len(self.files()), 8)
        self.assert_prints(self.call("./prog"), "42\n")

        for name in ("prog.o", "prog.s"):
            self.assert_prints(self.call("cc", name, RUNTIME_ARCHIVE, "-lm", "-o", "by-hand"))
            self.assert_prints(self.call("./by-hand"), "42\n")

    def test_dump_is_readable_and_valid(self) -> None:
        plain, optimised = (self.qzllvm("dump", level, "src/prog.quetzal").stdout for level in ("-O0", "-O2"))
        for name in ("triple", "%amount", "%tripled"):
            self.assertIn(name, plain)
        self.assertIn("i64 42", optimised)
        for text in (plain, optimised):
            self.assert_prints(self.call(Path(os.environ["LLVM_TOOLS"]) / "llvm-as", "-o", "/dev/null", input=text))
        self.assertEqual(self.qzllvm("build", "--emit=ll", "-o", "-", "src/prog.quetzal").stdout, optimised)
        self.assert_prints(self.qzllvm("dump", "src/prog.quetzal", env={"TMPDIR": "/nowhere"}), optimised)
        self.assertEqual(self.files(), ["src", "src/prog.quetzal"])

    def test_an_executable_can_go_to_standard_output(self) -> None:
        scratch = {"TMPDIR": str(self.folder)}
        with (self.folder / "piped").open("wb") as file:
            done = self.qzllvm("build", "src/prog.quetzal", "-o", "-", stdout=file, env=scratch)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        (self.folder / "piped").chmod(0o755)
        self.assert_prints(self.call("./piped"), "42\n")
        self.assertEqual(self.files(), ["piped", "src", "src/prog.quetzal"])

    def test_the_processor_is_portable_unless_asked(self) -> None:
        self.write("sum.quetzal", "edition 2; export proc shift(a int, b int) float { return float(a << b); }")
        portable = self.qzllvm("dump", "--emit=asm", "sum.quetzal").stdout
        self.assertIn("shift", portable)
        self.assertNotIn("vcvtsi2sd", portable)
        if " avx " in Path("/proc/cpuinfo").read_text():
            self.assertIn("vcvtsi2sd", self.qzllvm("dump", "--emit=asm", "--cpu=native", "sum.quetzal").stdout)

    def test_odd_paths(self) -> None:
        name = "-it's a \"test\" $(x) @ñ"
        self.write(f"{name}.quetzal", PROGRAM)
        self.assert_prints(self.qzllvm("run", "--", f"{name}.quetzal"), "42\n")
        self.assert_prints(self.qzllvm("build", "--", f"{name}.quetzal"))
        self.assert_prints(self.call(f"./{name}"), "42\n")
        self.assert_prints(self.qzllvm("build", "-x", "quetzal", "-", "-o", "-out", input=PROGRAM))
        self.assert_prints(self.call("./-out"), "42\n")


class Outputs(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("prog.quetzal", PROGRAM)
        self.old = self.write("prog", "old")

    def assert_nothing_changed(self, *others: str) -> None:
        self.assertEqual(self.old.read_text(), "old")
        self.assertEqual(self.files(), sorted(["prog", "prog.quetzal", *others]))

    def test_a_source_is_never_overwritten(self) -> None:
        self.write("main.quetzal", 'edition 2; import "prog.quetzal"; proc main() { }')
        (self.folder / "soft").symlink_to("prog.quetzal")
        (self.folder / "hard").hardlink_to(self.folder / "prog.quetzal")
        for output in ("main.quetzal", "./prog.quetzal", "soft", "hard"):
            self.assert_refused(self.qzllvm("build", "--emit=ll", "main.quetzal", "-o", output), "overwrite")
        self.assert_refused(self.qzllvm("build", "--emit=ll", "prog.quetzal", "--depfile", "soft"), "overwrite")
        self.assert_refused(self.qzllvm("build", "-x", "quetzal", "soft"), "overwrite")
        self.assertEqual((self.folder / "prog.quetzal").read_text(), PROGRAM)
        self.assert_nothing_changed("main.quetzal", "soft", "hard")

    def test_places_that_cannot_be_written(self) -> None:
        for output in ("missing/prog", "missing/", ".", "prog/inside", "/proc/prog", "/dev/full"):
            self.assert_refused(self.qzllvm("build", "--emit=obj", "prog.quetzal", "-o", output), f"`{output}`")
        self.assert_refused(self.qzllvm("build", "prog.quetzal", "--depfile", "missing/deps"), "missing/deps")
        self.assert_refused(self.qzllvm("build", "prog.quetzal", "--depfile", "./prog"), "two outputs")
        self.assert_nothing_changed()

    def test_links_are_followed_and_devices_stay_devices(self) -> None:
        (self.folder / "link").symlink_to("prog")
        self.assert_prints(self.qzllvm("dump", "prog.quetzal", "-o", "link"))
        self.assertIn("define ", self.old.read_text())
        self.assertIn("define ", self.qzllvm("dump", "prog.quetzal", "-o", "/dev/stdout").stdout)
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.assert_prints(self.qzllvm("dump", "prog.quetzal", "-o", "pipe"))
        self.assertIn(b"define ", os.read(reader, 1 << 16))

    def test_a_compile_error_leaves_the_old_output(self) -> None:
        self.write("prog.quetzal", "proc")
        self.assertEqual(self.qzllvm("build", "prog.quetzal").returncode, 1)
        self.assert_nothing_changed()

    def test_a_missing_or_failing_c_compiler(self) -> None:
        self.assert_refused(self.qzllvm("build", "prog.quetzal", env={"PATH": "/nowhere", "CC": ""}), "`cc`", "CC")
        self.write("my cc", '#!/bin/sh\necho half > "$2"; echo "its reason" >&2; exit 1').chmod(0o755)
        self.assert_refused(self.qzllvm("build", "prog.quetzal", env={"CC": "./my cc"}), "my cc", "its reason")
        self.assert_nothing_changed("my cc")

    def test_an_interrupted_link_leaves_nothing(self) -> None:
        for status in (1, 0):
            self.write("cc", f'#!/bin/sh\necho half > "$2"; kill -TERM $PPID; exit {status}').chmod(0o755)
            self.assertEqual(self.qzllvm("build", "prog.quetzal", env={"CC": "./cc"}).returncode, -signal.SIGTERM)
            self.assert_nothing_changed("cc")

    def test_signals_that_the_parent_ignores(self) -> None:
        def ignore() -> None:
            for number in (signal.SIGHUP, signal.SIGCHLD):
                signal.signal(number, signal.SIG_IGN)

        self.write("my-cc", '#!/bin/sh\nkill -HUP $PPID; exec cc "$@"').chmod(0o755)
        self.assert_prints(self.qzllvm("build", "prog.quetzal", env={"CC": "./my-cc"}, preexec_fn=ignore))
        self.assert_prints(self.call("./prog"), "42\n")

    def test_cc_may_hold_flags(self) -> None:
        self.assert_prints(self.qzllvm("build", "prog.quetzal", env={"CC": "cc -s '-Wl,-Map=the map'"}))
        self.assert_prints(self.call("./prog"), "42\n")
        self.assertIn("the map", self.files())


class Libraries(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("shapes.quetzal", LIBRARY)
        self.write("lib/unit.quetzal", 'edition 2; proc unit() string { return "cm"; }')

    def test_a_c_program_calls_a_built_library(self) -> None:
        self.write("caller.c", CALLER)
        self.assert_prints(self.qzllvm("build", "--emit=lib", "shapes.quetzal"))
        strict = ("-std=c99", "-Wall", "-Wextra", "-Wstrict-prototypes", "-pedantic")
        self.assert_prints(self.call("cc", *strict, "caller.c", "libshapes.a", "-lm"))
        done = self.call("./a.out")
        self.assertEqual((done.returncode, done.stdout), (70, "6\nit: 3 cm\n1\n"))
        self.assertIn("shapes.quetzal:7:", done.stderr)

    def test_a_c_program_links_the_object_file_with_the_runtime(self) -> None:
        self.write("size.quetzal", "edition 2; export proc size(text string) int { return len(text); }")
        self.write("caller.c", '#include "size.h"\nint main(void) { return size("año") == 3 ? (int)size(0) : 1; }')
        self.assert_prints(self.qzllvm("build", "--emit=obj", "--header", "size.h", "size.quetzal"))
        self.assert_prints(self.call("cc", "caller.c", "size.o", RUNTIME_ARCHIVE, "-lm"))
        done = self.call("./a.out")
        self.assertEqual(done.returncode, 70)
        self.assertIn("size.quetzal:1:29: runtime error[E0714]: C passed NULL for `text`", done.stderr)

    def test_the_header_follows_the_library_unless_it_is_named(self) -> None:
        self.assert_prints(self.qzllvm("build", "--emit=lib", "shapes.quetzal", "-o", "lib/libgeo.a"))
        self.assert_prints(self.qzllvm("build", "--emit=obj", "shapes.quetzal", "--header", "api.h"))
        for header in ("lib/geo.h", "api.h"):
            self.assertIn("bool was_called(void);", (self.folder / header).read_text())

    def test_only_an_executable_needs_a_main(self) -> None:
        self.assert_prints(self.qzllvm("check", "shapes.quetzal"))
        self.assertEqual(self.qzllvm("build", "shapes.quetzal").returncode, 1)
        self.assert_prints(self.qzllvm("check", "lib/unit.quetzal"))
        self.assert_refused(self.qzllvm("build", "--emit=lib", "lib/unit.quetzal"), "exports no procedure")

    def test_an_executable_s_exports_do_not_replace_the_c_library(self) -> None:
        self.write("clash.quetzal", """edition 2;
            export proc write(n int) int { return n + 1; }
            export proc calloc(n int) int { return 0; }
            proc main() { println([write(1), calloc(1)]); }""")
        self.assert_prints(self.qzllvm("build", "clash.quetzal"))
        self.assert_prints(self.call("./clash"), "[2, 0]\n")

    def test_make_reads_the_depfile(self) -> None:
        odd = self.write("lib/a $b #c.quetzal", "edition 2;")
        self.write("main.quetzal", 'edition 2; import "shapes.quetzal"; import "lib/a $b #c.quetzal"; proc main() { }')
        self.assert_prints(self.qzllvm("build", "--emit=obj", "main.quetzal", "--depfile", "main.d"))
        self.assertEqual((self.folder / "main.d").read_text().splitlines()[0],
                         r"main.o: main.quetzal shapes.quetzal lib/unit.quetzal lib/a\ $$b\ \#c.quetzal")
        self.write("Makefile", "main.o: ; @true\ninclude main.d\n")
        self.assertEqual(self.call("make", "-q").returncode, 0)
        odd.unlink()
        self.assertEqual(self.call("make", "-q").returncode, 1)


if __name__ == "__main__":
    unittest.main()
