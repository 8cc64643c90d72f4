"""Linear terms over the integers, with `xor`, and `div` and `mod` by constants."""

import itertools
from collections.abc import Container, Iterable, Mapping, Sequence
from math import gcd

from ..base.errors import InvalidInput
from ..base.records import record
from ..base.walk import Node, postorder

_serials = itertools.count()


def next_serial() -> int:
    return next(_serials)


@record
class Unknown(Node):
    """What a coefficient multiplies. `serial` gives terms a fixed order."""

    serial: int


@record
class Variable(Unknown):
    name: str


class Opaque(Unknown):
    """A number that depends on the variables in `free`, but not linearly. No engine sees one."""

    free: frozenset[Variable] = frozenset()


class Operation(Unknown):
    """A function of terms."""

    def arguments(self) -> tuple["Linear", ...]:
        return ()

    def over(self, arguments: Sequence["Linear"]) -> "Linear":
        """Return the same function of other terms. On constants it gives a constant."""
        return term(self)

    def children(self) -> Iterable[Node]:
        return [unknown for argument in self.arguments() for unknown in argument.unknowns()]


@record
class Division(Operation):
    """`dividend div divisor`, or `mod`. The divisor is at least 2."""

    dividend: "Linear"
    divisor: int
    remainder: bool

    def arguments(self) -> tuple["Linear", ...]:
        return (self.dividend,)

    def over(self, arguments: Sequence["Linear"]) -> "Linear":
        return divided(arguments[0], self.divisor, remainder=self.remainder)


@record
class Xor(Operation):
    """Bitwise, in two's complement."""

    left: "Linear"
    right: "Linear"

    def arguments(self) -> tuple["Linear", ...]:
        return self.left, self.right

    def over(self, arguments: Sequence["Linear"]) -> "Linear":
        return xor(*arguments)


@record
class Linear:
    """A constant plus multiples of unknowns. Unlike a node, it is compared by value."""

    constant: int = 0
    terms: tuple[tuple[Unknown, int], ...] = ()  # by serial, without zeros

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Linear) and self.constant == other.constant and self.terms == other.terms

    def __hash__(self) -> int:
        return hash((self.constant, self.terms))

    def unknowns(self) -> list[Unknown]:
        return [unknown for unknown, _ in self.terms]

    def coefficient(self, unknown: Unknown) -> int:
        return next((c for u, c in self.terms if u is unknown), 0)

    def __add__(self, other: "Linear | int") -> "Linear":
        if isinstance(other, int):
            return Linear(self.constant + other, self.terms)
        return combination(self.constant + other.constant, self.terms + other.terms)

    def __mul__(self, factor: int) -> "Linear":
        return Linear(self.constant * factor, tuple((u, c * factor) for u, c in self.terms if factor))

    def __neg__(self) -> "Linear":
        return self * -1

    def __sub__(self, other: "Linear | int") -> "Linear":
        return self + -other

    def form(self) -> tuple["Linear", int]:
        """Return `(f, a)` with `self = a·f + constant`, where `f` is the same for all proportional terms."""
        factor = gcd(*(c for _, c in self.terms)) * (1 if self.terms[0][1] > 0 else -1)
        return Linear(0, tuple((u, c // factor) for u, c in self.terms)), factor

    def substitute(self, values: Mapping[Unknown, "Linear"]) -> "Linear":
        """Return the term with other terms for its own unknowns. Those inside operations stay."""
        parts = [values[u] * c if u in values else Linear(0, ((u, c),)) for u, c in self.terms]
        return total([Linear(self.constant), *parts])


def combination(constant: int, terms: Iterable[tuple[Unknown, int]]) -> Linear:
    merged: dict[Unknown, int] = {}
    for unknown, coefficient in terms:
        merged[unknown] = merged.get(unknown, 0) + coefficient
    return Linear(constant, tuple(sorted((t for t in merged.items() if t[1]), key=lambda t: t[0].serial)))


def total(parts: list[Linear]) -> Linear:
    return combination(sum(part.constant for part in parts), (t for part in parts for t in part.terms))


def variable(name: str) -> Variable:
    return Variable(next_serial(), name)


def term(unknown: Unknown) -> Linear:
    return Linear(0, ((unknown, 1),))


def divided(dividend: Linear, divisor: int, *, remainder: bool) -> Linear:
    """Return SMT-LIB's `div` or `mod`, in which the remainder is never negative."""
    if not divisor:
        raise InvalidInput("division by zero")
    size = abs(divisor)
    if not dividend.terms:
        result = Linear(dividend.constant % size if remainder else dividend.constant // size)
    elif size == 1:
        result = Linear() if remainder else dividend
    else:
        result = term(Division(next_serial(), dividend, size, remainder))
    return -result if divisor < 0 and not remainder else result


def xor(left: Linear, right: Linear) -> Linear:
    if left.terms or right.terms:
        return term(Xor(next_serial(), left, right))
    return Linear(left.constant ^ right.constant)


def unknowns_within(*terms: Linear, skip: Container[Unknown] = ()) -> list[Unknown]:
    """Return the unknowns of some terms and of their operations, innermost first."""

    def inside(unknown: Unknown) -> Iterable[Unknown]:
        arguments = unknown.arguments() if isinstance(unknown, Operation) else ()
        return (u for argument in arguments for u, _ in argument.terms)

    return list(postorder((u for linear in terms for u, _ in linear.terms), inside, skip))


def variables_of(*terms: Linear) -> frozenset[Variable]:
    """Return the variables of some terms, but for those that occur only inside sets."""
    found: set[Variable] = set()
    for unknown in unknowns_within(*terms):
        if isinstance(unknown, Variable):
            found.add(unknown)
        elif isinstance(unknown, Opaque):
            found |= unknown.free
    return frozenset(found)


def evaluate(linear: Linear, values: Mapping[Variable, int]) -> int:
    known: dict[Unknown, int] = {}

    def value(of: Linear) -> int:
        return of.constant + sum(c * known[u] for u, c in of.terms)

    for unknown in unknowns_within(linear):
        if isinstance(unknown, Operation):
            known[unknown] = unknown.over([Linear(value(of)) for of in unknown.arguments()]).constant
        elif isinstance(unknown, Variable):
            known[unknown] = values[unknown]
    return value(linear)
