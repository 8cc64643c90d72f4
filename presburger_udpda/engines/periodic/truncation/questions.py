"""Answers the queries that windows on a set can settle."""

from collections.abc import Callable, Iterator
from typing import Any

from ....algebra import bitsets
from ....algebra.strided_intervals import StridedInterval, strided
from ....base.errors import TRY_A_PART, TooLarge, Unsuited
from ....base.numbers import brief
from ....terms import queries
from ....terms.queries import SetQuery
from ....terms.sets import SetExpr
from .. import budget
from .evaluation import Truncated


def method(query: SetQuery[Any], truncated: Truncated) -> tuple[Callable[[], Any], bool]:
    """Return a function that answers the query, and whether it is sure to succeed if given the time.

    The function may be interrupted and called again. If windows cannot settle the query, raise `Unsuited`.
    """
    if isinstance(query, queries.LeastDifference):
        query = query.as_least()
    expr, within = query.set, truncated.enclosure(query.set)
    ends = within.high is not None
    fits = ends and within.size <= budget.MAX_WINDOW
    match query:
        case queries.Contains(_, n):
            return lambda: bool(truncated.bits(expr, strided(n, n))), True
        case queries.Least():
            return Scan(truncated, expr).least, fits
        case queries.Greatest() if ends:
            return Scan(truncated, expr).greatest, fits
        case queries.Count() if fits:
            return lambda: truncated.bits(expr, within).bit_count(), True
        case queries.Explicit() if fits:
            return lambda: _described(truncated, expr, within), True
        case queries.IsFinite() if ends:
            return lambda: True, True
    raise Unsuited("the question is about the whole set")


def _described(truncated: Truncated, expr: SetExpr, within: StridedInterval) -> object:
    from ..piecewise import from_bits
    from ..printing.expressions import describe

    return describe(from_bits(0, truncated.bits(expr, within)).transform(within.low, within.step or 1))


class Scan:
    """Reads a set from one end of its enclosure, in growing windows. It resumes after an interruption."""

    def __init__(self, truncated: Truncated, expr: SetExpr, start: int = 0) -> None:
        self.truncated = truncated
        self.expr = expr
        self.within = truncated.enclosure(expr) & strided(start, None)
        self.done = 0

    def _stretches(self) -> Iterator[tuple[int, int]]:
        """Yield the ranges of indices that are still to be read. One is done when the next is asked for."""
        while self.within.high is None or self.done < self.within.size:
            if self.done >= budget.MAX_WINDOW:
                raise TooLarge(f"a scan of {brief(self.done)} numbers did not settle it; {TRY_A_PART}")
            stop = min(max(budget.FIRST_WINDOW, budget.WINDOW_GROWTH * self.done), budget.MAX_WINDOW)
            yield self.done, stop
            self.done = stop

    def members(self) -> Iterator[int]:
        """Yield the members in ascending order, from the first window that is not done."""
        for start, stop in self._stretches():
            window = self.within.sliced(start, stop)
            yield from map(window.at, bitsets.members(self.truncated.bits(self.expr, window)))

    def least(self) -> int | None:
        return next(self.members(), None)

    def greatest(self) -> int | None:
        """Return the greatest member, or None. The enclosure must end."""
        for start, stop in self._stretches():
            window = self.within.sliced(self.within.size - stop, self.within.size - start)
            if bits := self.truncated.bits(self.expr, window):
                return window.at(bits.bit_length() - 1)
        return None
