"""Stars whose members can be counted by a formula, and so be of any size."""

from functools import cached_property

from gmpy2 import mpz

from .. import budget
from .piece import Piece


class Counted(Piece):
    """Searches by bisection on `rank`. All numbers from `conductor` on are members."""

    conductor: int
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
        self.inverse = pow(b, -1, a)
        self.conductor = (a - 1) * (b - 1)

    def key(self) -> object:
        return self.a, self.b

    def contains(self, n: int) -> bool:
        return n * self.inverse % self.a * self.b <= n

    def rank(self, n: int) -> int:
        most, rest = divmod(n - 1, self.b)
        return _floor_sum(most + 1, self.a, self.b, rest) + most + 1

    @cached_property
    def tabulated(self) -> Piece:
        """The same set as a residue table, if one fits."""
        if self.a > budget.MAX_MODULUS:
            return self
        from .residue_tables import table

        return table([[0]], 0, [self.a, self.b])

    def window(self, lo: int, hi: int) -> mpz:
        if hi - lo <= budget.FIRST_WINDOW:
            return self.window_by_members(lo, hi)
        return super().window(lo, hi) if self.tabulated is self else self.tabulated.window(lo, hi)


class IntervalStar(Counted):
    """The star of an interval `[a, b]` with `0 < a < b`: the union of all `[k·a, k·b]`."""

    def __init__(self, a: int, b: int) -> None:
        self.a = a
        self.slack = b - a
        self.conductor = (a + self.slack - 2) // self.slack * a

    def key(self) -> object:
        return self.a, self.slack

    def contains(self, n: int) -> bool:
        return n % self.a <= n // self.a * self.slack

    def rank(self, n: int) -> int:
        k, rest = divmod(n, self.a)
        return k + self.slack * k * (k - 1) // 2 + min(rest, k * self.slack + 1)


def _floor_sum(count: int, divisor: int, slope: int, start: int) -> int:
    """The sum of `(slope·i + start) // divisor` over `0 ≤ i < count`, by Euclid's algorithm."""
    total = 0
    while count > 0:
        total += count * (count - 1) // 2 * (slope // divisor) + count * (start // divisor)
        slope %= divisor
        count, start = divmod(slope * count + start % divisor, divisor)
        divisor, slope = slope, divisor
    return total
