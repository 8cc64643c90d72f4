"""Intervals of integers, either end of which may be missing, and their arithmetic."""

from typing import NamedTuple

from ..base.numbers import ceil_div


class Bounds(NamedTuple):
    """The integers from `low` to `high`, both included. An end that is None is no bound.

    >>> (Bounds(1, 9) & Bounds(high=4)).times(-3)
    Bounds(low=-12, high=-3)
    """

    low: int | None = None
    high: int | None = None

    def __and__(self, other: "Bounds") -> "Bounds":
        (a, b), (c, d) = self, other
        return Bounds(
            a if c is None else c if a is None else max(a, c),
            b if d is None else d if b is None else min(b, d),
        )

    def __or__(self, other: "Bounds") -> "Bounds":
        """Return an interval around both. It is the least such if neither is empty."""
        (a, b), (c, d) = self, other
        return Bounds(
            None if a is None or c is None else min(a, c), None if b is None or d is None else max(b, d)
        )

    def shifted(self, offset: int) -> "Bounds":
        """Return the members plus a number."""
        low, high = self
        return Bounds(None if low is None else low + offset, None if high is None else high + offset)

    def times(self, factor: int) -> "Bounds":
        """Return the least interval around the members times a factor, which must not be 0."""
        low, high = (None if end is None else end * factor for end in self)
        return Bounds(low, high) if factor > 0 else Bounds(high, low)

    def over(self, factor: int) -> "Bounds":
        """Return the integers `n` for which `n·factor` is a member. The factor must not be 0."""
        low, high = self if factor > 0 else self.times(-1)
        size = abs(factor)
        return Bounds(None if low is None else ceil_div(low, size), None if high is None else high // size)

    @property
    def empty(self) -> bool:
        return self.low is not None and self.high is not None and self.low > self.high

    @property
    def size(self) -> int | None:
        """The number of members, or None if there are infinitely many."""
        return None if self.low is None or self.high is None else max(0, self.high - self.low + 1)

    @property
    def nearest(self) -> int:
        """The member that is nearest to 0. The interval must not be empty."""
        low, high = self
        return low if low is not None and low > 0 else high if high is not None and high < 0 else 0

    def ends(self) -> tuple[int, int]:
        """Return both ends of an interval that is known to have them."""
        assert self.low is not None and self.high is not None
        return self.low, self.high


ANYTHING = Bounds()
