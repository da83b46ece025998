"""csv-summary and json-format read data as people save it, and say so where it can be read in two ways."""

import unittest
from pathlib import Path

from harness import ROOT
from harness.command import CommandTest, Done

EXAMPLES = ROOT / "examples"


class ExampleTest(CommandTest):
    executable: Path

    def read(self, data: str | bytes, *options: str) -> Done:
        """Gives the data both as a file and as standard input, which must make no difference."""
        path = self.folder / "saved data"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        with path.open("rb") as stream:
            piped = self.call(self.executable, *options, stdin=stream)
        done = self.call(self.executable, *options, path.name)
        self.assertEqual((piped.returncode, piped.stdout), (done.returncode, done.stdout))
        return done

    def assert_stops(self, done: Done, words: str) -> None:
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn(words, done.stderr)


TABLE = 'town,height\n"Cobán, AV",1320.5\nFlores,-2\n'
SUMMARY = ('2 rows, 2 columns\ntown    2 distinct, commonest "Cobán, AV" (1)\n'
           "height  -2 to 1320.5, mean 659.25, median 659.25\n")


class CsvSummary(ExampleTest):
    @classmethod
    def setUpClass(cls) -> None:
        cls.executable = cls.build_once(EXAMPLES / "csv-summary.quetzal")

    def column(self, *cells: str, options: tuple[str, ...] = ()) -> Done:
        return self.read("n\n" + "".join(f'"{cell}"\n' for cell in cells), *options)

    def test_forms_that_change_nothing(self) -> None:
        forms: list[str | bytes] = [
            TABLE, "\ufeff" + TABLE, TABLE.encode("utf-16"), TABLE.replace("\n", "\r"), TABLE.replace("\n", "\r\n"),
            TABLE.replace("\n", ",\n"), TABLE.replace("\nF", "\n\n  \n,\nF") + ",\n,\n", TABLE.replace(" ", "\u00a0"),
            "town;height\nCobán, AV;1320,5\nFlores;-2\n", "sep=;\ntown;height\nCobán, AV;1.320,5\nFlores;2-\n",
            "town\theight\nCobán, AV\t1,320.5\nFlores\t(2)\n", 'town, height\n"Cobán, AV", "1\u202f320,5"\nFlores, −2',
        ]
        for form in forms:
            with self.subTest(form):
                self.assert_prints(self.read(form), SUMMARY)

    def test_what_is_left_out_or_assumed_is_told(self) -> None:
        forms: list[tuple[str | bytes, str]] = [
            ("Heights,\n,\n" + TABLE, 'line 1: left out "Heights" as a title'),
            (TABLE.replace("\n", "\n,m\n", 1), 'line 2: left out "m" as units'),
            (TABLE.encode().replace(b"Flores", b"Pet\xe9n"),
             'line 3: what is not UTF-8 is read as Windows-1252: "Petén,-2"'),
            (TABLE + "Total,1318.5\n", 'line 4: left out "Total 1318.5" as a total'),
            (TABLE + "\nSource: a map\n", 'line 5: left out "Source: a map" as a footnote'),
            (TABLE.encode("cp1252"), 'line 2: what is not UTF-8 is read as Windows-1252: ""Cobán, AV",1320.5"'),
        ]
        for form, note in forms:
            with self.subTest(form):
                done = self.read(form)
                self.assertEqual((done.returncode, done.stdout, done.stderr), (0, SUMMARY, f"note: {note}\n"))

    def test_a_stray_word_does_not_make_a_column_text(self) -> None:
        self.assert_prints(self.column("1", "n/a", ".5", "1e999"), "4 rows, 1 columns\n"
                           'n  0.5 to 1, mean 0.75, median 0.75, 2 not numeric (line 3: "n/a")\n')

    def test_a_mark_that_may_be_either_is_not_guessed(self) -> None:
        self.assert_stops(self.column("7", "1,250"), "line 3: 1,250 is 1250 with --decimal=. or 1.25 with --decimal=,")
        self.assertIn("7 to 1250,", self.column("7", "1,250", options=("--decimal=.",)).stdout)
        self.assertIn("1.25 to 7,", self.column("7", "1,250", options=("--decimal=,",)).stdout)

    def test_other_cells_settle_the_mark(self) -> None:
        self.assertIn("0.125 to 1.25,", self.column("0,125", "1,250").stdout)
        self.assertIn("b  1250 to 1250,", self.read("a;b\n2,5;1.250\n").stdout)

    def test_what_only_looks_like_a_number(self) -> None:
        for cell in "15.03.2024", "1,23,4", "9007199254740993", "-", "5 kg":
            self.assertIn(f'commonest "{cell}"', self.column(cell).stdout)
        self.assertIn('line 2: "5 kg" counts as text', self.column("5 kg", "$7").stderr)

    def test_a_doubtful_header(self) -> None:
        self.assertIn("line 1: taken for the header, although 1 is a number", self.read("1,2\n3,4\n").stderr)
        table = 'Made,today\na,b,c\n"1\n",2,3\n'
        self.assert_stops(self.read(table), "line 2: expected 2 cells as in the header, found 3")
        self.assertIn("1 rows, 3 columns", self.read(table, "--header=2").stdout)
        self.assert_stops(self.read(table + "4,5\n", "--header=2"), "line 5: expected 3 cells")

    def test_what_is_no_table(self) -> None:
        self.assert_stops(self.read(""), "there is no table")
        self.assert_stops(self.read(b"PK\x03\x04\x14\x00"), "this is not text")
        self.assert_stops(self.read('a,b\n1,"2\n'), "line 2")
        self.assert_stops(self.call(self.executable, "absent.csv"), "absent.csv")


class JsonFormat(ExampleTest):
    @classmethod
    def setUpClass(cls) -> None:
        cls.executable = cls.build_once(EXAMPLES / "json-format.quetzal")

    def test_forms_that_change_nothing(self) -> None:
        text = '{"año":\n[1]}\n'
        forms: list[str | bytes] = ["\ufeff" + text, text.encode("utf-16"), ("\ufeff" + text).encode("utf-16-be"),
                                    text.replace("\n", "\r"), text.replace("\n", "\r\n")]
        for form in forms:
            with self.subTest(form):
                self.assert_prints(self.read(form, "1"), '{\n "año": [\n  1\n ]\n}\n')

    def test_nothing_is_respelt_or_dropped(self) -> None:
        self.assert_prints(self.read(r'{"a":12345678901234567890.10,"a":"\ud800\/"}', "0"),
                           '{\n"a": 12345678901234567890.10,\n"a": "\\ud800\\/"\n}\n')

    def test_what_is_not_json_is_refused_with_its_place(self) -> None:
        self.assert_stops(self.read('[\r"año"]'.encode("cp1252")), "saved data: line 2, column 3")
        self.assert_stops(self.read("[1,\n]"), "line 2, column 1")
        self.assert_stops(self.read(""), "line 1, column 1")


if __name__ == "__main__":
    unittest.main()
