"""The JIT's cache gives the right answer, whatever has happened to the sources or to the cache itself."""

import os
import re
import shutil
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from harness.command import QZLLVM, CommandTest


class Cache(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("main.quetzal", 'edition 2; import "lib/one.quetzal"; proc main() { print(one()); }')
        self.library = self.write("lib/one.quetzal", "edition 2; proc one() int { return 1; }")

    def outcome(self, *words: str, **options: Any) -> tuple[str, str]:
        """What the program printed, and whether the compiler had to run."""
        done = self.qzllvm("--time", *(words or ["main.quetzal"]), **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout, "miss" if "parsing" in done.stderr else "hit"

    def entries(self) -> list[Path]:
        return sorted(self.cache.iterdir())

    def test_the_second_run_compiles_nothing(self) -> None:
        self.assertEqual([self.outcome(), self.outcome()], [("1", "miss"), ("1", "hit")])
        self.assertEqual([path.stat().st_mode & 0o777 for path in (self.cache, *self.entries())], [0o700, 0o600])

    def test_an_edit_shows_even_with_the_same_size_and_time(self) -> None:
        self.outcome()
        main = self.folder / "main.quetzal"
        for path, old, new, output in ((self.library, "1;", "2;", "2"), (main, "one())", "12345)", "12345")):
            before = path.stat()
            path.write_text(path.read_text().replace(old, new))
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
            self.assertEqual([self.outcome(), self.outcome()], [(output, "miss"), (output, "hit")])
        self.library.unlink()
        self.assertEqual(self.qzllvm("main.quetzal").returncode, 1)

    def test_a_second_path_to_an_import_is_watched_too(self) -> None:
        self.write("main.quetzal",
                   'edition 2; import "lib/one.quetzal"; import "link.quetzal"; proc main() { print(one()); }')
        (self.folder / "link.quetzal").symlink_to(self.library)
        self.assertEqual([self.outcome(), self.outcome()], [("1", "miss"), ("1", "hit")])
        (self.folder / "link.quetzal").unlink()
        self.assertIn("E0140", self.qzllvm("main.quetzal").stderr)

    def test_a_link_that_is_repointed_while_the_program_compiles(self) -> None:
        self.write("main.quetzal", 'edition 2; import "lib/one.quetzal"; import "link.quetzal" as linked;'
                                   'import "last.quetzal"; proc main() { print(linked.one()); }')
        other = self.write("lib/other.quetzal", "edition 2; proc one() int { return 2; }")
        link, last = self.folder / "link.quetzal", self.folder / "last.quetzal"
        link.symlink_to(self.library)
        os.mkfifo(last)

        def repoint() -> None:
            with last.open("w") as pipe:  # It opens once the compiler has followed the link.
                link.unlink()
                link.symlink_to(other)
                pipe.write("edition 2;")

        threading.Thread(target=repoint, daemon=True).start()
        self.assertEqual(self.outcome(), ("1", "miss"))
        last.unlink()
        last.write_text("edition 2;")
        self.assertEqual([self.outcome(), self.outcome()], [("2", "miss"), ("2", "hit")])

    def test_a_script_behind_a_link_follows_it_to_its_imports(self) -> None:
        twin = self.write("twin/main.quetzal", (self.folder / "main.quetzal").read_text())
        self.write("twin/lib/one.quetzal", "edition 2; proc one() int { return 2; }")
        link = self.folder / "bin/script.quetzal"
        link.parent.mkdir()
        for target, output in ((self.folder / "main.quetzal", "1"), (twin, "2")):
            link.unlink(missing_ok=True)
            link.symlink_to(target)
            self.assertEqual([self.outcome(str(link)), self.outcome(str(link))], [(output, "miss"), (output, "hit")])

    def test_options_and_paths_have_entries_of_their_own(self) -> None:
        self.outcome()
        for words in (["-O0", "main.quetzal"], ["-g", "main.quetzal"], ["./main.quetzal"]):
            self.assertEqual([self.outcome(*words), self.outcome(*words)], [("1", "miss"), ("1", "hit")])
        self.assertEqual(self.outcome(), ("1", "hit"))
        for name in ("a.ql", "b.ql"):
            self.write(name, "1 / 0;")
            self.assertTrue(self.qzllvm(name).stderr.startswith(name))

    def test_another_build_of_the_compiler_has_entries_of_its_own(self) -> None:
        self.outcome()
        [build_id] = re.findall(r"Build ID: (\w+)", self.call("readelf", "--notes", QZLLVM).stdout)
        other = self.folder / "other"
        other.write_bytes(Path(QZLLVM).read_bytes().replace(bytes.fromhex(build_id), bytes(len(build_id) // 2), 1))
        other.chmod(0o755)
        self.assertIn("parsing", self.call(other, "--time", "main.quetzal").stderr)

    def test_warnings_show_on_a_hit_as_they_are_asked_for(self) -> None:
        self.library.write_bytes(b'edition 2; proc one() string { return "\xe9"; }')
        for option, words in (("--locale=en", "not valid UTF-8"), ("--locale=es", "no es UTF-8"), ("--color", "\x1b["),
                              ("--error-format=json", '"code":"W0001"')):
            first, second = (self.qzllvm(option, "main.quetzal").stderr for _ in range(2))
            self.assertIn(words, first)
            self.assertEqual(first, second)
        self.assertEqual(self.outcome(), ("é", "hit"))
        self.library.write_text(self.library.read_text(encoding="cp1252"), encoding="utf-8")
        self.assert_prints(self.qzllvm("main.quetzal"), "é")

    def test_a_damaged_entry_is_replaced(self) -> None:
        self.outcome()
        [entry] = self.entries()
        whole = entry.read_bytes()
        middle = len(whole) // 2
        for damaged in (b"", whole[:20], whole[:-1], whole + b"x", bytes(len(whole)),
                        whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1:]):
            entry.write_bytes(damaged)
            self.assertEqual([self.outcome(), self.outcome()], [("1", "miss"), ("1", "hit")])

    def test_a_hit_calls_c_and_lists_the_calls_before_an_error(self) -> None:
        self.write("main.quetzal", """edition 2;
            extern "m" proc cbrt(x float) float;
            extern proc labs(n int) int;
            proc fall(n int) int { if n == 0 { return 1 / n; } return labs(fall(n - 1)) * n; }
            proc main() { println(cbrt(float(8 + len(args())))); println(fall(3 + len(args()))); }""")
        miss, hit = self.qzllvm("main.quetzal"), self.qzllvm("main.quetzal")
        self.assertEqual((hit.returncode, hit.stdout, hit.stderr), (70, "2\n", miss.stderr))
        self.assertRegex(hit.stderr, r"(?s)fall.*main.quetzal:4.*main.*main.quetzal:5")

    def test_runs_at_once(self) -> None:
        with ThreadPoolExecutor(6) as pool:
            self.assertEqual({output for output, _ in pool.map(lambda _: self.outcome(), range(6))}, {"1"})
        self.assertEqual(len(self.entries()), 1)
        self.assertEqual(self.outcome(), ("1", "hit"))

    def test_homes_that_cannot_hold_a_cache(self) -> None:
        for home in ("", "/proc", str(self.folder / "missing"), str(self.library)):
            self.assertEqual(self.outcome(env={"XDG_CACHE_HOME": "", "HOME": home}), ("1", "miss"))
        self.assertNotIn("missing", self.files())
        self.outcome(env={"XDG_CACHE_HOME": "relative", "HOME": str(self.folder)})
        self.assertIn(".cache/qzllvm", self.files())

    def test_a_folder_that_others_can_write_to_is_not_trusted(self) -> None:
        self.outcome()
        self.cache.chmod(0o777)
        self.assertEqual(self.outcome(), ("1", "miss"))

    def test_the_cap_drops_what_was_used_longest_ago(self) -> None:
        names = [self.write(f"{letter}.ql", "print(1);").name for letter in "abc"]
        for name in names[:2]:
            self.outcome(name)
        for entry in self.entries():
            os.utime(entry, (1000, 1000))
        cap = {"QZ_CACHE_SIZE": str(self.entries()[0].stat().st_size * 5 // 2)}
        self.assertEqual([self.outcome(name, env=cap)[1] for name in ("a.ql", "c.ql", "a.ql", "c.ql", "b.ql")],
                         ["hit", "miss", "hit", "hit", "miss"])
        self.assertEqual(len(self.entries()), 2)
        self.assert_refused(self.qzllvm("a.ql", env={"QZ_CACHE_SIZE": "plenty"}), "QZ_CACHE_SIZE")

    def test_no_cache_neither_writes_nor_reads(self) -> None:
        self.outcome("--no-cache", "main.quetzal")
        self.assertFalse(self.cache.exists())
        self.outcome()
        self.assertEqual(self.outcome("--no-cache", "main.quetzal"), ("1", "miss"))

    def test_clean_removes_entries_and_what_a_killed_run_left(self) -> None:
        self.assert_prints(self.qzllvm("cache", "clean"))
        self.outcome()
        [entry] = self.entries()
        shutil.copy(entry, entry.with_suffix(".1234"))
        (self.cache / "not ours").touch()
        self.assertEqual(self.outcome(), ("1", "hit"))
        self.assert_prints(self.qzllvm("cache", "clean"))
        self.assertEqual(self.entries(), [self.cache / "not ours"])


if __name__ == "__main__":
    unittest.main()
