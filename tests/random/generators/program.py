"""Turns a list of statements into a program that gets far, along with what it must do."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from .terms import MARK, NOTHING, Break, Continue, Exit, Frame, Machine, Return, Term, unmarked
from .values import Fault, Unspecified, Value, encode

RUNTIME_ERROR = 70
FUEL = 1200  # Calls and rounds of loops.
MANY_STEPS = 100  # In a program with more, each step has a little fuel of its own.
STEP_FUEL = 150
sys.setrecursionlimit(100 * FUEL)


@dataclass
class Program:
    file: str
    source: str
    stdout: bytes
    status: int
    errors: list[range]  # For each run-time error that is shown, the lines that it may name.
    stdin: bytes = b""
    arguments: list[str] = field(default_factory=list)
    environment: dict[str, str] = field(default_factory=dict)
    imports: dict[str, str] = field(default_factory=dict)


def stressed(program: Program) -> Program:
    return replace(program, environment=program.environment | {"QZ_GC_STRESS": "1"})


def defused(step: Term) -> Term:
    return replace(step.fallback(), fallback=step.fallback) if step.fallback else NOTHING


def tracked(index: int, step: Term, is_rationed: bool) -> Term:
    def run(frame: Frame) -> Value:
        if is_rationed:
            frame.machine.fuel = STEP_FUEL
        frame.machine.step = index
        frame.machine.furthest = max(frame.machine.furthest, index)
        return step.run(frame)

    return replace(step, run=run)


def lines_of_sites(text: str) -> dict[int, range]:
    lines: dict[int, range] = {}
    for number, line in enumerate(text.split("\n"), 1):
        for site in map(int, MARK.findall(line)):
            lines[site] = range(lines[site].start if site in lines else number, number + 1)
    return lines


def finish(whole: Term, machine: Machine) -> tuple[int, list[int]]:
    """The status, and the site of the error that ended the run, if one did."""
    try:
        whole.run(Frame(machine, {}))
    except Exit as leaving:
        return leaving.args[0] & 255, []
    except Fault as fault:
        return RUNTIME_ERROR, [fault.site]
    return 0, []


def rehearse(steps: list[Term], assemble: Callable[[list[Term]], Term], stdin: list[str]) -> None:
    """Takes out most of the steps that would end a long program early, in one run instead of one run each."""
    def forgiving(index: int) -> Term:
        endings: tuple[type[Exception], ...] = (Fault, Unspecified)
        if index < len(steps) * 2 // 3:
            endings += (Break, Continue, Return, Exit)

        def run(frame: Frame) -> Value:
            frame.machine.fuel = STEP_FUEL
            try:
                return steps[index].run(frame)
            except endings:
                steps[index] = defused(steps[index])
                frame.machine.fuel = STEP_FUEL
                return steps[index].run(frame)

        return replace(steps[index], run=run)

    finish(assemble([forgiving(index) for index in range(len(steps) - 1)] + steps[-1:]), Machine(FUEL, list(stdin)))


def settle(file: str, steps: list[Term], assemble: Callable[[list[Term]], Term], earliest_failure: int,
           stdin: list[str]) -> Program:
    """Runs the steps again and again, each time taking out the one that ended the run too soon or took too long."""
    if is_long := len(steps) > MANY_STEPS:
        rehearse(steps, assemble, stdin)
    steps = [tracked(index, step, is_long) for index, step in enumerate(steps)]
    for _ in range(min(len(steps), MANY_STEPS) + 1):
        whole = assemble(steps)
        machine = Machine(FUEL + 10 * len(steps), list(stdin))
        try:
            status, fatal = finish(whole, machine)
            if machine.furthest >= min(earliest_failure, len(steps) if fatal else len(steps) * 2 // 3):
                lines = lines_of_sites(whole.text)
                return Program(file, unmarked(whole.text) + "\n", encode("".join(machine.output)), status,
                               [lines[site] for site in machine.survived + fatal], encode("\n".join(stdin)))
        except (Unspecified, RecursionError):
            pass
        steps[machine.step] = tracked(machine.step, defused(steps[machine.step]), is_long)
    raise Unspecified
