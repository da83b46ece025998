"""What the manual names exists, and what exists is in the manual. Its samples are run by tests/run.py."""

import re
import unittest
from pathlib import Path

from harness import ROOT
from harness.command import CommandTest
from harness.samples import read_blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES_ON_THE_CODE = [ROOT / f"docs/{name}.md" for name in ("architecture", "collector", "walkthrough")]
FOLDERS = ("cmake", "docs", "editors", "examples", "include", "library", "messages", "packaging", "runtime", "src",
           "tests")
LINK = re.compile(r"\]\((?!https:)([^)#]*)#?([^)]*)\)")


def read(path: Path | str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def prose(page: Path) -> str:
    return re.sub(r"(?ms)^```.*?^```$", "", read(page))


def quoted(page: Path, pattern: str) -> list[str]:
    """What stands in backquotes and matches the pattern."""
    return [text for text in re.findall(r"`([^`\n]+)`", prose(page)) if re.fullmatch(pattern, text)]


def anchors(page: Path) -> set[str]:
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def c_sources() -> str:
    return "".join(read(file) for folder in ("include", "runtime", "src") for file in (ROOT / folder).rglob("*.[ch]"))


def parameter_count(text: str) -> int:
    """Of the list in parentheses that `text` starts with."""
    depth = commas = 0
    for character in text:
        depth += (character in "([") - (character in ")]")
        commas += character == "," and depth == 1
        if depth == 0:
            break
    return 0 if text.startswith("()") else commas + 1


class WhatItNames(CommandTest):
    def test_each_link_leads_to_a_file_and_a_heading(self) -> None:
        links = [(page, file, anchor) for page in PAGES
                 for file, anchor in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page)))]
        self.assertGreater(len(links), 100)
        for page, file, anchor in links:
            target = page.parent / file if file else page
            with self.subTest(f"{page.name}: {file}#{anchor}"):
                self.assertTrue(target.exists())
                if anchor:
                    self.assertIn(anchor, anchors(target))

    def test_each_path_from_the_root_exists(self) -> None:
        paths = [(page.name, path) for page in PAGES for path in quoted(page, rf"({'|'.join(FOLDERS)})/[a-z\d_./*-]+")]
        self.assertGreater(len(paths), 50)
        self.assertEqual([(page, path) for page, path in paths if not any(ROOT.glob(path.rstrip("/")))], [])

    def test_each_short_path_is_the_end_of_one(self) -> None:
        tree = [f"{path}/" for folder in FOLDERS for path in (ROOT / folder).glob("**/*")] + [f"/{f}/" for f in FOLDERS]
        ends = [(page.name, end) for page in PAGES_ON_THE_CODE for end in quoted(page, r"\w[\w/]*(/|\.(c|h|def|py))")]
        self.assertGreater(len(ends), 50)
        self.assertEqual([(page, end) for page, end in ends
                          if not any(path.endswith(f"/{end.rstrip('/')}/") for path in tree)], [])

    def test_each_name_of_the_c_code_is_in_it(self) -> None:
        known = set(re.findall(r"\w+", c_sources()))
        names = [(page.name, name) for page in PAGES for name in quoted(page, r"(qz_|Qz)\w+")]
        names += [(page.name, name) for page in PAGES_ON_THE_CODE for name in quoted(page, r"(passes|codegen)_\w+")]
        self.assertGreater(len(names), 40)
        self.assertEqual([(page, name) for page, name in names if name not in known], [])

    def test_the_listing_of_instances_is_what_the_compiler_gives(self) -> None:
        blocks = read_blocks(read("docs/architecture.md"))
        self.write("twice.ql", next(block.text for block in blocks if block.file == "twice.ql"))
        command, _, *lines = next(block.text for block in blocks if block.kind == "console").splitlines()
        pattern = r"\d+".join(map(re.escape, "\n".join(lines).split("…")))
        self.assertRegex(self.qzllvm(*command.split()[2:]).stdout, pattern)


class WhatExists(unittest.TestCase):
    def test_each_built_in_is_in_the_reference(self) -> None:
        source = next(text for text in map(read, (ROOT / "src/front/quetzal").rglob("*.c")) if " forms[] = {" in text)
        names = re.findall(r'\{"(\w+)", "\(', source.partition(" forms[] = {")[2].partition("};")[0])
        self.assertGreater(len(names), 50)
        page = read("docs/quetzal.md")
        self.assertEqual([name for name in names if f"`{name}(" not in page], [])

    def test_each_module_has_its_procedures_listed_with_their_parameters(self) -> None:
        sections = dict(re.findall(r"(?ms)^## (\w+)\n(.*?)(?=^## |\Z)", read("docs/library.md")))
        self.assertEqual(set(sections), {file.stem for file in (ROOT / "library").glob("*.quetzal")})
        for module, section in sections.items():
            declared = re.findall(r"(?m)^proc (\w+)(?:\[.*?\])?(\(.*)", read(f"library/{module}.quetzal"))
            listed, count = {}, None
            for cell in re.findall(r"(?m)^\| (`.*?) \|", section):
                for name, parameters in re.findall(r"`(\w+)(\(.*?\))?`", cell):
                    # A name without parentheses takes those of the call before it. Before any call, it is a constant.
                    count = parameter_count(parameters) if parameters else count
                    if count is not None:
                        listed[name] = count
            with self.subTest(module):
                self.assertEqual(listed, {name: parameter_count(rest) for name, rest in declared})

    def test_each_environment_variable_is_listed(self) -> None:
        names = set(re.findall(r'(?:getenv|qz_variable|read_size)\("(\w+)"', c_sources()))
        self.assertIn("QZ_STACK", names)
        page = read("docs/cli.md").partition("## Environment")[2]
        names -= {"QZ_GC_STRESS", "HOME", "LD_PRELOAD"}  # The tests' own, and two that are not settings of qzllvm's.
        self.assertEqual([name for name in names if f"`{name}" not in page], [])


if __name__ == "__main__":
    unittest.main()
