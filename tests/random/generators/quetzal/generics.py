"""Chooses uses of generics: of some that every program has, and of procedures that are written for it."""

from collections.abc import Callable

from ..base import BOOL, INT, STRING, VOID, Type, list_of, substituted
from ..static import Function, print_line
from ..terms import Term
from ..values import Value
from . import forms, values
from .choices import Choices
from .values import PARAMETER, Failure, Meaning, fallible, optional, tuple_of

SOURCE = """\
struct Box[T] { item T, more [T] = none() }
enum Tree[T] { Leaf, Node(left Tree[T], item T, right Tree[T]) }
enum Either[A, B] { Left(value A), Right(value B), Neither }
private proc none[T]() [T] { return []; }
proc pick[T](is_first bool, a T, b T) T { return if is_first { a } else { b }; }
proc first[T](xs [T]) T? { for x in xs { return x; } return nil; }
proc swapped[A, B](pair (A, B)) (B, A) { return (pair.1, pair.0); }
proc apply[A, B](x A, f proc(A) B) B { return f(x); }
proc must[T](maybe T?, why string) T! { return maybe ?? error(why); }
proc tally[T](xs [T], wanted T) int { var n = 0; for x in xs { if x == wanted { n += 1; } } return n; }
proc height[T](tree Tree[T]) int {
    return match tree { .Leaf => 0, .Node(left, _, right) => 1 + max(left.height(), height(right)) };
}"""
RIVAL = "proc none() {}"  # Of the private procedure, in a file that imports it.


def height(tree: Value) -> int:
    return 1 + max(height(tree.values[0]), height(tree.values[2])) if tree.values else 0


class Generics(Choices):
    generics: list[Function]  # The first parameter of each is of its type parameter.

    def of_module(self, name: str, meaning: Meaning, *arguments: Term) -> Term:
        if self.chance(0.4):
            return forms.method(name, meaning, *arguments)
        return forms.built_in(self.module + name, meaning, *arguments)

    def short_closure(self, kind: Type, depth: int) -> Term:
        """One whose context gives all its types."""
        *kinds, result = kind.parts
        parameters = [self.loop_variable(part) for part in kinds]
        with self.scope(*parameters, result=result):
            if result == VOID:
                body = print_line("println($)", self.expression(self.any_type(), depth))
            else:
                body = self.returned(result, depth) or self.error()
        return forms.short_closure(parameters, body)

    def applied(self, kind: Type, depth: int) -> Term:
        """The closure's body is all that settles the result."""
        parameter = self.loop_variable(self.any_type())
        argument = self.expression(parameter.type, depth)
        with self.sealed(parameter):
            closure = forms.short_closure([parameter], self.expression(kind, depth))
        return self.of_module("apply", lambda x, f: f(x), argument, closure)

    def instantiated(self, function: Function, actual: Type, depth: int) -> Term:
        rest = [self.given(substituted(p.type, PARAMETER, actual), depth) for p in function.parameters[1:]]
        return forms.call(forms.procedure(function), [self.expression(actual, depth), *rest])

    def actual_type(self) -> Type:
        """An optional would change what a `T?` means to the body."""
        return self.one_of(*[kind for kind in self.types if kind.kind != "optional"])

    def generic_call(self, kind: Type, depth: int) -> Term | None:
        def value(part: Type) -> Term:
            return self.expression(part, depth)

        is_optional, item = kind.kind == "optional", self.any_type()
        trees = [tree for tree in self.enums if tree.names == (f"{self.module}Tree",)]
        options: list[tuple[float, Callable[[], Term]]] = [
            (1, lambda: self.of_module("pick", lambda is_first, a, b: a if is_first else b,
                                       value(BOOL), value(kind), self.given(kind, depth))),
            (not is_optional, lambda: self.applied(kind, depth)),
            (0.5 * (not is_optional), lambda: self.handled(kind, self.must(kind, depth))),
            (2 * is_optional, lambda: self.of_module("first", lambda xs: xs[0] if xs else None,
                                                     value(list_of(self.one_of(kind, *kind.parts))))),
            (2 * (kind.kind == "tuple" and len(kind.parts) == 2),
             lambda: self.of_module("swapped", lambda pair: pair[::-1], value(tuple_of(*kind.parts[::-1])))),
            (kind == INT and self.is_comparable(item),
             lambda: self.of_module("tally", lambda xs, wanted: sum(values.equal(x, wanted) for x in xs),
                                    value(list_of(item)), self.given(item, depth))),
            (3 * bool(kind == INT and trees), lambda: self.of_module("height", height, value(self.one_of(*trees))))]
        return self.choose(*options)

    def must(self, kind: Type, depth: int) -> Term:
        return self.of_module("must", lambda maybe, why: Failure(why) if maybe is None else maybe,
                              self.expression(optional(kind), depth), self.expression(STRING, 0))

    def define_generic(self) -> None:
        """Its body knows nothing of the type, but can keep, pass and print values of it."""
        usual = self.types
        own = [PARAMETER, PARAMETER, list_of(PARAMETER), optional(PARAMETER), tuple_of(self.any_type(), PARAMETER)]
        self.types = usual + own * 2
        result = self.one_of(*own)
        parts = (PARAMETER, *[self.any_type() for _ in self.some(0, 2)], self.one_of(result, result, fallible(result)))
        self.generics.append(self.procedure(self.fresh("generic"), Type("function", parts), 3))
        self.types = usual
