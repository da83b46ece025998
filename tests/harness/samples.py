"""Makes tests of the samples in a Markdown page."""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

from .expectations import DIRECTIVE, EXTENSIONS, BadTest, Test, apply_directive, encode, read_comments

PIECE = re.compile(r"^(?P<indent> *)```(?P<info>[^\n`]*)\n(?P<body>.*?)^(?P=indent)```$"
                   r"|^ *<!-- (?P<comment>[^\n]*?) -->$|^(?P<heading>#+ )", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    kind: str  # The first word after the fence, or "comment" or "heading".
    text: str
    line: int
    file: str | None = None


def read_blocks(page: str) -> list[Block]:
    blocks = []
    for match in PIECE.finditer(page):
        line = page.count("\n", 0, match.start()) + 1
        if match["info"] is None:
            blocks.append(Block("heading" if match["heading"] else "comment", match["comment"] or "", line))
            continue
        file = re.search(r"\bfile=(\S+)", match["info"])
        text = dedent(match["body"]) if match["indent"] else match["body"]
        blocks.append(Block(match["info"].partition(" ")[0], text, line, file[1] if file else None))
    return blocks


def companions(blocks: list[Block]) -> dict[str, str]:
    """The output, input and error blocks among `blocks` that come before the next sample or heading."""
    found: dict[str, str] = {}
    for block in blocks:
        if block.kind == "heading" or block.kind in EXTENSIONS:
            break
        if block.kind in ("output", "input", "error"):
            found[block.kind] = found.get(block.kind, "") + block.text
    return found


def expect_error_block(test: Test, text: str) -> None:
    test.stderr += [line.rstrip() for line in text.splitlines() if line.strip()]
    if re.search(r"(^|: )error\[", text, re.MULTILINE):
        test.status = 1
    elif re.search(r"\[E\d+\]", text):
        test.status = 70


def make_test(title: str, sample: Block, beside: dict[str, str], directives: list[str]) -> Test:
    extension = EXTENSIONS[sample.kind]
    named = re.match(rf"([\w.-]+{extension}):", beside.get("error", ""))
    test = Test(title, sample.file or (named[1] if named else "sample" + extension), modes=["jit"])
    test.files[test.file] = encode(sample.text)
    test.stdin = encode(beside.get("input", ""))
    if "output" in beside:
        test.stdout = encode(beside["output"])
        test.last_line_end_optional = True
    expect_error_block(test, beside.get("error", ""))
    read_comments(test, sample.text)
    for directive in directives:
        if match := re.match(DIRECTIVE, directive):
            apply_directive(test, match[1], match[2] or "", 0)
    return test


def is_imported(sample: Block, later: list[Block]) -> bool:
    return sample.file is not None and any(Path(sample.file).stem in block.text for block in later)


def load_samples(page: Path) -> list[Test]:
    blocks = read_blocks(page.read_text(encoding="utf-8"))
    tests = []
    saved: dict[str, bytes] = {}
    directives: list[str] = []
    for index, block in enumerate(blocks):
        later = blocks[index + 1:]
        if block.kind in ("ql", "bmg"):
            raise BadTest(f"the sample at line {block.line} should be marked with its language's name")
        if block.kind in EXTENSIONS:
            test = make_test(f"{page}:{block.line}", block, companions(later), directives)
            test.files = saved | test.files
            if test.expects_anything() or not is_imported(block, later):
                tests.append(test)
        if block.file:
            saved[block.file] = encode(block.text)
        directives = directives + [block.text] if block.kind == "comment" else []
    return tests
