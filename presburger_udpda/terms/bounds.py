"""Bounds on a set that can be read off its expression: a strided interval that contains it, its *enclosure*.

The enclosure of `{4, 10} + 6*N` is 4, 10, 16, …, and that of `(2*N \\ 6) & [3, 9]` is 4, 6, 8. It may hold
numbers that the set lacks. It costs a few arithmetic operations for each node.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from math import gcd

from ..algebra.strided_intervals import EVERYWHERE, NOWHERE, StridedInterval, hull, strided, sum_hull
from ..base.numbers import ceil_div
from ..base.walk import postorder
from . import sets
from .sets import SetExpr

MONOTONE = sets.Union | sets.Sum | sets.Repeat | sets.Scale | sets.Star | sets.Multiples
"""The operations whose enclosure has the set's true least and greatest member, if the operands' ones do."""


class Enclosures:
    """Returns the enclosure of an expression when called, and remembers those of all its parts.

    `given` may supply the enclosure of a node, which is then not entered. Without it, a grammar, an
    automaton, an indicator pair and a comprehension are enclosed by all natural numbers.
    """

    def __init__(self, given: Callable[[SetExpr], StridedInterval | None] = lambda _: None) -> None:
        self._given = given
        self._known: dict[SetExpr, StridedInterval] = {}

    def __call__(self, root: SetExpr) -> StridedInterval:
        for expr in postorder([root], self._needed, self._known):
            if expr not in self._known:
                self._known[expr] = _from_operands(expr, [self._known[part] for part in expr.operands()])
        return self._known[root]

    def _needed(self, expr: SetExpr) -> tuple[SetExpr, ...]:
        if (found := self._given(expr)) is None:
            return expr.operands()
        self._known[expr] = found
        return ()


def enclosure(root: SetExpr) -> StridedInterval:
    """Return a strided interval that contains the set."""
    return Enclosures()(root)


def _from_operands(expr: SetExpr, parts: Sequence[StridedInterval]) -> StridedInterval:
    match expr:
        case sets.Finite(()):
            return NOWHERE
        case sets.Finite(members):
            return strided(members[0], members[-1], gcd(*(n - members[0] for n in members)))
        case sets.Span(low, high):
            return strided(low, high)
        case sets.Union():
            return hull(parts)
        case sets.Intersection():
            return reduce(StridedInterval.__and__, parts)
        case sets.Complement(sets.Span(low, high)) if not low or high is None:
            return strided(0, low - 1) if high is None else strided(high + 1, None)
        case sets.Complement():
            return EVERYWHERE
        case sets.Star() if parts[0].empty:
            return strided(0, 0)
    if any(part.empty for part in parts):
        return NOWHERE
    match expr, parts:
        case sets.Sum(), _:
            return sum_hull(parts)
        case sets.Star() | sets.Multiples(), [part]:
            return strided(0, None, gcd(part.low, part.step))
        case sets.Repeat(_, factor), [part]:
            return part.times(factor)._replace(step=part.step)
        case sets.Scale(_, factor), [part]:
            return part.times(factor)
        case sets.Divide(_, factor), [part]:
            low, high, step = part & strided(0, None, factor)
            return strided(low // factor, None if high is None else high // factor, ceil_div(step, factor))
        case sets.Minus(), [a, b]:
            step, high = gcd(a.step, b.step), None if a.high is None else a.high - b.low
            low = (a.low - b.low) % step if b.high is None else a.low - b.high
            return strided(low, high, step) & EVERYWHERE
    return EVERYWHERE
