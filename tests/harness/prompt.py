"""A base for tests of the prompt, with entries piped in."""

import re
import textwrap

from .command import CommandTest, Done


class PromptTest(CommandTest):
    def enter(self, language: str, text: str, *options: str) -> Done:
        return self.qzllvm("repl", "-x", language, *options, input=text, env={"QZ_STACK": "1M"})

    def assert_session(self, language: str, session: str) -> None:
        """Lines of the session that start with `=> ` are its output, and those with `!! ` parts of its messages."""
        lines = textwrap.dedent(session).strip("\n").splitlines()
        done = self.enter(language, "".join(f"{line}\n" for line in lines if line[:3] not in ("=> ", "!! ")))
        self.assertEqual(done.stdout.splitlines(), [line[3:] for line in lines if line[:3] == "=> "], done.stderr)
        messages = re.findall(r"^\S.*\b(?:error|warning)(?:\[\w+\])?: .*", done.stderr, re.MULTILINE)
        expected = [line[3:] for line in lines if line[:3] == "!! "]
        self.assertEqual(len(messages), len(expected), done.stderr)
        for part, message in zip(expected, messages):
            self.assertIn(part, message)
