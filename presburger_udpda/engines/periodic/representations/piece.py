"""The interface of all representations: a set on one segment of the number line."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.runs import Run
from ....base.bisection import greatest_up_to
from ....base.errors import TooLarge
from ....base.turns import checkpoint
from .. import budget


class Piece:
    """A set of integers that is asked only about finite ranges, `lo ≤ n < hi`.

    A subclass defines `first`; the other methods fall back on it. Equal pieces are the same set.
    """

    period = 0  # if positive, the whole line repeats with it
    cost = 1  # of a call to `first`, roughly in microseconds
    depth = 0  # of lazy wrappers, which call one another

    def key(self) -> object:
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
        """The least member, or the least non-member."""
        raise NotImplementedError

    def contains(self, n: int) -> bool:
        return self.first(n, n + 1) is not None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if (known := self.first(lo, hi, inside)) is None:
            return None
        return greatest_up_to(lambda low, high: self.first(low, high + 1, inside), known, hi - 1)

    def occurs(self, inside: bool = True) -> bool:
        """Whether a periodic piece has any member, or any non-member."""
        return self.first(0, self.period, inside) is not None

    def runs(self, lo: int, hi: int) -> Iterator[Run]:
        """Ascending, and separated by gaps."""
        spent = 0
        while (start := self.first(lo, hi)) is not None:
            if (spent := spent + self.cost - 1) > budget.MAX_STEPS:
                raise TooLarge("the set has too many separate runs to list them")
            if self.cost > 1:
                checkpoint()
            stop = self.first(start, hi, False)
            lo = hi if stop is None else stop
            yield start, lo

    def run_bound(self, lo: int, hi: int) -> int:
        """At least the number of runs, found cheaply."""
        return (hi - lo + 1) // 2

    def window(self, lo: int, hi: int) -> mpz:
        bitsets.require(hi - lo)
        return bitsets.from_runs(limited(self.runs(lo, hi)), lo)

    def window_by_members(self, lo: int, hi: int) -> mpz:
        """`window` for a short range, where `contains` is much cheaper than `first`."""
        return mpz("0" + "".join("01"[self.contains(n)] for n in range(hi - 1, lo - 1, -1)), 2)

    def count(self, lo: int, hi: int) -> int:
        if self.period and hi - lo > self.period:
            whole, rest = divmod(hi - lo, self.period)
            return whole * self.count(lo, lo + self.period) + self.count(lo, lo + rest)
        if hi - lo <= budget.MAX_SCAN:
            return sum(self.window(a, b).bit_count() for a, b in windows(lo, hi, budget.LAST_WINDOW))
        if self.run_bound(lo, hi) > budget.RUN_BOUND_SLACK * budget.MAX_RUNS:
            raise TooLarge("the set has too many separate runs to count them")
        return sum(stop - start for start, stop in limited(self.runs(lo, hi)))


def windows(lo: int, hi: int, first: int | None = None) -> Iterator[Run]:
    """Cut a range into windows that start small, since most searches end early."""
    size = first or budget.FIRST_WINDOW
    while lo < hi:
        checkpoint()
        yield lo, min(hi, lo + size)
        lo, size = lo + size, min(4 * size, budget.LAST_WINDOW)


def limited(runs: Iterable[Run], most: int | None = None) -> list[Run]:
    most = budget.MAX_RUNS if most is None else max(0, most)
    found = list(islice(runs, most + 1))
    if len(found) > most:
        raise TooLarge(f"the set has more than {most} separate runs")
    return found
