#!/usr/bin/env python3
"""Runs a libFuzzer target on each language, starting from the project's own programs.

The corpus, the logs and any finding are kept beside the target, so a later run goes on from an earlier one.
"""

import argparse
import os
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = {"quetzal": "quetzal", "quoi": "quoi", "qalo": "ql", "boomerang": "bmg"}
COMMENTS = {"quetzal": rb"//.*", "quoi": rb"(?:^| );.*", "qalo": rb"//.*", "boomerang": rb"(?:^| )# .*"}
LONGEST_INPUT = 3000
DICTIONARY_WORDS = 200
QUETZAL_PHRASES = [
    b"enum E { A, B(x int) }", b"match x { ", b"_ => ", b" | ", b".A", b".B(x)", b".0", b"(a, b)", b"if let ", b"[T]",
    b"?!", b")?", b" ?? return", b" ?? break", b" catch why { return; }", b"return error(s);", b"proc(a) => ", b" by ",
    b" as ", b"private ", b"test \\x22a\\x22 {}", b">>>", b"bytes(", b"decode(", b"same(", b"reserve(", b"byte_at(",
    b"byte_len(", b"flush()"]


def first_inputs(language: str) -> list[bytes]:
    """The project's programs and samples."""
    texts = [path.read_bytes() for folder in ("tests", "examples", "library")
             for path in sorted((ROOT / folder).rglob(f"*.{EXTENSIONS[language]}"))]
    sample = re.compile(rb"^```%s\b.*?\n(.*?)^```" % language.encode(), re.MULTILINE | re.DOTALL)
    return texts + [text for page in sorted(ROOT.glob("docs/*.md")) for text in sample.findall(page.read_bytes())]


def phrases(language: str) -> list[bytes]:
    """What counting words would miss."""
    if language != "quetzal":
        return []
    return QUETZAL_PHRASES + [b"import %s;" % path.stem.encode() for path in sorted(ROOT.glob("library/*.quetzal"))]


def prepare(folder: Path, kind: str, language: str) -> None:
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    inputs = first_inputs(language)
    if kind != "format":  # Comments would soak up most mutations, and matter only to the formatter.
        inputs = [re.sub(COMMENTS[language], b"", text, flags=re.MULTILINE) for text in inputs]
    for number, text in enumerate(inputs):
        (folder / "corpus" / f"first-{number}").write_bytes(text)
    words = Counter(word for text in inputs for word in set(re.findall(rb"@?[a-z_]{2,}|[-+*/%<>=!&|?.]{2}", text)))
    entries = [word for word, _ in words.most_common(DICTIONARY_WORDS)] + phrases(language)
    if kind == "lsp":
        (folder / "corpus" / "session").write_bytes(Path(__file__).with_name("session.jsonl").read_bytes())
    (folder / "words").write_bytes(b"".join(b'"%s"\n' % entry for entry in entries))


def fuzz(target: Path, language: str, seconds: int) -> bool:
    kind = target.name.removesuffix("_fuzz")
    folder = target.parent / "fuzzing" / f"{kind}-{language}"
    prepare(folder, kind, language)
    command = [str(target), "corpus", "-dict=words", f"-max_len={LONGEST_INPUT}", f"-max_total_time={seconds}",
               "-timeout=20", "-print_final_stats=1"]
    environment = {**os.environ, "QZ_FUZZ_LANGUAGE": language, "ASAN_OPTIONS": "allocator_release_to_os_interval_ms=-1"}
    with (folder / "log").open("wb") as log:
        status = subprocess.run(command, cwd=folder, env=environment, stdout=log, stderr=log, check=False).returncode
    runs = re.search(rb"number_of_executed_units: (\d+)", (folder / "log").read_bytes())
    verdict = f"FAILED; see {folder / 'log'}" if status else "nothing found"
    print(f"{language}: {int(runs[1]) if runs else 0} inputs, {verdict}", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", type=Path)
    parser.add_argument("--language", action="append", choices=list(EXTENSIONS))
    parser.add_argument("--minutes", type=float, default=15, help="for each language")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    target, seconds = arguments.target.resolve(), max(1, round(arguments.minutes * 60))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda language: fuzz(target, language, seconds), arguments.language or EXTENSIONS))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
