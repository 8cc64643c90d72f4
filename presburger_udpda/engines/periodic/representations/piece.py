"""The interface of all representations: a set on one segment of the number line."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.runs import Run
from ....base.bisection import greatest_up_to
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import brief
from ....base.turns import checkpoint
from ....base.work import Work
from .. import budget

_TOO_MANY_RUNS = f"the set has too many separate stretches of members to list them; {TRY_A_PART}"


class Piece:
    """A set of integers that is asked only about finite ranges, `lo ≤ n < hi`, within its segment.

    A subclass defines `first`, and the other methods fall back on that. Pieces that compare equal are the
    same set, but one set may have pieces that differ.
    """

    period = 0  # if positive, the whole line repeats with it
    cost = 1  # of a call to `first`, roughly in microseconds
    depth = 0  # of lazy wrappers, which call one another

    def key(self) -> object:
        """Return a hashable value that determines the set, among the pieces of this class."""
        return id(self)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is type(self) and self._hash == other._hash and self.key() == other.key()
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.key())

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        """Return the least member in a range, or the least non-member if `inside` is false, or None."""
        raise NotImplementedError

    def contains(self, n: int) -> bool:
        return self.first(n, n + 1) is not None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        """Return the greatest member in a range, or the greatest non-member if `inside` is false, or None."""
        if (known := self.first(lo, hi, inside)) is None:
            return None
        return greatest_up_to(lambda low, high: self.first(low, high + 1, inside), known, hi - 1)

    def occurs(self, inside: bool = True) -> bool:
        """Return whether a periodic piece has any member, or any non-member if `inside` is false."""
        return self.first(0, self.period, inside) is not None

    def runs(self, lo: int, hi: int) -> Iterator[Run]:
        """Yield the runs of members in a range, ascending. No two of them touch."""
        work = Work(budget.MAX_STEPS, _TOO_MANY_RUNS)
        while (start := self.first(lo, hi)) is not None:
            if self.cost > 1:
                work.spend(self.cost - 1)
                checkpoint()
            stop = self.first(start, hi, False)
            lo = hi if stop is None else stop
            yield start, lo

    def run_bound(self, lo: int, hi: int) -> int:
        """Return an upper bound on the number of runs in a range, at little cost."""
        return (hi - lo + 1) // 2

    def window(self, lo: int, hi: int) -> mpz:
        """Return the members in a range as a bitset, in which bit 0 stands for `lo`."""
        bitsets.require(hi - lo)
        return bitsets.from_runs(listed_runs(self.runs(lo, hi)), lo)

    def window_by_members(self, lo: int, hi: int) -> mpz:
        """Return `window(lo, hi)` by testing each number, which suits a short range if `first` is dear."""
        return mpz("0" + "".join("01"[self.contains(n)] for n in range(hi - 1, lo - 1, -1)), 2)

    def count(self, lo: int, hi: int) -> int:
        """Return the number of members in a range."""
        if self.period and hi - lo > self.period:
            whole, rest = divmod(hi - lo, self.period)
            return whole * self.count(lo, lo + self.period) + self.count(lo, lo + rest)
        if hi - lo <= budget.MAX_SCAN:
            return sum(self.window(a, b).bit_count() for a, b in windows(lo, hi, budget.LAST_WINDOW))
        if self.run_bound(lo, hi) > budget.RUN_BOUND_SLACK * budget.MAX_RUNS:
            raise TooLarge(f"the set is too irregular to count over {brief(hi - lo)} numbers; {TRY_A_PART}")
        return sum(stop - start for start, stop in listed_runs(self.runs(lo, hi)))


def windows(lo: int, hi: int, first: int | None = None) -> Iterator[Run]:
    """Yield consecutive ranges that cover a range. They start small, because most searches end early."""
    size = first or budget.FIRST_WINDOW
    while lo < hi:
        checkpoint()
        yield lo, min(hi, lo + size)
        lo, size = lo + size, min(4 * size, budget.LAST_WINDOW)


def listed_runs(runs: Iterable[Run], most: int | None = None) -> list[Run]:
    """Return the runs as a list, or raise `TooLarge` if there are more than `most`."""
    most = budget.MAX_RUNS if most is None else max(0, most)
    found = list(islice(runs, most + 1))
    if len(found) > most:
        raise TooLarge(f"the set has more than {most} separate stretches of members; {TRY_A_PART}")
    return found
