"""`qzllvm fmt`: the style, what it keeps of a file, and that it changes no program."""

import os
import re
import shutil
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import ROOT
from harness.command import QZLLVM, CommandTest
from harness.expectations import EXTENSIONS

SUFFIXES = set(EXTENSIONS.values())

UNTIDY = 'let a="ñ€";// é\nif a{a}\n'
TIDY = 'let a = "ñ€"; // é\nif a {\n    a\n}\n'


class Style(CommandTest):
    def test_each_sample_becomes_its_twin_which_stays_as_it_is(self) -> None:
        samples = sorted((ROOT / "tests/format").glob("*.before.*"))
        self.assertEqual({path.suffix for path in samples}, SUFFIXES)
        for before in samples:
            with self.subTest(before.name):
                after = before.with_name(before.name.replace(".before.", ".after."))
                copy = Path(shutil.copy(before, self.folder))
                self.assert_prints(self.qzllvm("fmt", copy))
                self.assertEqual(copy.read_text(encoding="utf-8"), after.read_text(encoding="utf-8"))
                self.assert_prints(self.qzllvm("fmt", "--check", after))

    def test_files_with_no_statement(self) -> None:
        for before, after in ("", ""), (" \n\n", ""), ("\n  // a  ", "// a\n"), ("#!/bin/x\n\n", "#!/bin/x\n"):
            self.assert_prints(self.qzllvm("fmt", "-x", "qalo", "-", input=before), after)

    def test_long_and_deep_programs(self) -> None:
        self.assert_prints(self.qzllvm("fmt", "-x", "qalo", "-", input="1" + "+1" * 90000), "1" + " + 1" * 90000 + "\n")
        done = self.qzllvm("fmt", "-x", "qalo", "-", input="{" * 900 + "1" + "}" * 900)
        self.assertEqual(done.stdout.splitlines()[900], "    " * 900 + "1")
        giant = "{" * 900 + "1;" * 20000 + "}" * 900
        self.assert_refused(self.qzllvm("fmt", "-x", "qalo", "-", input=giant), "too large")


class Files(CommandTest):
    def test_a_file_is_saved_as_it_was(self) -> None:
        for mark, encoding in [("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff\ufeff", "utf-8"), ("", "cp1252"),
                               ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be")]:
            for line_end in "\n", "\r\n", "\r":
                with self.subTest(mark=mark, encoding=encoding, line_end=line_end):
                    start = mark + "#!/usr/bin/env  qzllvm\n\n" + ("" if encoding == "cp1252" else "// 🦜\n")
                    path = self.folder / "a.ql"
                    path.write_bytes((start + UNTIDY).replace("\n", line_end).encode(encoding))
                    self.assert_prints(self.qzllvm("fmt", path))
                    self.assertEqual(path.read_bytes(), (start + TIDY).replace("\n", line_end).encode(encoding))

    def test_a_result_that_would_be_read_otherwise_is_not_written(self) -> None:
        # Without the no-break space, the first would pass for UTF-8. Without its tab, the second would for UTF-16.
        for name, text in ("a.ql", 'puts(\xa0"Ã©");\n'), ("a.bmg", "\tÿþ = 1;\n"):
            path, saved = self.folder / name, text.encode("cp1252")
            path.write_bytes(saved)
            done = self.qzllvm("fmt", path)
            self.assertEqual((done.returncode, path.read_bytes()), (2, saved))
            self.assertIn("would be taken for another encoding\nhelp: save the file as UTF-8", done.stderr)

    def test_it_renames_through_a_link_and_keeps_the_mode(self) -> None:
        path = self.write("real/a.ql", UNTIDY)
        path.chmod(0o751)
        (self.folder / "link.ql").symlink_to("real/a.ql")
        with path.open(encoding="utf-8") as old:
            self.assert_prints(self.qzllvm("fmt", "link.ql"))
            self.assertEqual(old.read(), UNTIDY)
        self.assertTrue((self.folder / "link.ql").is_symlink())
        self.assertEqual((path.read_text(encoding="utf-8"), path.stat().st_mode & 0o7777), (TIDY, 0o751))
        self.assertEqual(self.files(), ["link.ql", "real", "real/a.ql"])

    def test_a_tidy_file_is_not_touched(self) -> None:
        path = self.write("a.ql", TIDY)
        os.utime(path, (1, 1))
        self.assert_prints(self.qzllvm("fmt", "a.ql"))
        self.assertEqual(path.stat().st_mtime, 1)

    def test_folders_and_check(self) -> None:
        paths = [self.write(name, UNTIDY) for name in ("b.ql", "in/a.ql", ".hidden/c.ql", "notes.txt")]
        self.write("tidy.ql", TIDY)
        done = self.qzllvm("fmt", "--check", ".")
        self.assertEqual((done.returncode, done.stdout, done.stderr), (1, "b.ql\nin/a.ql\n", ""))
        self.assertEqual(self.qzllvm("fmt", "--check", ".", "in", "./b.ql").stdout, done.stdout)
        self.assertEqual([path.read_text(encoding="utf-8") for path in paths], [UNTIDY] * 4)
        self.assert_prints(self.qzllvm("fmt", "."))
        self.assertEqual([path.read_text(encoding="utf-8") for path in paths], [TIDY, TIDY, UNTIDY, UNTIDY])
        self.assert_prints(self.qzllvm("fmt", "--check", "."))

    def test_only_syntax_errors_stop_it_and_only_for_their_file(self) -> None:
        broken = self.write("a.quoi", "print  @add 1.\n")
        mistyped = self.write("b.quetzal", 'edition 2;import "none.quetzal";let a int=b+"";')
        done = self.qzllvm("fmt", ".")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, r"^a\.quoi:1:8: error")
        self.assertEqual(broken.read_text(), "print  @add 1.\n")
        self.assertEqual(mistyped.read_text(), 'edition 2;\nimport "none.quetzal";\nlet a int = b + "";\n')
        done = self.qzllvm("fmt", "-x", "quoi", "-", input="print (")
        self.assertEqual((done.returncode, done.stdout), (1, ""))

    def test_refusals(self) -> None:
        self.assert_refused(self.qzllvm("fmt"), "FILE|FOLDER")
        self.assert_refused(self.qzllvm("fmt", "-"), "-x")
        self.assert_refused(self.qzllvm("fmt", "none.ql"), "none.ql")
        self.assert_refused(self.qzllvm("fmt", self.write("a.txt", "1")), "a.txt")
        self.assert_refused(self.qzllvm("fmt", "-x", "qalo", "/dev/stdin", input="1+1"), "not a regular file")


class EveryProgram(CommandTest):
    def core(self, path: Path) -> tuple[int, str]:
        """The core tree, or else the codes of the errors."""
        done = self.qzllvm("dump", "--emit=core", "-O0", path.name, cwd=path.parent, errors="replace",
                           env={"QZ_VERIFY": "0"})
        return done.returncode, done.stdout or " ".join(re.findall(r"error\[\w+\]", done.stderr))

    def test_formatting_keeps_the_core_tree_and_is_done_at_once(self) -> None:
        old, new = self.folder / "old", self.folder / "new"
        for folder in "tests/lang", "examples", "library":
            shutil.copytree(ROOT / folder, old / folder)
        done = self.call(sys.executable, ROOT / "tests/random/run.py", QZLLVM, "--count=3", "--write", "--keep",
                         old / "random")
        self.assertEqual(done.returncode, 0, done.stderr)
        shutil.copytree(old, new)

        first = self.qzllvm("fmt", ".", cwd=new, errors="replace")
        self.assertNotIn("left as it is", first.stderr)
        refused = set(re.findall(r"^(\S+?):\d+:\d+: error", first.stderr, re.MULTILINE))
        self.assertEqual(self.qzllvm("fmt", "--check", ".", cwd=new, errors="replace").stdout, "")

        names = [path.relative_to(old) for path in sorted(old.rglob("*")) if path.suffix in SUFFIXES]
        changed = [name for name in names if (old / name).read_bytes() != (new / name).read_bytes()]
        self.assertEqual({name.suffix for name in changed}, SUFFIXES)
        self.assertFalse(refused & set(map(str, changed)))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            trees = list(pool.map(lambda name: (self.core(old / name), self.core(new / name)), changed))
        self.assertGreater(sum(status == 0 for (status, _), _ in trees), len(changed) / 2)
        for name, (before, after) in zip(changed, trees):
            with self.subTest(str(name)):
                self.assertEqual(before, after)


if __name__ == "__main__":
    unittest.main()
