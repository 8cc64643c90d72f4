"""Numerical semigroups whose members are counted by a formula, so that the generators may be of any size."""

from gmpy2 import mpz

from ....algebra.lattices.floor_sums import floor_sum, least_remainder
from .. import budget
from .linear_sets import LinearSet


class Counted(LinearSet):
    """A numerical semigroup that counts its members with `rank`. It has all numbers from `conductor` on."""

    def rank(self, n: int) -> int:
        """Return the number of members below `n`, for `0 ≤ n ≤ conductor`."""
        raise NotImplementedError

    def count(self, lo: int, hi: int) -> int:
        def below(n: int) -> int:
            return self.rank(max(0, min(n, self.conductor))) + max(0, n - self.conductor)

        return below(hi) - below(lo)


class TwoCoins(Counted):
    """`a·N + b·N` for coprime `1 < a < b`. Each member is `i·a + j·b` for exactly one `j < a`.

    The set is symmetric: `n` is a member exactly if `conductor - 1 - n` is none (Sylvester, 1882).
    """

    cost = 20

    def __init__(self, a: int, b: int) -> None:
        self.a = a
        self.b = b
        self.generators = a, b
        self.inverse = pow(b, -1, a)
        self.conductor = (a - 1) * (b - 1)

    def contains(self, n: int) -> bool:
        return n * self.inverse % self.a * self.b <= n

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        found = self._next(lo) if inside else self._mirrored(self._previous(self._mirrored(lo)))
        return found if lo <= found < hi else None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        found = self._previous(hi - 1) if inside else self._mirrored(self._next(self._mirrored(hi - 1)))
        return found if lo <= found < hi else None

    def _mirrored(self, n: int) -> int:
        return self.conductor - 1 - n

    def _next(self, n: int) -> int:
        """Return the least member from `n` on."""
        n = max(n, 0)
        return n + min(-n % self.b, least_remainder(n // self.b + 1, self.a, self.b, -n))

    def _previous(self, n: int) -> int:
        """Return the greatest member up to `n`, or a number above `n` if there is none."""
        return 0 if n < 0 else n - least_remainder(n // self.b + 1, self.a, -self.b, n)

    def rank(self, n: int) -> int:
        most, rest = divmod(n - 1, self.b)
        return floor_sum(most + 1, self.a, self.b, rest) + most + 1

    def window(self, lo: int, hi: int) -> mpz:
        if hi - lo <= budget.TESTED_WINDOW:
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

    @property
    def table_steps(self) -> int | None:
        return None if self.a * self.slack > budget.INTERVAL_ENTRIES else super().table_steps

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

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        n = hi - 1 if inside else min(hi, self.conductor) - 1
        if self.contains(n) != inside:
            n = n // self.a * (self.a + self.slack) if inside else n // self.a * self.a - 1
        return n if n >= lo else None

    def run_bound(self, lo: int, hi: int) -> int:
        return (hi - 1) // self.a - lo // self.a + 1
