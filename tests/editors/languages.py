"""What every editor's grammar must know of each language."""

import re
from pathlib import Path


from harness import ROOT
from harness.expectations import EXTENSIONS

# Words that the scanner takes for names, each in a place where it is a keyword.
IN_THEIR_PLACE = {
    "quetzal": {"edition": "edition 2;", "enum": "enum E { A }", "private": "private proc f() {}",
                "test": 'test "t" {}', "match": "match x {}", "catch": "f() catch why {}", "as": "import lists as l;",
                "by": "for i in 0..9 by -2 {}"},
    "quoi": {"break": "break.", "continue": "continue."},
}

# A program, and the kind of token that some of its pieces are, or are in.
SAMPLES = {
    "quetzal": ('let s = "a\\n\\(f(")") + 12) if"; // if\n/* one\ntwo */ var test = 0x1f; match = 2.5e3;\n',
                {"\\n": "escape", "12": "number", ' if"': "string", "// if": "comment", "two": "comment",
                 "var": "keyword", "0x1f": "number", "2.5e3": "number", "test": "plain", "match": "plain"}),
    "quoi": ('print @strconcat "a;\\"b" s. ; if\nint n = 12.\n',
             {"@strconcat": "keyword", "a;": "string", '\\"': "escape", "; if": "comment", "12": "number"}),
    "qalo": ('let s = "a\\"; // if\nlet t = "one\ntwo"; 12\n',
             {"a\\": "string", "// if": "comment", "two": "string", "12": "number"}),
    "boomerang": ('s = "a#{x + 12} {} b"; # if\n## one\ntwo ## y = 2.5;\n',
                  {"a#": "string", "12": "number", "{} b": "string", "# if": "comment", "two": "comment",
                   "2.5": "number"}),
}


def keywords(language: str) -> dict[str, str]:
    """Each keyword in the compiler's own tables, and each of Quetzal's C types, with a line that uses it."""
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src/front" / language).rglob("*.c"))
    words = re.findall(r'\{"([a-z]+)", TOKEN_\w+\}', source)
    assert len(words) >= 7, f"the table of {language}'s keywords was not found"
    if language == "quetzal":
        c_types = re.findall(r'"(c_\w+)"', (ROOT / "src/core/c_type.c").read_text(encoding="utf-8"))
        assert c_types, "the table of C types was not found"
        words += c_types
    return {word: word for word in words} | IN_THEIR_PLACE.get(language, {})


def examples() -> list[Path]:
    return [path for folder in ("examples", "library") for path in sorted((ROOT / folder).rglob("*"))
            if path.suffix in EXTENSIONS.values()]
