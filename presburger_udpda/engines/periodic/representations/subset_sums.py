"""A sum of many small sets of large numbers, searched without being listed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod

from ....algebra.runs import Run, coalesce
from ....base.errors import TRY_A_PART, TooLarge
from .. import budget
from .piece import Piece


class SubsetSums(Piece):
    """All sums of one number from each summand. Every summand is ascending and starts at 0.

    A search branches over the wide summands, pruning by the bounds of the rest, and looks the narrow ones
    up in a sorted list. That list grows whenever branching has cost more than growing it would, which
    balances the two halves as in Horowitz and Sahni's meet in the middle (JACM, 1974).
    """

    cost = 100

    def __init__(self, summands: Sequence[Sequence[int]]) -> None:
        self.summands = sorted(map(tuple, summands), key=lambda summand: (summand[-1], summand))
        self.reach = list(accumulate((summand[-1] for summand in self.summands), initial=0))
        self.choices = prod(map(len, self.summands))
        self.listed = [0]
        self.narrow = 0  # how many summands `listed` covers
        self.branchings = 0

    def key(self) -> object:
        return tuple(self.summands)

    def _grow(self) -> bool:
        """Take one more summand into `listed` if branching has cost enough, and return whether it did."""
        if self.narrow == len(self.summands):
            return False
        summand = self.summands[self.narrow]
        if len(self.listed) * len(summand) > min(self.branchings, budget.MAX_RUNS):
            return False
        self.listed = sorted({a + b for b in summand for a in self.listed})
        self.narrow += 1
        self.branchings = 0
        return True

    def _next(self, lo: int, hi: int) -> int | None:
        """Return the least member in a range, by branch and bound."""
        best, steps = hi, 0
        stack = [(len(self.summands), 0)]
        while stack and best > lo:
            left, partial = stack.pop()
            if partial >= best or partial + self.reach[left] < lo:
                continue
            steps += 1
            self.branchings += 2
            if partial >= lo:
                best = partial
            elif left == self.narrow:
                best = min(best, partial + self.listed[bisect_left(self.listed, lo - partial)])
            elif self.branchings > len(self.listed) and self._grow():
                stack = [(len(self.summands), 0)]
            elif steps > 4 * budget.MAX_STEPS:
                raise TooLarge(
                    f"a sum of {len(self.summands)} sparse sets is too large to search; try fewer summands"
                )
            else:
                stack += [(left - 1, partial + n) for n in reversed(self.summands[left - 1])]
        return best if best < hi else None

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if inside:
            return self._next(lo, hi)
        for n in range(lo, min(hi, lo + budget.MAX_STEPS)):
            if self._next(n, n + 1) is None:
                return n
        if hi - lo > budget.MAX_STEPS:
            raise TooLarge(
                f"a sum of sparse sets has over {budget.MAX_STEPS} members in a row to test; {TRY_A_PART}"
            )
        return None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        top = self.reach[-1]
        if inside and lo <= top < hi:
            return top
        flipped = SubsetSums([[summand[-1] - n for n in reversed(summand)] for summand in self.summands])
        found = flipped.first(top + 1 - hi, top + 1 - lo, inside)
        return None if found is None else top - found

    def run_bound(self, lo: int, hi: int) -> int:
        return min(self.choices, super().run_bound(lo, hi))

    def runs(self, lo: int, hi: int) -> Iterator[Run]:
        return coalesce((n, n + 1) for n in self._members(lo, hi))

    def _members(self, lo: int, hi: int) -> Iterator[int]:
        while self.narrow < len(self.summands):
            if (found := self._next(lo, hi)) is None:
                return
            yield found
            lo = found + 1
        yield from self.listed[bisect_left(self.listed, lo) : bisect_left(self.listed, hi)]
