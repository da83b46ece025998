"""The Vim files, in a headless Neovim."""

import json
import unittest
from typing import Any

from harness import ROOT
from harness.command import QZLLVM, CommandTest
from harness.expectations import EXTENSIONS
from languages import SAMPLES, keywords

KINDS = {"Special": "escape", "SpecialChar": "escape", "Number": "number", "String": "string", "Comment": "comment",
         "Statement": "keyword", "Keyword": "keyword", "Type": "keyword", "Constant": "keyword", "Operator": "keyword",
         "Function": "keyword"}

# For each character of each line, the standard group that its syntax item links to.
GROUP = """function! Group(row, column)
    let name = synIDattr(synID(a:row + 1, a:column + 1, 1), 'name')
    return empty(name) ? '' : matchstr(execute('highlight ' . name), 'links to \\zs\\w*')
endfunction"""
GROUPS = "map(getline(1, '$'), {row, line -> map(range(len(line)), {column -> Group(row, column)})})"


class Vim(CommandTest):
    def ask(self, name: str, text: str, expression: str, *commands: str, server: bool = False) -> Any:
        """Opens the file, runs the commands, and gives the value of the expression."""
        self.write(name, text)
        answer = f"call writefile([json_encode([{expression}, v:errmsg])], 'out')"
        self.write("steps.vim", "\n".join([*commands, answer]))
        settings = f"set rtp^={ROOT}/editors/vim | let g:qzllvm_path = '{QZLLVM}' | let g:qzllvm_lsp = {int(server)}"
        done = self.call("nvim", "--headless", "--clean", "-n", "--cmd", settings, name, "-S", "steps.vim", "-c", "qa!")
        self.assertEqual(done.returncode, 0, done.stderr)
        value, error = json.loads((self.folder / "out").read_text(encoding="utf-8"))
        self.assertEqual(error, "")
        return value

    def kinds(self, language: str, text: str) -> list[list[str]]:
        filetype, groups = self.ask("a" + EXTENSIONS[language], text, f"[&filetype, {GROUPS}]", GROUP)
        self.assertEqual(filetype, language)
        return [[KINDS.get(group, "plain") for group in line] for line in groups]

    def test_every_keyword_is_coloured(self) -> None:
        for language in EXTENSIONS:
            uses = keywords(language)
            for (word, line), kinds in zip(uses.items(), self.kinds(language, "\n".join(uses.values())), strict=True):
                with self.subTest(language=language, word=word):
                    self.assertEqual(kinds[line.index(word)], "keyword")

    def test_strings_comments_and_numbers(self) -> None:
        for language, (source, pieces) in SAMPLES.items():
            kinds = [kind for line in self.kinds(language, source) for kind in line]
            self.assertEqual({piece: kinds[source.replace("\n", "").index(piece)] for piece in pieces}, pieces)

    def test_indents(self) -> None:
        lines = ["block ; {", "    if true {", '        print "{".', "    }", "end"]
        flat = "\n".join(line.strip() for line in lines)
        self.assertEqual(self.ask("a.quoi", flat, "getline(1, '$')", "normal gg=G"), lines)

    def test_formats_unless_there_is_an_error(self) -> None:
        self.assertEqual(self.ask("a.ql", "let a=1;a\n\n\n", "getline(1, '$')", "QzllvmFormat"), ["let a = 1;", "a"])
        self.assertEqual(self.ask("a.ql", "let a=(\n", "getline(1, '$')", "QzllvmFormat"), ["let a=("])

    def test_the_server_starts_by_itself(self) -> None:
        found = "vim.diagnostic.get(0)"
        wait = f"lua vim.wait(60000, function() return #{found} > 0 end)"
        line = self.ask("a.quoi", "print 1.\nprint b.\n", f"luaeval('{found}[1].lnum')", wait, server=True)
        self.assertEqual(line, 1)

    def test_the_server_searches_the_whole_project(self) -> None:
        self.write(".git/HEAD", "")
        self.write("main.quetzal", 'edition 2;\nimport "lib/a.quetzal";\nlet b = a;\n')
        wait = "lua vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)"
        ask = ("lua _, Found = next(vim.lsp.buf_request_sync(0, 'textDocument/references', "
               "vim.lsp.util.make_position_params(), 60000))")
        found = self.ask("lib/a.quetzal", "edition 2;\nlet a = 1;\nlet c = d;\n", "luaeval('Found.result')", wait,
                         "call cursor(2, 5)", ask, server=True)
        self.assertEqual([one["uri"].rsplit("/", 1)[1] for one in found], ["a.quetzal", "main.quetzal"])

    def test_make_finds_errors(self) -> None:
        places = "map(getqflist(), '[v:val.lnum, v:val.col]')"
        self.assertEqual(self.ask("a b.quoi", "print 1.\nprint b.\n", places, "silent make"), [[2, 7]])


if __name__ == "__main__":
    unittest.main()
