"""Finds whole sets from windows, by finding their conductors.

A set that is closed under adding `p`, and has `p` numbers in a row, has all later numbers too. The first
number from which it has them all is its *conductor*. Here "in a row" means within the set's enclosure.
"""

from gmpy2 import mpz

from ....algebra import bitsets
from ....terms import sets
from ....terms.sets import SetExpr
from .. import budget
from ..piecewise import Computed, from_bits
from .evaluation import Truncated


class ConductorSearch:
    """Finds the values of the sums and stars that have a conductor, however hard their operands are."""

    def __init__(self, truncated: Truncated) -> None:
        self._truncated = truncated
        self._found: dict[SetExpr, SetExpr] = {}
        self._tried: dict[SetExpr, int] = {}

    def replaced(self, root: SetExpr) -> SetExpr:
        """Return an equal expression, with the sets that have been found in place of their nodes."""
        return sets.rebuild(root, self._found.get)

    def advance(self, *roots: SetExpr) -> bool:
        """Read a longer window on the candidate that has been read least. Return False if none is left."""
        parts = list(sets.subexpressions(*roots, skip=self._found))
        coins: set[SetExpr] = set()  # they have better methods
        for expr in parts:
            if (
                sets.as_progression(expr) is not None
                or isinstance(expr, sets.Finite)
                or (
                    isinstance(expr, sets.Sum | sets.Star)
                    and coins.issuperset(expr.operands())
                    and not any(isinstance(part, sets.Span) for part in expr.operands())
                )
            ):
                coins.add(expr)
        candidates = [expr for expr in reversed(parts) if expr not in coins and _monoids(expr)]
        expr = min(candidates, key=lambda expr: self._tried.get(expr, 0), default=sets.NOTHING)
        size = max(budget.FIRST_WINDOW, budget.WINDOW_GROWTH * self._tried.get(expr, 0))
        if not candidates or size > budget.MAX_WINDOW:
            return False
        self._try(expr, size)
        self._tried[expr] = size
        return True

    def _try(self, expr: SetExpr, size: int) -> None:
        """Record the value of a set, if its first `size` possible members show its conductor."""
        within = self._truncated.enclosure(expr)
        if within.high is not None:
            return
        bits = self._truncated.bits(expr, within.sliced(0, size))
        filled = (bits ^ bitsets.ones(size)).bit_length()
        steps = within._replace(low=0).sliced(1, size - filled + 1)
        if filled < size and any(self._truncated.bits(monoid, steps) for monoid in _monoids(expr)):
            whole = from_bits(0, bits | mpz(1) << filled, filled)
            self._found[expr] = sets.plus(sets.scale(Computed(whole), within.step), sets.point(within.low))


def _monoids(expr: SetExpr) -> list[SetExpr]:
    """Return some sets of which any member can be added to any member of this set without leaving it."""
    found: list[SetExpr] = []
    pending = [expr]
    while pending and len(found) + len(pending) <= budget.FLATTENED_SUMMANDS:
        part = pending.pop()
        if isinstance(part, sets.Sum):
            pending += part.parts
        elif isinstance(part, sets.STARS):
            found.append(part)
        elif isinstance(part, sets.Span) and part.high is None:
            found.append(sets.NATURALS)
    return found
