"""Stars whose members can be counted by a formula, and so be of any size."""

from functools import cached_property

from gmpy2 import mpz

from .. import budget
from ..lattices.budget import INTERVAL_ENTRIES
from ..lattices.floor_sums import floor_sum
from .linear_sets import LinearSet


class Counted(LinearSet):
    """Searches by bisection on `rank`. All numbers from `conductor` on are members."""

    cost = 2000

    def rank(self, n: int) -> int:
        """The number of members below `n`, for `0 ≤ n ≤ conductor`."""
        raise NotImplementedError

    def count(self, lo: int, hi: int) -> int:
        def below(n: int) -> int:
            return self.rank(max(0, min(n, self.conductor))) + max(0, n - self.conductor)

        return below(hi) - below(lo)

    def _has(self, lo: int, hi: int, inside: bool) -> bool:
        return lo < hi and self.count(lo, hi) != (0 if inside else hi - lo)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if lo < hi and self.contains(lo) == inside:
            return lo
        if not self._has(lo, hi, inside):
            return None
        while hi - lo > 1:
            middle = (lo + hi) // 2
            lo, hi = (lo, middle) if self._has(lo, middle, inside) else (middle, hi)
        return lo

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if lo < hi and self.contains(hi - 1) == inside:
            return hi - 1
        if not self._has(lo, hi, inside):
            return None
        while hi - lo > 1:
            middle = (lo + hi) // 2
            lo, hi = (middle, hi) if self._has(middle, hi, inside) else (lo, middle)
        return lo


class TwoCoins(Counted):
    """`a·N + b·N` for coprime `1 < a < b`. Each member is `i·a + j·b` for exactly one `j < a`."""

    def __init__(self, a: int, b: int) -> None:
        self.a = a
        self.b = b
        self.generators = a, b
        self.inverse = pow(b, -1, a)
        self.conductor = (a - 1) * (b - 1)

    def contains(self, n: int) -> bool:
        return n * self.inverse % self.a * self.b <= n

    def rank(self, n: int) -> int:
        most, rest = divmod(n - 1, self.b)
        return floor_sum(most + 1, self.a, self.b, rest) + most + 1

    def window(self, lo: int, hi: int) -> mpz:
        if hi - lo <= budget.FIRST_WINDOW:
            return self.window_by_members(lo, hi)
        return super().window(lo, hi) if self.table_steps is None else self.table.window(lo, hi)


class IntervalStar(Counted):
    """The star of an interval `[a, b]` with `0 < a < b`: the union of all `[k·a, k·b]`."""

    cost = 2

    def __init__(self, a: int, b: int) -> None:
        self.a = a
        self.slack = b - a
        self.generators = range(a, b + 1)
        self.conductor = (a + self.slack - 2) // self.slack * a

    @cached_property
    def table_steps(self) -> int | None:
        return None if self.a * self.slack > INTERVAL_ENTRIES else super().table_steps

    def contains(self, n: int) -> bool:
        return n % self.a <= n // self.a * self.slack

    def rank(self, n: int) -> int:
        k, rest = divmod(n, self.a)
        return k + self.slack * k * (k - 1) // 2 + min(rest, k * self.slack + 1)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        k = lo // self.a
        if self.contains(lo) != inside:
            lo = (k + 1) * self.a if inside else k * (self.a + self.slack) + 1
        return lo if lo < hi and self.contains(lo) == inside else None

    def run_bound(self, lo: int, hi: int) -> int:
        return (hi - 1) // self.a - lo // self.a + 1
