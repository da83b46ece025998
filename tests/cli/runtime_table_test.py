"""The last column of runtime/calls.def, and of the primitives, against the calls that the runtime's machine code makes.

The runtime is compiled with a section for each function, so its relocations are a call graph. A function counts as
calling all whose addresses it takes.
"""

import os
import re
import subprocess
import unittest
from collections import defaultdict

from harness import ROOT
from harness.command import RUNTIME_ARCHIVE

TABLES = ("runtime/calls.def", "runtime/library/primitives.def")
ROW = re.compile(r"^(?:FUNCTION|PRIMITIVE)\(.*?\b(qz_\w+), .*, (\w+)\)$", re.MULTILINE)

JUMP_OUT = "qz_run_end"
COLLECTOR = "qz_mark_young"  # A function of another file than its callers, so that it is never inlined.

Graph = dict[str, set[str]]


def read_graph() -> Graph:
    """A node is a global symbol, or `member:section`. A symbol leads to its section."""
    listing = subprocess.run(["readelf", "--wide", "--sections", "--relocs", "--symbols", RUNTIME_ARCHIVE], check=True,
                             stdout=subprocess.PIPE, encoding="utf-8", env=os.environ | {"LC_ALL": "C"})
    graph: Graph = defaultdict(set)
    for member, text in enumerate(listing.stdout.split("\nFile: ")[1:]):
        sections = dict(re.findall(r"^ +\[ *(\d+)\] (\S+)", text, re.M))
        local = {}
        for binding, index, name in re.findall(r"^ +\d+: \w+ +\w+ \w+ +(\w+) +\w+ +(\d+) (\S+)$", text, re.M):
            if binding == "LOCAL":
                local[name] = f"{member}:{sections[index]}"
            else:
                graph[name].add(f"{member}:{sections[index]}")
        for section, entries in re.findall(r"^Relocation section '\.rela(\S+)'.*\n((?:.+\n)+)", text, re.M):
            names = re.findall(r"^\w+ +\w+ +R_\w+ +\w+ +(\S+)", entries, re.M)
            graph[f"{member}:{section}"] |= {local.get(name, name) for name in names}
    return graph


def way(graph: Graph, start: str, goal: str) -> list[str]:
    """The shortest chain of calls, or an empty list."""
    ways = [[start]]
    seen = {start}
    for chain in ways:
        if chain[-1] == goal:
            return chain
        ways += [chain + [callee] for callee in sorted(graph[chain[-1]] - seen)]
        seen |= graph[chain[-1]]
    return []


class Endings(unittest.TestCase):
    graph: Graph
    endings: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        cls.graph = read_graph()
        cls.endings = dict(row for table in TABLES for row in ROW.findall((ROOT / table).read_text(encoding="utf-8")))

    def named(self, *endings: str) -> list[str]:
        names = [name for name, ending in self.endings.items() if ending in endings]
        self.assertTrue(names)
        return names

    def test_every_row_names_a_function_of_the_archive(self) -> None:
        self.assertEqual([name for name in self.endings if not self.graph[name]], [])

    def test_the_graph_has_the_ways_that_are_known(self) -> None:
        self.assertTrue(way(self.graph, "qz_string_ord", JUMP_OUT))
        self.assertTrue(way(self.graph, "qz_map_put_int", COLLECTOR), "through functions that are static")
        self.assertTrue(way(self.graph, "qz_str", COLLECTOR))

    def test_what_returns_cannot_jump_out(self) -> None:
        for name in self.named("RETURNS"):
            with self.subTest(name):
                self.assertEqual(way(self.graph, name, JUMP_OUT), [])

    def test_what_may_return_collects_only_if_it_says_so(self) -> None:
        for name in self.named("RETURNS", "FAILS"):
            with self.subTest(name):
                self.assertEqual(way(self.graph, name, COLLECTOR), [])

    def test_what_ends_has_a_way_out(self) -> None:
        for name in self.named("ENDS"):
            with self.subTest(name):
                self.assertTrue(way(self.graph, name, JUMP_OUT))


if __name__ == "__main__":
    unittest.main()
