"""Runs arm64 programs through $QZLLVM_EMULATOR, in a build for another machine."""

import os
from collections.abc import Sequence
from pathlib import Path

EMULATOR = os.environ.get("QZLLVM_EMULATOR")

ELF_MACHINE = slice(18, 20)
AARCH64 = (183).to_bytes(2, "little")


def emulated(command: Sequence[str | Path], folder: Path) -> list[str | Path]:
    """The command to use in place of one that is to run in `folder`."""
    program = folder / command[0]
    if EMULATOR and "/" in str(command[0]) and program.is_file():
        with program.open("rb") as file:
            if file.read(ELF_MACHINE.stop)[ELF_MACHINE] == AARCH64:
                return [EMULATOR, *command]
    return list(command)
