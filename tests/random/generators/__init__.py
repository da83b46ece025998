"""Writes random programs, and works out what each must do from the languages' rules alone.

For each language, `forms` pairs the spelling of each construct with its meaning, and `generator` chooses among them.
Those make the general programs; `memory` makes another family, in all four languages, and `sharing` a
third, in the two that have structs.
"""

from collections.abc import Iterable
from itertools import product
from random import Random

from .base import Generator
from .boomerang.generator import Boomerang
from .memory.generator import DIALECTS, Memory
from .program import Program, stressed
from .qalo.generator import Qalo
from .quetzal.first_edition import FirstEdition
from .quetzal.generator import Quetzal
from .quoi.generator import Quoi
from .sharing import generator as sharing
from .values import Unspecified

GENERATORS: dict[str, type[Generator]] = {"quetzal": Quetzal, "quoi": Quoi, "qalo": Qalo, "boomerang": Boomerang}
LARGE_EVERY = 64
FIRST_EDITION_EVERY = 20


def general(language: str, seed: int, size: int, random: Random) -> Program:
    generator = GENERATORS[language]
    if language == "quetzal" and seed % FIRST_EDITION_EVERY == 1:
        generator = FirstEdition
    return generator(random, f"{language}-{seed}", size, seed % LARGE_EVERY == LARGE_EVERY - 1).program()


def about_memory(language: str, seed: int, size: int, random: Random) -> Program:
    return Memory(random, DIALECTS[language], is_stressed=seed % 2 == 1).program(f"{language}-memory-{seed}", size)


def about_sharing(language: str, seed: int, size: int, random: Random) -> Program:
    program = sharing.program(random, language, f"{language}-sharing-{seed}", size)
    return stressed(program) if seed % 2 else program


FAMILIES = {"general": general, "memory": about_memory, "sharing": about_sharing}


def pairs(families: Iterable[str] = FAMILIES, languages: Iterable[str] = GENERATORS) -> list[tuple[str, str]]:
    """Each family with each of the languages that it is written in."""
    return [(family, language) for family, language in product(families, languages)
            if family != "sharing" or language in ("quetzal", "quoi")]


def generate(family: str, language: str, seed: int, size: int) -> Program:
    """The size is about the number of statements, or of scenes, at the top level."""
    random = Random(f"{language} {seed}")
    while True:
        try:
            return FAMILIES[family](language, seed, size, random)
        except Unspecified:
            continue
