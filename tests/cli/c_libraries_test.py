"""A call of C means the same under `run`, from the cache and in an executable."""

import re
import unittest

from harness.command import LIBRARIES, QZLLVM, SANITIZED
from harness.with_c import WithCTest


class Libraries(WithCTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["LD_LIBRARY_PATH"] = str(self.folder)

    def library(self, file: str, source: str, *flags: str) -> None:
        self.compile_c(file, source, "-fno-builtin", "-L.", "-Wl,--no-as-needed", *flags)

    def assert_all_print(self, source: str, output: str) -> None:
        self.program(source)
        for level in ("-O0", "-O2", "-O2"):
            self.assert_prints(self.qzllvm("run", level, "prog.quetzal"), output)
        self.assert_prints(self.qzllvm("build", "prog.quetzal"))
        self.assert_prints(self.call("./prog"), output)

    def assert_all_refuse(self, source: str, *words: str) -> None:
        self.program(source + 'proc main() { println("started"); }')
        for command in ("run", "run", "build"):
            self.assert_refused(self.qzllvm(command, "prog.quetzal"), *words)

    def two_versions(self) -> str:
        for number, name in enumerate(("one", "two"), 1):
            self.library(f"lib{name}.so", f"long version(void) {{ return {number}; }}"
                                          f"long inner_{name}(void) {{ return version(); }}")
        self.program('extern "two" proc version() int; proc second() int { return version(); }', "hidden")
        self.program('import "hidden.quetzal"; proc other() int { return second(); }', "between")
        return 'import "between.quetzal"; extern "one" proc version() int;'

    def test_the_c_and_maths_libraries(self) -> None:
        self.assert_all_print("""extern proc labs(x int) int; extern proc cbrt(x float) float;
            extern "m" proc hypot(x float, y float) float; extern proc puts(s string) c_int;
            proc main() { let n = float(len(args())); println([float(labs(-2)), cbrt(n + 8.0), hypot(n + 3.0, 4.0)]);
                          puts("from C"); }""", "[2, 2, 5]\nfrom C\n")

    def test_a_library_that_has_only_its_versioned_name(self) -> None:
        self.library("libtwice.so.3", "long twice(long n) { return 2 * n; }", "-Wl,-soname,libtwice.so.3")
        self.assert_all_print('extern "twice" proc twice(n int) int; proc main() { println(twice(21)); }', "42\n")

    def test_what_is_missing_is_named_before_the_program_starts(self) -> None:
        for declaration, words in (('"no_such_library" proc f', ["`no_such_library`"]),
                                   ('"m" proc no_such_function', ["`m`", "`no_such_function`"]),
                                   ("proc no_such_function", ["`no_such_function`"]),
                                   ("proc qz_allocate", ["`qz_allocate`"])):
            self.assert_all_refuse(f"extern {declaration}();", *words)
        self.assertEqual(self.files(), ["prog.quetzal"])

    def test_a_variadic_function_gets_its_floats(self) -> None:
        self.library("libsum.so", """#include <stdarg.h>
            double sum(int n, ...) { va_list a; va_start(a, n); double s = 0; while (n--) s += va_arg(a, double);
                                     return s; }""")
        floats = ", ".join(f"x{i} float" for i in range(10))
        self.assert_all_print(f"""extern proc printf(format string, x float, n int, y float) c_int;
            extern "sum" proc sum(n c_int, {floats}) float;
            proc main() {{ println("start"); printf("%.2f %ld %.1f\\n", 2.5, 7, 0.5);
                           println(sum(10, {", ".join(f"{i}.5" for i in range(10))})); }}""", "start\n2.50 7 0.5\n50\n")

    def test_every_type_crosses_to_a_named_library(self) -> None:
        self.library("libmix.so", """static long total;
            void add(_Bool b, int i, long c, long d, long e, long f, const char *s, _Bool h) {
                total = b + i + c + d + e + f + *s + h; }
            _Bool is(long n) { return total == n; }""")
        self.assert_all_print("""extern "mix" proc add(b bool, i c_int, c int, d int, e int, f int, s string, h bool);
            extern "mix" proc is(n int) bool;
            proc main() { add(true, -2, 3, 4, 5, 6, "A", len(args()) == 0); println([is(83), is(0)]); }""",
                              "[true, false]\n")

    def test_a_symbol_comes_from_the_library_that_is_named(self) -> None:
        self.assert_all_print(self.two_versions() + """
            extern "one" proc inner_one() int; extern "two" proc inner_two() int;
            proc main() { println([version(), other(), inner_one(), inner_two()]); }""", "[1, 2, 1, 2]\n")

    def test_the_prompt_keeps_libraries_apart(self) -> None:
        self.two_versions()
        self.assert_prints(self.qzllvm("repl", input="""extern "one" proc version() int;
            proc first() int { return version(); }
            extern "two" proc version() int;
            [first(), version()]\n"""), "[1, 2]\n")

    def test_code_for_another_link_cannot_have_one_name_twice(self) -> None:
        self.program(self.two_versions() + "export proc both() int { return version() + other(); }")
        for kind in ("lib", "obj"):
            self.assert_refused(self.qzllvm("build", f"--emit={kind}", "prog.quetzal"), "`version`", "`one`", "`two`")
        self.program('extern "m" proc cbrt(x float) float;', "hidden")
        self.program('import "hidden.quetzal";', "between")
        self.program('import "between.quetzal"; extern proc cbrt(x float) float; export proc f() { cbrt(1.0); }')
        self.assert_prints(self.qzllvm("build", "--emit=lib", "prog.quetzal"))

    def test_a_library_replaces_nothing_of_ours(self) -> None:
        names = ("log", "pow", "write", "memcpy", "malloc", "strlen", "labs", "qz_print", "qz_main")
        self.library("libnotes.so", "".join(f"long {name}(void) {{ return 77; }}" for name in names))
        self.program('extern "notes" proc log() int; proc theirs() int { return log(); }', "hidden")
        self.program('import "hidden.quetzal"; proc other() int { return theirs(); }', "between")
        self.assert_all_print("""import "between.quetzal"; extern "notes" proc qz_print() int;
            extern proc labs(x int) int;
            proc main() { let one = float(len(args()) + 1);
                          println([other(), qz_print(), labs(-3)]); println([log(one), pow(one, 2.5)]); }""",
                              "[77, 77, 3]\n[0, 1]\n")

    @unittest.skipIf(SANITIZED, "the sanitizers' replacements must come first")
    def test_a_library_calls_its_own_functions(self) -> None:
        self.library("libnotes.so", "long log(long n) { return n + 1; } long note(void) { return log(41); }")
        self.assert_all_print('extern "notes" proc note() int; proc main() { println(note()); }', "42\n")

    def test_linker_scripts_and_dependencies(self) -> None:
        self.library("libbase.so", "long base(void) { return 1; }")
        self.library("libreal.so.6", "long base(void); long real(void) { return base() + 1; }", "-lbase")
        self.library("libextra.so.2", "long extra(void) { return 3; }")
        self.write("libextra.so", f'/* INPUT(libwrong.so) */\nGROUP ( "{self.folder}/libextra.so.2", libextra.a )\n')
        self.write("libscript.so", "OUTPUT_FORMAT(elf64)\nINPUT(libreal.so.6 AS_NEEDED(-lextra))\n")
        (self.folder / "libalias.so").symlink_to("libscript.so")
        self.assert_all_print("""extern "real" proc base() int; extern "alias" proc real() int;
            extern "script" proc extra() int; proc main() { println([base(), real(), extra()]); }""", "[1, 2, 3]\n")

    def test_a_library_may_use_another_without_saying_so(self) -> None:
        self.library("libbase.so", "long base(void) { return 8; }")
        self.library("libloose.so", "long base(void); double cbrt(double); long loose(void) { return cbrt(base()); }")
        self.assert_all_print("""extern "loose" proc loose() int; extern "base" proc base() int;
            proc main() { println([loose(), base()]); }""", "[2, 8]\n")

    def test_the_linker_s_folders_serve_build(self) -> None:
        (self.folder / "aside").mkdir()
        self.library("aside/libnotes.so", "double log(double x) { return 77; } long count(void) { return 1; }")
        self.program('extern "notes" proc count() int; proc main() { println(log(float(count()))); }')
        for env in ({"CC": "cc -Laside"}, {"CC": "cc -L aside"}, {"LIBRARY_PATH": "/nowhere:aside"}):
            self.assert_prints(self.qzllvm("build", "prog.quetzal", env=env))
            self.assert_prints(self.call(self.folder / "prog", cwd="/"), "0\n")

    def test_a_static_library_serves_build(self) -> None:
        self.archive("libstill.a", "long still(void) { return 5; }")
        self.program('extern "still" proc still() int; proc main() { println(still()); }')
        self.assert_prints(self.qzllvm("build", "prog.quetzal", env={"CC": "cc -L."}))
        self.assert_prints(self.call("./prog"), "5\n")

    def test_the_linker_joins_what_cannot_be_loaded_alone(self) -> None:
        self.archive("libstill.a", "long base(void); long still(void) { return base() + 1; }")
        self.write("libscript.so", "INPUT(libstill.a)")
        self.library("libbase.so", "long base(void) { return 1; } double log(double x) { return 77; }")
        self.library("libloose.so", "long still(void); long loose(void) { return still() + 1; }")
        self.library("libwide.so", """__attribute__((tls_model("initial-exec"))) __thread char room[1 << 16];
            long wide(void) { return room[9] += 4; }""")
        for archive in ("still", "script"):
            self.program(f"""extern "loose" proc loose() int; extern "{archive}" proc still() int;
                extern "base" proc base() int; extern "wide" proc wide() int;
                proc main() {{ println([base(), still(), loose(), wide()]); println(log(float(base()))); }}""")
            self.assert_prints(self.qzllvm("build", "prog.quetzal", env={"CC": "cc -L."}))
            self.assert_prints(self.call("./prog"), "[1, 2, 3, 4]\n0\n")
        self.program('extern "loose" proc loose() int; proc main() { loose(); }')
        self.assert_refused(self.qzllvm("build", "prog.quetzal", env={"CC": "cc -L."}), "undefined symbol: still")

    def test_a_library_that_will_not_load_shows_why(self) -> None:
        self.library("libgone.so", "")
        self.library("libneedy.so", "void f(void) { }", "-lgone")
        (self.folder / "libgone.so").unlink()
        self.library("libloose.so.1", "void nowhere(void); void f(void) { nowhere(); }")
        self.write("libjunk.so", "not a library, nor a script; " * 9)
        self.write("libcircle.so", "INPUT(-lcircle)")
        for name, reason in (("needy", "libgone.so: cannot open"), ("loose", "undefined symbol: nowhere"),
                             ("junk", "invalid ELF header"), ("circle", "libcircle.so")):
            self.assert_all_refuse(f'extern "{name}" proc f();', f"cannot load the library `{name}`", reason)

    def test_a_name_with_the_prefix_of_its_file_gets_advice(self) -> None:
        self.assert_all_refuse('extern "libz" proc f();', 'write `extern "z"`')

    def test_the_cache_and_an_executable_use_the_library_of_today(self) -> None:
        self.library("libv.so", "long v(void) { return 1; }")
        self.assert_all_print('extern "v" proc v() int; proc main() { println(v()); }', "1\n")
        self.library("libv.so", "long v(void) { return 2; }")
        self.assert_prints(self.qzllvm("run", "-O2", "prog.quetzal"), "2\n")
        self.assert_prints(self.call("./prog", env={"LD_LIBRARY_PATH": ""}), "2\n")
        self.library("libv.so", "")
        self.assert_refused(self.call("./prog"), "no function `v`")
        (self.folder / "libv.so").unlink()
        self.assert_refused(self.call("./prog"), "cannot load the library `libv.so`", "No such file")

    def test_nothing_is_loaded_from_the_working_folder(self) -> None:
        self.write("libm.so.6", "text")
        self.assertEqual(self.qzllvm("--version", env={"LD_LIBRARY_PATH": ""}).returncode, 0)
        for file in (QZLLVM, f"{LIBRARIES}/libqzllvm.so"):
            done = self.call("readelf", "-d", file)
            self.assertIn("NEEDED", done.stdout)
            for path in re.findall(r"r(?:un)?path: \[(.*)\]", done.stdout):
                self.assertNotIn("", path.split(":"))


if __name__ == "__main__":
    unittest.main()
