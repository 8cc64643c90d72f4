"""Functions of terms and sets, and what ranges over points."""

import warnings
from collections.abc import Iterable
from typing import Literal, Unpack

from ..base.records import replace
from ..logic.parameters.signs import is_negative_somewhere
from ..terms import formulas
from ..terms.derived import statistic
from ..terms.linear import next_serial, term
from ..terms.parametric import arithmetic
from ..terms.parametric.pending import Singleton
from ..terms.parametric.ranging import Aggregate, Image, Table, Values
from ..terms.parametric.rebuilding import renamed
from ..terms.sets import NOTHING
from . import natsets
from .claims import Claim, formula_of
from .natsets import NatSet, linear_of
from .quantifiers import fresh_for
from .results import Result
from .running import Options, ask_closed
from .terms import Operand, Term, wrap


def minimum(first: NatSet | Term | int, *others: Operand) -> Term:
    """Return the term for the least member of one set, or for the least of several terms."""
    if isinstance(first, NatSet) and not others:
        return wrap(term(statistic("min", natsets.unwrap(first))))
    return wrap(arithmetic.minimum(map(linear_of, (first, *others))))


def maximum(first: NatSet | Term | int, *others: Operand) -> Term:
    """Return the term for the greatest member of one set, or for the greatest of several terms.

    >>> from presburger_udpda import N, forall, variables
    >>> a, b = variables("a b", range(2, 9))
    >>> forall([a, b], (gcd(a, b) == 1).implies(maximum(~(a * N + b * N)) == a * b - a - b)).check()
    <holds: the claim>
    """
    if isinstance(first, NatSet) and not others:
        return wrap(term(statistic("max", natsets.unwrap(first))))
    return wrap(arithmetic.maximum(map(linear_of, (first, *others))))


def count(members: NatSet) -> Term:
    """Return the term for the number of a set's members."""
    return wrap(term(statistic("count", natsets.unwrap(members))))


def gcd(first: Operand, *others: Operand) -> Term:
    """Return the term for a greatest common divisor. Its operands need finitely many values."""
    return wrap(arithmetic.folded("gcd", list(map(linear_of, (first, *others)))))


def lcm(first: Operand, *others: Operand) -> Term:
    """Return the term for a least common multiple. Its operands need finitely many values."""
    return wrap(arithmetic.folded("lcm", list(map(linear_of, (first, *others)))))


def where(condition: Claim | bool, then: Operand, otherwise: Operand) -> Term:
    """Return the term `then if condition else otherwise`."""
    return wrap(arithmetic.choice(formula_of(condition), linear_of(then), linear_of(otherwise)))


class Points:
    """The values of some variables, each in its domain, for which a claim holds: a spec's `for … if …`.

    >>> from presburger_udpda import N, variables
    >>> i, j = variables("i j", N)
    >>> Points([i, j], 2 * i + 5 * j == 10**9).sum(1).value()
    100000001
    >>> [(row.at["i"], row.value) for row in Points(i, i < 4).table(i * i).rows]
    [(0, 0), (1, 1), (2, 4), (3, 9)]
    """

    __slots__ = ("_condition", "_variables")

    def __init__(self, bound: Term | Iterable[Term], claim: Claim | bool = True) -> None:
        self._variables = [bound] if isinstance(bound, Term) else list(bound)
        self._condition = formulas.all_of([fresh_for(self._variables)[1], formula_of(claim)])

    def _values(self, value: Operand) -> Values:
        fresh = fresh_for(self._variables)[0]
        inside = renamed(Values((), self._condition, linear_of(value)), fresh)
        return Values(tuple(fresh.values()), inside.condition, inside.term)

    def _aggregate(self, what: Literal["min", "max", "sum"], value: Operand) -> Term:
        return wrap(term(Aggregate(next_serial(), what, self._values(value))))

    def sum(self, value: Operand) -> Term:
        """Return the term for a sum over the points. `sum(1)` counts them."""
        return self._aggregate("sum", value)

    def min(self, value: Operand) -> Term:
        return self._aggregate("min", value)

    def max(self, value: Operand) -> Term:
        return self._aggregate("max", value)

    def image(self, value: Operand) -> NatSet:
        """Return the set of a term's values that are natural numbers."""
        if is_negative_somewhere(linear_of(value), [self._condition]):
            warnings.warn(
                "a set holds natural numbers only, so the negative values are left out", stacklevel=2
            )
        return natsets.wrap(Image(self._values(value)))

    def table(self, shown: Term | int | NatSet | Claim, **options: Unpack[Options]) -> Result:
        """Return a result with one of its `rows` for each point, of which there must be finitely many."""
        fresh = fresh_for(self._variables)[0]
        if isinstance(shown, Claim):
            table = Table("value", NOTHING, (), self._condition, formula_of(shown))
        elif isinstance(shown, NatSet):
            table = Table("set", natsets.unwrap(shown), (), self._condition)
        else:
            table = Table("value", Singleton(linear_of(shown)), (), self._condition)
        return ask_closed(
            replace(renamed(table, fresh), variables=tuple(fresh.values())), "the table", options
        )
