"""A program's own C libraries and object files, callbacks that C keeps, and shared objects that C loads."""

import re
import shutil
import sys
import unittest

from harness.emulation import EMULATOR
from harness.with_c import WithCTest

ANSWER = 'proc answer() int; proc main() { println(answer()); }'


class Linking(WithCTest):
    def answer(self, file: str, number: int = 42, *flags: str) -> None:
        self.compile_c(file, f"long answer(void) {{ return {number}; }}", *flags)

    def assert_both_print(self, output: str, *words: str) -> None:
        for _ in ("compiled", "cached"):
            self.assert_prints(self.qzllvm("run", *words), output)
        self.assert_prints(self.qzllvm("build", "-o", "prog", *words))
        self.assert_prints(self.call(self.folder / "prog", cwd="/"), output)


class OwnLibraries(Linking):
    def test_a_path_starts_from_the_source_file(self) -> None:
        self.answer('a "b", ñ/libmine.so')
        self.answer("libmine.so", 1)
        self.program('extern "./libmine.so" proc answer() int;', 'a "b", ñ/binding')
        self.program('import "a \\"b\\", ñ/binding.quetzal"; proc main() { println(answer()); }')
        self.environment["LD_LIBRARY_PATH"] = str(self.folder)
        self.assert_both_print("42\n", "prog.quetzal")

    def test_a_file_name_is_taken_as_it_is(self) -> None:
        self.answer("lib/libmine.so.1", 1)
        self.answer("lib/libmine.so.2", 2)
        self.program(f'extern "libmine.so.1" {ANSWER}')
        self.assert_both_print("1\n", "-Llib", "prog.quetzal")

    def test_folders_come_in_order_and_before_the_system(self) -> None:
        self.answer("one/libz.so", 1, "-Wl,-soname,libz.so.1")
        self.answer("two/libz.so", 2)
        self.program(f'extern "z" {ANSWER}')
        self.assert_both_print("1\n", "-L", "absent", "-L", "one", "-L", "two", "prog.quetzal")
        self.assert_both_print("2\n", "-Ltwo", "-Lone", "prog.quetzal")

    def test_a_dependency_is_found_in_the_folders(self) -> None:
        self.compile_c("lib/libinner.so", "long inner(void) { return 41; }", "-Wl,-soname,libinner.so")
        self.compile_c("lib/libouter.so", "long inner(void); long answer(void) { return inner() + 1; }",
                       "-Llib", "-linner")
        self.program(f'extern "outer" {ANSWER}')
        self.assert_both_print("42\n", "-Llib", "prog.quetzal")

    def test_the_prompt_takes_folders(self) -> None:
        self.answer("lib/libmine.so")
        self.assert_prints(self.qzllvm("repl", "-Llib", input='extern "mine" proc answer() int;\nanswer()\n'), "42\n")

    def test_a_library_may_move_with_the_executable(self) -> None:
        self.answer("lib/libmine.so")
        self.program(f'extern "lib/libmine.so" {ANSWER}')
        self.assert_prints(self.qzllvm("build", "prog.quetzal", "-o", "lib/prog"))
        shutil.move(self.folder / "lib", self.folder / "moved")
        self.assert_prints(self.call("moved/prog"), "42\n")
        (self.folder / "moved/libmine.so").unlink()
        done = self.call("moved/prog")
        self.assertEqual(done.returncode, 2)
        self.assertIn("libmine.so", done.stderr)

    def test_what_is_missing_is_named(self) -> None:
        self.answer("libmine.so")
        for declaration, word in (('"./libgone.so" proc f();', "libgone.so"), ('"libgone.so.3" proc f();', "-L"),
                                  ('"./libmine.so" proc answer() = "question";', "`question`")):
            self.program(f"extern {declaration} proc main() {{}}")
            for command in ("run", "build"):
                self.assert_refused(self.qzllvm(command, "prog.quetzal"), word)


class ObjectFiles(Linking):
    def test_objects_and_archives_link_in_any_order(self) -> None:
        self.archive("libhalf.a", "long twice(long); long half(void) { return twice(10) + 1; }")
        self.compile_c("whole.o", "long half(void); long answer(void) { return 2 * half(); }")
        self.program(f"export proc twice(n int) int {{ return 2 * n; }} extern {ANSWER}")
        for words in (("prog.quetzal", "whole.o", "libhalf.a"), ("libhalf.a", "whole.o", "prog.quetzal")):
            self.assert_prints(self.qzllvm("build", "--depfile=prog.d", *words))
            self.assert_prints(self.call("./prog"), "42\n")
        self.assertEqual((self.folder / "prog.d").read_text(), "prog: prog.quetzal libhalf.a whole.o\n")

    def test_an_archive_in_a_folder_serves_for_its_name(self) -> None:
        self.archive("lib/libmine.a", "long answer(void) { return 42; }")
        self.program(f'extern "mine" {ANSWER}')
        self.assert_prints(self.qzllvm("build", "-L", "lib", "prog.quetzal"))
        self.assert_prints(self.call("./prog"), "42\n")

    def test_mistakes_leave_the_files_as_they_were(self) -> None:
        self.compile_c("other.o", "void other(void) {}")
        self.program(f"extern {ANSWER}")
        before = self.files(), (self.folder / "other.o").read_bytes()
        for words, word in ((["other.o"], "`answer`"), (["gone.o"], "gone.o"), (["two.quetzal"], "two.quetzal"),
                            (["other.o", "--emit=asm"], "--emit=asm"), (["other.o", "-o", "other.o"], "other.o")):
            self.assert_refused(self.qzllvm("build", "prog.quetzal", *words), word)
        self.assert_refused(self.qzllvm("build", "other.o"), "build")
        self.assertEqual((self.files(), (self.folder / "other.o").read_bytes()), before)


class KeptCallbacks(Linking):
    DECLARATIONS = """extern "./libkeep.so" proc keep(f proc(int) int) bool; extern "./libkeep.so" proc fire(n int) int;
        extern "./libkeep.so" proc on_thread(); extern "./libkeep.so" proc at_end();
        proc share(n int) int { return 84 / n; }\n"""

    def setUp(self) -> None:
        super().setUp()
        self.compile_c("libkeep.so", """#include <pthread.h>
            #include <stdlib.h>
            static long (*kept)(long);
            _Bool keep(long (*f)(long)) { _Bool is_same = f == kept; kept = f; return is_same; }
            long fire(long n) { return kept(n); }
            static void *start(void *unused) { kept(1); return unused; }
            void on_thread(void) { pthread_t t; pthread_create(&t, 0, start, 0); pthread_join(t, 0); }
            static void last(void) { kept(1); }
            void at_end(void) { atexit(last); }""", "-pthread")

    def test_c_gets_one_pointer_and_calls_it_later(self) -> None:
        self.program(self.DECLARATIONS + "proc main() { println((keep(share), keep(share), fire(2))); }")
        self.assert_both_print("(false, true, 42)\n", "prog.quetzal")

    def lend(self) -> None:
        """C hides its pointers, and the callback moves the list's items, so that nothing else leads to the old ones."""
        self.compile_c("libhide.so", """static volatile long hidden[2];
            long hide(long *items, char *text, void (*f)(void)) {
                hidden[0] = ~(long)items, hidden[1] = ~(long)text;
                f();
                return ((long *)~hidden[0])[2] + *(char *)~hidden[1]; }""", "-O2")
        self.program("""extern "./libhide.so" proc hide(items [int], text string, f proc()) int;
            var items = [1, 2, 3 + len(args())];
            var junk = [[0]];
            proc churn() { for i in 0..100 { push(items, i); junk = [[i, i, i], [len("z\\(i)")]]; } }
            proc main() { println(hide(items, "A", churn)); }""")

    def test_what_c_is_lent_outlasts_collections(self) -> None:
        self.lend()
        self.environment["QZ_GC_STRESS"] = "1"
        self.assert_both_print("68\n", "prog.quetzal")

    def test_what_c_is_lent_is_in_use_until_it_returns(self) -> None:
        """No run shows this while LLVM happens to ready the pointers before the registers are saved for the call."""
        self.lend()
        code = self.qzllvm("dump", "-O2", "prog.quetzal").stdout
        call = r"@hide\S*\(ptr [^%]*(%[^,]+), ptr [^%]*(%[^,]+),(.*?)^}"
        [(items, text, after)] = re.findall(call, code, re.S | re.M)
        self.assertLessEqual({items, text}, set(re.findall(r'asm sideeffect "", "r"\(ptr [^%]*(%[^)]+)\)', after)))

    def test_the_prompt_outlives_an_error_in_one(self) -> None:
        done = self.qzllvm("repl", input=self.DECLARATIONS + "keep(share)\nfire(0)\nfire(2)\n")
        self.assertEqual(done.stdout, "false\n42\n")
        self.assertEqual(done.stderr.count("runtime error[E0701]"), 1, done.stderr)

    def test_a_call_with_no_program_to_run_in_is_an_error(self) -> None:
        for call in ("on_thread", "at_end"):
            self.program(self.DECLARATIONS + f'proc main() {{ keep(share); println("kept"); {call}(); }}')
            self.assert_prints(self.qzllvm("build", "prog.quetzal"))
            for done in (self.qzllvm("run", "prog.quetzal"), self.call("./prog")):
                self.assertEqual((done.returncode, done.stdout), (70, "kept\n"), done.stderr)
                self.assertRegex(done.stderr, r"E0730.*`share`")

    def test_that_of_a_shared_object_serves_between_its_calls(self) -> None:
        self.program(self.DECLARATIONS + "export proc start() { keep(share); }")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        self.compile_c("host", """#include "prog.h"
            long fire(long); int main(void) { start(); return fire(2); }""",
                       "-I.", "-L.", "-lprog", "-lkeep", "-Wl,-rpath,$ORIGIN")
        self.assertEqual(self.call("./host").returncode, 42)


class SharedObjects(Linking):
    def counter(self, name: str, start: int) -> None:
        self.program(f"""extern struct Pair {{ default c_float, count c_u8 }}
            extern "z" proc crc32(crc int, data bytes, size c_uint) int;
            var seen = [{start}];
            proc hidden() int {{ return seen[0] + len(seen); }}
            export proc next() int {{ push(seen, len(repeat("garbage", 20000))); return hidden(); }}
            export proc greet(name string) string {{ return "hola, \\(upper(name))"; }}
            export proc scale(pair Pair) Pair {{ return Pair(default: pair.default * 2.0, count: pair.count + 1); }}
            export proc crc(text string) int {{ return crc32(0, bytes(text), byte_len(text)); }}
            export proc share(n int) int {{ return 1 / n; }}""", name)
        self.assert_prints(self.qzllvm("build", "--emit=shared", f"{name}.quetzal"))

    def test_only_the_exports_are_visible(self) -> None:
        self.counter("one", 0)
        self.assertEqual(self.files(), ["libone.so", "one.h", "one.quetzal"])
        self.assert_prints(self.call("nm", "-D", "--defined-only", "--format=just-symbols", "libone.so"),
                           "crc\ngreet\nnext\nscale\nshare\n")

    def test_c_links_with_one_by_its_header(self) -> None:
        self.counter("one", 0)
        self.compile_c("host", """#include "one.h"
            #include <stdio.h>
            int main(void) { Pair pair = scale((Pair){1.25f, 255});
                             printf("%g %d %lx\\n", pair.default_, pair.count, crc("123456789")); return share(0); }""",
                       "-I.", "-L.", "-lone", "-Wl,-rpath,$ORIGIN")
        done = self.call("./host")
        self.assertEqual((done.returncode, done.stdout), (70, "2.5 0 cbf43926\n"))
        self.assertRegex(done.stderr, r"^one.quetzal:10:\d+: runtime error\[E0701\]")

    def test_two_in_one_process_keep_apart(self) -> None:
        self.counter("one", 1000)
        self.counter("two", 2000)
        self.compile_c("host", """#include <dlfcn.h>
            #include <stdio.h>
            int main(void) {
                void *first = dlopen("./libone.so", RTLD_NOW | RTLD_GLOBAL), *second = dlopen("./libtwo.so", RTLD_NOW);
                long (*one)(void) = dlsym(first, "next"), (*two)(void) = dlsym(second, "next");
                for (int i = 0; i < 100; i++) one(), two(), two();
                printf("%ld %ld\\n", one(), two());
                return dlclose(first) || dlclose(second); }""")
        self.assert_prints(self.call("./host"), "1102 2202\n")

    @unittest.skipIf(EMULATOR, "Python is for another processor")
    def test_python_loads_one(self) -> None:
        self.counter("one", 7)
        script = """import ctypes, threading
one = ctypes.CDLL("./libone.so")
one.greet.restype = ctypes.c_char_p
threads = [threading.Thread(target=lambda: [one.next() for _ in range(50)]) for _ in range(4)]
for thread in threads: thread.start()
for thread in threads: thread.join()
print(one.next(), one.greet("año".encode()).decode() == "hola, AÑO")"""
        self.assert_prints(self.call(sys.executable, "-X", "utf8", "-", input=script), "209 True\n")

    def test_a_string_outlasts_the_calls_of_other_threads(self) -> None:
        self.counter("one", 0)
        self.compile_c("host", """#include "one.h"
            #include <pthread.h>
            #include <stdio.h>
            static void *others(void *unused) { for (int i = 0; i < 100; i++) greet("luis"); return unused; }
            int main(void) {
                const char *mine = greet("ana");
                pthread_t thread;
                pthread_create(&thread, 0, others, 0);
                pthread_join(thread, 0);
                puts(mine); }""", "-I.", "-L.", "-lone", "-Wl,-rpath,$ORIGIN", "-pthread")
        self.environment["QZ_GC_STRESS"] = "1"
        self.assert_prints(self.call("./host"), "hola, ANA\n")

    def test_the_header_renames_what_c_could_not_say(self) -> None:
        self.program("""extern struct Box { int16_t c_i16, side c_i16 }
            export proc double(n int) int { return 2 * n; }
            export proc double_(n int) int { return n + 1; }
            export proc long(box Box) int { return box.int16_t * box.side; }""")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        self.compile_c("host", """#include "prog.h"
            int main(void) { return double__(double_(long_((Box){.int16_t_ = 4, .side = 5}))); }""",
                       "-I.", "-L.", "-lprog", "-Wl,-rpath,$ORIGIN")
        self.assertEqual(self.call("./host").returncode, 42)

    def test_a_renamed_field_takes_no_other_ones_name(self) -> None:
        self.program("""extern struct Box { class c_i16, class_ c_i16, not_eq c_i16 }
            export proc thread_local(box Box) int { return box.class * box.class_ + box.not_eq; }""")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        self.compile_c("host", """#include <iso646.h>
            #include <threads.h>
            #include "prog.h"
            int main(void) { return thread_local_((Box){.class__ = 8, .class_ = 5, .not_eq_ = 2}); }""",
                       "-I.", "-L.", "-lprog", "-Wl,-rpath,$ORIGIN")
        self.assertEqual(self.call("./host").returncode, 42)

    def test_c_may_use_a_name_that_only_cpp_reserves(self) -> None:
        self.program("""export proc new() int { return 20; }
            export proc co_yield(n int) int { return 2 * n; }
            export proc xor(n int) int { return n ^ 2; }""")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        for first, call in [("", "xor(co_yield(new()))"), ("#include <iso646.h>", "xor_(co_yield_(new_()))")]:
            self.compile_c("host", f'{first}\n#include "prog.h"\nint main(void) {{ return {call}; }}',
                           "-I.", "-L.", "-lprog", "-Wl,-rpath,$ORIGIN")
            self.assertEqual(self.call("./host").returncode, 42)
        self.write("uses.c", '#include "prog.h"\nint main(void) { return (int)xor(co_yield(new())); }')
        self.assert_prints(self.call("cc", "-Wall", "-Werror", "-fsyntax-only", "uses.c"))
        self.assert_prints(self.call("c++", "-std=c++20", "-Wall", "-Werror", "-fsyntax-only", "-xc++", "prog.h"))

    def test_c17_may_use_a_keyword_of_c23_and_a_field_may_be_named_as_a_limit(self) -> None:
        self.program("""extern struct Range { SIZE_MAX c_int, INT_FAST8_MIN c_int, INT_MAXIMUM c_int }
            export proc constexpr(r Range) int { return r.SIZE_MAX * r.INT_FAST8_MIN + r.INT_MAXIMUM; }""")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        for standard, name in ("c17", "constexpr"), ("c2x", "constexpr_"):
            self.compile_c("host", f"""#include "prog.h"
                Range range = {{.SIZE_MAX_ = 8, .INT_FAST8_MIN_ = 5, .INT_MAXIMUM = 2}};
                int main(void) {{ return {name}(range); }}""",
                           f"-std={standard}", "-Werror", "-I.", "-L.", "-lprog", "-Wl,-rpath,$ORIGIN")
            self.assertEqual(self.call("./host").returncode, 42)

    def test_an_export_may_be_named_as_a_macro_a_type_or_a_namespace(self) -> None:
        names = "UINT8_C", "INT64_C", "_Bool", "std"
        self.program("".join(f"export proc {name}(n int) int {{ return n + 10; }}" for name in names))
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal"))
        self.compile_c("host", '#include "prog.h"\nint main(void) { return UINT8_C_(INT64_C_(_Bool_(std(2)))); }',
                       "-I.", "-L.", "-lprog", "-Wl,-rpath,$ORIGIN")
        self.assertEqual(self.call("./host").returncode, 42)
        self.assert_prints(self.call("c++", "-fsyntax-only", "-xc++", "prog.h"))

    def test_cpp_takes_a_field_that_is_named_as_a_struct(self) -> None:
        self.program("""extern struct Point { x c_int }
            extern struct Line { Point Point, end Point }
            export proc width(line Line) int { return line.end.x - line.Point.x; }""")
        self.assert_prints(self.qzllvm("build", "--emit=obj", "--header", "prog.h", "prog.quetzal"))
        self.assert_prints(self.call("c++", "-fsyntax-only", "-xc++", "prog.h"))

    def test_one_does_not_replace_a_library_that_it_uses(self) -> None:
        self.answer("libprog.so")
        before = (self.folder / "libprog.so").read_bytes()
        for library in ("./libprog.so", "prog"):
            self.program(f'extern "{library}" proc answer() int; export proc ask() int {{ return answer(); }}')
            self.assert_refused(self.qzllvm("build", "--emit=shared", "-L.", "prog.quetzal"), "`libprog.so`")
        self.assertEqual(self.files(), ["libprog.so", "prog.quetzal"])
        self.assertEqual((self.folder / "libprog.so").read_bytes(), before)

    def test_the_header_of_one_with_a_version_has_none(self) -> None:
        self.program("export proc ask() {}")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal", "-o", "libask.so.1.2"))
        self.assertEqual(self.files(), ["ask.h", "libask.so.1.2", "prog.quetzal"])

    @unittest.skipIf(EMULATOR, "Python is for another processor")
    def test_one_takes_object_files_and_lacks_nothing(self) -> None:
        self.answer("mine.o")
        self.program("extern proc answer() int; export proc ask() int { return answer(); }")
        self.assert_refused(self.qzllvm("build", "--emit=shared", "prog.quetzal"), "`answer`")
        self.assert_prints(self.qzllvm("build", "--emit=shared", "prog.quetzal", "mine.o"))
        self.assert_prints(self.call(sys.executable, "-c", "import ctypes; print(ctypes.CDLL('./libprog.so').ask())"),
                           "42\n")


if __name__ == "__main__":
    unittest.main()
