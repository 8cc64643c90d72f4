"""Linear terms over the integers, with `div` and `mod` by constants."""

import itertools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import gcd

from .errors import InvalidInput
from .walk import Node, postorder

_serials = itertools.count()


@dataclass(frozen=True, eq=False, repr=False)
class Unknown(Node):
    """What a coefficient multiplies. `serial` gives terms a fixed order."""

    serial: int


@dataclass(frozen=True, eq=False, repr=False)
class Variable(Unknown):
    name: str


@dataclass(frozen=True, eq=False, repr=False)
class Division(Unknown):
    """`dividend div divisor`, or `mod`. The divisor is at least 2."""

    dividend: "Linear"
    divisor: int
    remainder: bool

    def children(self) -> Iterable[Node]:
        return self.dividend.unknowns()


@dataclass(frozen=True, repr=False)
class Linear:
    constant: int = 0
    terms: tuple[tuple[Unknown, int], ...] = field(default=())  # by serial, without zeros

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
        """`(f, a)` with `self = a·f + constant`, where `f` is the same for all proportional terms."""
        factor = gcd(*(c for _, c in self.terms)) * (1 if self.terms[0][1] > 0 else -1)
        return Linear(0, tuple((u, c // factor) for u, c in self.terms)), factor

    def substitute(self, values: Mapping[Unknown, "Linear"]) -> "Linear":
        """Replace unknowns of this term itself; divisions are not entered."""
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
    return Variable(next(_serials), name)


def term(unknown: Unknown) -> Linear:
    return Linear(0, ((unknown, 1),))


def divided(dividend: Linear, divisor: int, *, remainder: bool) -> Linear:
    """SMT-LIB's `div` or `mod`: the remainder is never negative."""
    if not divisor:
        raise InvalidInput("division by zero")
    size = abs(divisor)
    if not dividend.terms:
        result = Linear(dividend.constant % size if remainder else dividend.constant // size)
    elif size == 1:
        result = Linear() if remainder else dividend
    else:
        result = term(Division(next(_serials), dividend, size, remainder))
    return -result if divisor < 0 and not remainder else result


def unknowns_within(linear: Linear) -> list[Unknown]:
    """The unknowns of a term and of its divisions, innermost first."""
    return list(
        postorder(linear.unknowns(), lambda u: u.dividend.unknowns() if isinstance(u, Division) else ())
    )


def evaluate(linear: Linear, values: Mapping[Variable, int]) -> int:
    known: dict[Unknown, int] = {}

    def value(of: Linear) -> int:
        return of.constant + sum(c * known[u] for u, c in of.terms)

    for unknown in unknowns_within(linear):
        if isinstance(unknown, Division):
            known[unknown] = divmod(value(unknown.dividend), unknown.divisor)[unknown.remainder]
        elif isinstance(unknown, Variable):
            known[unknown] = values[unknown]
    return value(linear)
