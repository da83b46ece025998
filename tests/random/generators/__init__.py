"""Writes random programs, and works out what each must do from the languages' rules alone.

For each language, `forms` pairs the spelling of each construct with its meaning, and `generator` chooses among them.
"""

from random import Random

from .base import Generator
from .boomerang.generator import Boomerang
from .program import Program
from .qalo.generator import Qalo
from .quetzal.first_edition import FirstEdition
from .quetzal.generator import Quetzal
from .quoi.generator import Quoi
from .values import Unspecified

GENERATORS: dict[str, type[Generator]] = {"quetzal": Quetzal, "quoi": Quoi, "qalo": Qalo, "boomerang": Boomerang}
LARGE_EVERY = 64
FIRST_EDITION_EVERY = 20


def generate(language: str, seed: int, size: int) -> Program:
    """The size is about the number of statements at the top level."""
    random = Random(f"{language} {seed}")
    generator = GENERATORS[language]
    if language == "quetzal" and seed % FIRST_EDITION_EVERY == 1:
        generator = FirstEdition
    while True:
        try:
            return generator(random, f"{language}-{seed}", size, seed % LARGE_EVERY == LARGE_EVERY - 1).program()
        except Unspecified:
            continue
