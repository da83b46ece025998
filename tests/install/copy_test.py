"""An installed copy works by itself, after it has been moved.

It comes from `cmake --install`, or from the .deb or tarball that $QZLLVM_PACKAGE names.
"""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness.editor import Editor, position_in
from harness.greetings import GREETING, PROGRAMS

SOURCE = Path(__file__).resolve().parents[2]
PACKAGE = os.environ.get("QZLLVM_PACKAGE", "")

CMAKE_PROJECT = {
    "CMakeLists.txt": """cmake_minimum_required(VERSION 3.20)
        project(squares C)
        add_subdirectory(packages)
        add_library(twice STATIC twice.c)
        qzllvm_add(area main.quetzal OPTIONS -O1 $<$<CONFIG:Debug>:-g> $<TARGET_FILE:twice> DEPENDS twice)
        foreach(kind IN ITEMS STATIC SHARED)
            qzllvm_add(${kind}_area area.quetzal ${kind})
            add_executable(with_${kind} host.c)
            target_compile_definitions(with_${kind} PRIVATE HEADER="${kind}_area.h")
            target_link_libraries(with_${kind} PRIVATE ${kind}_area)
        endforeach()
        """,
    "packages/CMakeLists.txt": "find_package(qzllvm REQUIRED)",
    "main.quetzal": """edition 2; import "side.quetzal"; extern proc twice(n int) int;
        proc main() { println(twice(side * side) / 2); }""",
    "twice.c": "long twice(long n) { return 2 * n; }",
    "area.quetzal": 'edition 2; import "side.quetzal"; export proc area() int { return side * side; }',
    "host.c": '#include HEADER\n#include <stdio.h>\nint main(void) { printf("%d\\n", (int)area()); }',
}


def output_of(*command: str | Path, cwd: Path | None = None, **env: str) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, env=os.environ | env, check=False)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def install(folder: Path) -> Path:
    """Gives the prefix."""
    if PACKAGE.endswith(".deb"):
        output_of("dpkg-deb", "--extract", PACKAGE, folder)
        return folder / "usr"
    folder.mkdir()
    if PACKAGE:
        output_of("tar", "-C", folder, "--strip-components=1", "-xf", PACKAGE)
    else:
        output_of("cmake", "--install", os.environ["QZLLVM_BUILD"], "--prefix", folder)
    return folder


def needed_libraries(binary: Path) -> set[str]:
    return set(re.findall(r"NEEDED.*\[(lib[^.]*)", output_of("readelf", "--dynamic", binary)))


class InstalledCopy(unittest.TestCase):
    scratch: Path
    prefix: Path
    qzllvm: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.prefix = install(cls.scratch / "first").rename(cls.scratch / "moved")
        cls.qzllvm = cls.prefix / "bin/qzllvm"

    def test_runs_and_builds_each_language_through_a_link(self) -> None:
        link, executable = self.scratch / "link", self.scratch / "hello"
        link.symlink_to(self.qzllvm)
        for extension, text in PROGRAMS.items():
            with self.subTest(extension):
                program = executable.with_suffix(extension)
                program.write_text(text, encoding="utf-8")
                self.assertEqual(output_of(link, "run", "--no-cache", program, PATH=""), GREETING + "\n")
                output_of(link, "build", program, "-o", executable)
                self.assertEqual(output_of(executable), GREETING + "\n")
                self.assertLessEqual(needed_libraries(executable), {"libc", "libm"})
                self.assertLess(executable.stat().st_size, 500_000)

    def test_runs_the_tests_of_an_installed_example(self) -> None:
        report = output_of(self.qzllvm, "test", self.prefix / "share/doc/qzllvm/examples/qalo", cwd=self.scratch)
        self.assertRegex(report.splitlines()[-1], r"^[1-9]\d* passed")

    def test_the_language_server_knows_the_standard_modules(self) -> None:
        editor = Editor([str(self.qzllvm), "lsp"])
        self.addCleanup(editor.close)
        editor.ask("initialize", {"capabilities": {}})
        uri = (self.scratch / "edited.quetzal").as_uri()
        text = "edition 2; import lists; proc main() { println(lists.sum([1]) + lost); }"
        editor.open(uri, text)
        place = {"textDocument": {"uri": uri}, "position": position_in(text, text.index("sum"))}
        self.assertIn("proc sum", str(editor.ask("textDocument/hover", place)["result"]))
        self.assertEqual([error["code"] for error in editor.diagnostics[uri]], ["E0030"])

    def test_links_its_own_runtime(self) -> None:
        program = self.scratch / "own.quoi"
        program.write_text("print 1.")
        runtime = self.prefix / "lib/qzllvm/libqzrt.a"
        self.addCleanup(runtime.rename(self.scratch / "hidden.a").rename, runtime)
        with self.assertRaisesRegex(AssertionError, "libqzrt.a"):
            output_of(self.qzllvm, "build", program, cwd=self.scratch)

    def test_no_setting_names_the_checkout_or_the_first_prefix(self) -> None:
        texts = [file.read_text() for file in self.prefix.rglob("*") if file.suffix in (".pc", ".cmake")]
        texts += [output_of("readelf", "--dynamic", file) for file in (self.qzllvm, self.library())]
        self.assertGreater(len(texts), 2)
        for text in texts:
            self.assertNotIn(f"{SOURCE}/", text)
            self.assertNotIn(str(self.scratch / "first"), text)

    def test_man_page_has_every_command_and_option(self) -> None:
        page = output_of("man", "--local-file", self.prefix / "share/man/man1/qzllvm.1", LC_ALL="C")
        words = re.findall(r"^  ([\w-]+)", output_of(self.qzllvm, "--help"), re.MULTILINE)
        self.assertIn("--emit", words)
        for word in words:
            self.assertRegex(page, rf"(?m)(^ +|, ){word}\b")

    def completions(self, *words: str) -> list[str]:
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _qzllvm "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; printf '%s\\n' "${COMPREPLY[@]}" """
        completion = self.prefix / "share/bash-completion/completions/qzllvm"
        return sorted(output_of("bash", "-c", script, completion, self.qzllvm, *words, cwd=self.scratch).splitlines())

    def test_bash_completes_commands_options_values_and_sources(self) -> None:
        for name in ("zeta one.QL", "zeta.txt"):
            (self.scratch / name).touch()
        self.assertEqual(self.completions("c"), ["cache", "check"])
        self.assertEqual(self.completions("build", "--e"), ["--emit=", "--error-format="])
        self.assertEqual(self.completions("check", "--e"), ["--error-format="])
        self.assertEqual(self.completions("build", "--emit", "=", "l"), ["lib", "ll"])
        self.assertEqual(self.completions("-x", "qu"), ["quetzal", "quoi"])
        self.assertEqual(self.completions("run", "ze"), ["zeta one.QL"])

    @unittest.skipUnless(PACKAGE.endswith(".deb"), "only a .deb states its dependencies")
    def test_deb_depends_on_a_c_compiler_and_not_on_llvm(self) -> None:
        depends = output_of("dpkg-deb", "--field", PACKAGE, "Depends")
        self.assertIn("c-compiler", depends)
        self.assertIn("libutf8proc", depends)
        self.assertNotIn("llvm", depends)

    @unittest.skipUnless(PACKAGE.endswith(".deb"), "only a .deb states its size")
    def test_deb_states_its_size(self) -> None:
        size = sum(file.lstat().st_size for file in self.prefix.rglob("*")) / 1024
        stated = int(output_of("dpkg-deb", "--field", PACKAGE, "Installed-Size"))
        self.assertAlmostEqual(stated, size, delta=size / 100)

    @unittest.skipUnless(PACKAGE, "an install makes folders by the user's umask")
    def test_every_user_can_enter_a_packages_folders(self) -> None:
        listing = output_of(*(("dpkg-deb", "--contents") if PACKAGE.endswith(".deb") else ("tar", "-tvf")), PACKAGE)
        self.assertEqual(set(re.findall(r"(?m)^d\S+", listing)), {"drwxr-xr-x"})

    def test_the_manual_has_no_dead_links(self) -> None:
        links = [(page, target) for page in (self.prefix / "share/doc/qzllvm").rglob("*.md")
                 for target in re.findall(r"\]\((?!https:)([\w./-]*)(?:#[\w-]+)?\)",
                                          re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8")))]
        self.assertGreater(len(links), 50)
        self.assertEqual([(page.name, target) for page, target in links if not (page.parent / target).exists()], [])

    def test_cmake_builds_programs_and_libraries_and_follows_imports(self) -> None:
        for generator in "Ninja", "Unix Makefiles":
            with self.subTest(generator):
                folder = self.scratch / generator
                (folder / "packages").mkdir(parents=True)
                for name, text in CMAKE_PROJECT.items():
                    (folder / name).write_text(text)
                built = folder / "build"
                output_of("cmake", "-G", generator, "-S", folder, "-B", built, f"-DCMAKE_PREFIX_PATH={self.prefix}")
                for side in 3, 4:
                    (folder / "side.quetzal").write_text(f"edition 2; let side = {side};")
                    output_of("cmake", "--build", built)
                    for program in "area", "with_STATIC", "with_SHARED":
                        self.assertEqual(output_of(built / program), f"{side * side}\n")
                self.assertNotIn("with qzllvm", output_of("cmake", "--build", built))

    def library(self) -> Path:
        return next(self.prefix.rglob("libqzllvm.so"))

    def test_library_exports_just_the_functions_of_its_header(self) -> None:
        header = re.sub(r"//.*|(?s:static inline.*?\n})", "", (self.prefix / "include/qzllvm.h").read_text())
        symbols = output_of("nm", "--dynamic", "--defined-only", "--just-symbols", self.library())
        self.assertEqual(set(symbols.split()), set(re.findall(r"\b(qz_\w+)\(", header)))

    @unittest.skipIf("QZLLVM_SANITIZED" in os.environ, "a plain host cannot load a sanitized library")
    def test_hosts_build_with_pkg_config_and_with_cmake(self) -> None:
        examples = self.prefix / "share/doc/qzllvm/examples/embed"
        built = self.scratch / "hosts"
        output_of("cmake", "-S", examples, "-B", built, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        output_of("cmake", "--build", built)
        flags = output_of("pkg-config", "--cflags", "--libs", "qzllvm",
                          PKG_CONFIG_PATH=str(self.library().parent / "pkgconfig"))
        hosts = sorted(examples.glob("*.c"))
        self.assertTrue(hosts)
        for host in hosts:
            output_of("cc", host, "-o", self.scratch / "host", *shlex.split(flags), "-pthread", "-lm")
            expected = (SOURCE / "examples/embed" / f"{host.name}.stdout").read_text(encoding="utf-8")
            self.assertEqual(output_of(self.scratch / "host", cwd=examples), expected)
            self.assertEqual(output_of(built / host.stem, cwd=examples), expected)


if __name__ == "__main__":
    unittest.main()
