"""Headless Neovim drives the language server through its own client."""

import json
import shutil
import sys
import unittest

from harness.command import QZLLVM, CommandTest

SESSION = """
local client = vim.lsp.start_client({cmd = {os.getenv("QZLLVM"), "lsp"}, root_dir = vim.fn.getcwd(),
                                     flags = {debounce_text_changes = 0}})
vim.lsp.buf_attach_client(0, client)
local seen = {}
local function await(count) assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end)) end
local function ask(method, more)
    local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[client].result
end

await(1)
local slip = vim.diagnostic.get(0)[1]
seen.slip = vim.api.nvim_buf_get_text(0, slip.lnum, slip.col, slip.end_lnum, slip.end_col, {})[1]
vim.api.nvim_win_set_cursor(0, {slip.lnum + 1, slip.col})
local fix = ask("codeAction", {range = vim.lsp.util.make_range_params().range, context = {diagnostics = {}}})[1]
vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
await(0)

vim.api.nvim_win_set_cursor(0, {slip.lnum + 1, slip.col})
seen.hover = ask("hover").contents.value
vim.lsp.util.apply_workspace_edit(ask("rename", {newName = "tamaño"}), "utf-16")
vim.cmd("wall")
vim.lsp.util.jump_to_location(ask("definition")[1], "utf-16")
seen.definition = vim.fn.expand("%:t") .. " " .. vim.fn.expand("<cword>")
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd("qall")
"""


class Neovim(CommandTest):
    def test_a_session(self) -> None:
        self.write("las áreas.quetzal", "edition 2;\n\n// Of a square.\nproc area(n int) int { return n * n; }\n")
        self.write("main.quetzal", 'edition 2;\r\nimport "las áreas.quetzal";\r\n'
                                   'proc main() { println("😀 \\(arae(3))"); }\r\n')
        self.write("session.lua", SESSION)
        home = {name: str(self.cache.parent) for name in ("HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")}
        done = self.call("nvim", "--headless", "--clean", "-n", "main.quetzal", "-c", "luafile session.lua",
                         "-c", "cquit", env=home | {"QZLLVM": QZLLVM, "LC_ALL": "C.UTF-8"})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(json.loads(done.stdout), {"slip": "arae", "definition": "las áreas.quetzal tamaño",
                                                   "hover": "```quetzal\nproc area(n int) int\n```\n\nOf a square."})
        self.assertIn("tamaño(3)", (self.folder / "main.quetzal").read_text(encoding="utf-8"))
        self.assert_prints(self.qzllvm("run", "main.quetzal"), "😀 9\n")


if __name__ == "__main__":
    if not shutil.which("nvim"):
        print("Neovim is not installed")
        sys.exit(77)
    unittest.main()
