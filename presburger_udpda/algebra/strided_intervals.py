"""Strided intervals: arithmetic progressions with a first member, and with or without a last.

They are the abstract domain of Reps, Balakrishnan and Lim (2006). Intersection and scaling are exact. A union
or a sum of progressions need not be one, so `hull` and `sum_hull` return the least that contains it.
"""

from collections.abc import Iterable
from math import gcd
from typing import NamedTuple

from .congruences import chinese_remainder


class StridedInterval(NamedTuple):
    """The numbers `low`, `low + step`, … up to and including `high`, or without end if that is None.

    Build one with `strided`, which gives equal sets equal fields: `high` is a member, a single number has
    step 0, and the empty set is `NOWHERE`.
    """

    low: int
    high: int | None
    step: int

    @property
    def empty(self) -> bool:
        return self.high is not None and self.high < self.low

    @property
    def size(self) -> int:
        """The number of members. The interval must end."""
        assert self.high is not None
        return max(0, (self.high - self.low) // (self.step or 1) + 1)

    def __and__(self, other: "StridedInterval") -> "StridedInterval":
        common = chinese_remainder((self.low, self.step or 1), (other.low, other.step or 1))
        if common is None or self.empty or other.empty:
            return NOWHERE
        low = max(self.low, other.low)
        high = min((end for end in (self.high, other.high) if end is not None), default=None)
        return strided(low + (common.residue - low) % common.modulus, high, common.modulus)

    def shifted(self, offset: int) -> "StridedInterval":
        return strided(self.low + offset, None if self.high is None else self.high + offset, self.step)

    def times(self, factor: int) -> "StridedInterval":
        """Return the members multiplied by a factor. If that is negative, the interval must end."""
        if self.empty:
            return NOWHERE
        if self.high is None:
            return strided(self.low * factor, None, self.step * factor)
        low, high = sorted((self.low * factor, self.high * factor))
        return strided(low, high, self.step * abs(factor))

    def at(self, index: int) -> int:
        """Return the member with this index, counted from 0."""
        return self.low + index * self.step

    def sliced(self, start: int, stop: int) -> "StridedInterval":
        """Return the members with an index from `start` to below `stop`."""
        step = self.step or 1
        return self & strided(self.low + start * step, self.low + (stop - 1) * step, step)


NOWHERE = StridedInterval(0, -1, 1)
EVERYWHERE = StridedInterval(0, None, 1)
"""All natural numbers."""


def strided(low: int, high: int | None, step: int = 1) -> StridedInterval:
    """Return the numbers `low + step·k` with `k ≥ 0` that are at most `high`. The step is not negative."""
    if high is None:
        return StridedInterval(low, None, step) if step else StridedInterval(low, low, 0)
    if high < low:
        return NOWHERE
    high -= (high - low) % step if step else high - low
    return StridedInterval(low, high, step if high > low else 0)


def hull(parts: Iterable[StridedInterval]) -> StridedInterval:
    """Return the least strided interval that contains all the parts."""
    if not (kept := [part for part in parts if not part.empty]):
        return NOWHERE
    low, highs = min(part.low for part in kept), [part.high for part in kept if part.high is not None]
    step = gcd(*(n for part in kept for n in (part.step, part.low - low)))
    return StridedInterval(low, max(highs) if len(highs) == len(kept) else None, step)


def sum_hull(parts: Iterable[StridedInterval]) -> StridedInterval:
    """Return the least strided interval that contains every sum of one member of each part."""
    low, high, step = StridedInterval(0, 0, 0)
    for part in parts:
        if part.empty:
            return NOWHERE
        low, step = low + part.low, gcd(step, part.step)
        high = None if high is None or part.high is None else high + part.high
    return StridedInterval(low, high, step)
