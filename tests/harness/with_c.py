"""A base for tests that put programs together with C."""

from .command import CommandTest


class WithCTest(CommandTest):
    def compile_c(self, file: str, source: str, *flags: str) -> None:
        """The file's name says whether it is to be a shared object, an object file or an executable."""
        (self.folder / file).parent.mkdir(exist_ok=True)
        kind = ["-shared"] if ".so" in file else ["-c"] if file.endswith(".o") else []
        self.assert_prints(self.call("cc", "-w", "-fPIC", *kind, "-xc", "-", "-xnone", "-o", file, *flags,
                                     input=source))

    def archive(self, file: str, source: str) -> None:
        member = file.removesuffix(".a") + ".o"
        self.compile_c(member, source)
        self.assert_prints(self.call("ar", "rcs", file, member))

    def program(self, source: str, name: str = "prog") -> None:
        self.write(f"{name}.quetzal", f"edition 2;\n{source}")
