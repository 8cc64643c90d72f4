"""A progression that holds all members of a set, read off its expression."""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from ....base.numbers import ceil_div
from ....terms import sets
from ....terms.sets import SetExpr


class Extent(NamedTuple):
    """`low`, `low + step`, … up to `high`, or without end. A single number has step 0."""

    low: int
    high: int | None
    step: int

    @property
    def empty(self) -> bool:
        return self.high is not None and self.high < self.low

    def __and__(self, other: "Extent") -> "Extent":
        """By the Chinese remainder theorem."""
        p, q, distance = self.step or 1, other.step or 1, other.low - self.low
        g = gcd(p, q)
        if distance % g or self.empty or other.empty:
            return NOWHERE
        common, step = self.low + p * (distance // g * pow(p // g, -1, q // g)), lcm(p, q)
        low = max(self.low, other.low)
        high = min((end for end in (self.high, other.high) if end is not None), default=None)
        return extent(low + (common - low) % step, high, step)

    def times(self, factor: int) -> "Extent":
        """A negative factor needs an end."""
        if self.high is None:
            return extent(self.low * factor, None if factor else 0, self.step * factor)
        low, high = sorted((self.low * factor, self.high * factor))
        return extent(low, high, self.step * abs(factor))

    @property
    def size(self) -> int:
        """Of one that ends."""
        assert self.high is not None
        return max(0, (self.high - self.low) // (self.step or 1) + 1)

    def at(self, index: int) -> int:
        return self.low + index * self.step

    def part(self, start: int, stop: int) -> "Extent":
        """The numbers with these indices."""
        step = self.step or 1
        return self & extent(self.low + start * step, self.low + (stop - 1) * step, step)


NOWHERE = Extent(0, -1, 1)
EVERYWHERE = Extent(0, None, 1)


def extent(low: int, high: int | None, step: int = 1) -> Extent:
    if high is None:
        return Extent(low, None, step) if step else Extent(low, low, 0)
    if high < low:
        return NOWHERE
    high -= (high - low) % step if step else high - low
    return Extent(low, high, step if high > low else 0)


def total(parts: Iterable[Extent]) -> Extent:
    """Of a sum. No part is empty."""
    low, high, step = Extent(0, 0, 0)
    for part in parts:
        low, step = low + part.low, gcd(step, part.step)
        high = None if high is None or part.high is None else high + part.high
    return Extent(low, high, step)


def hull(parts: Sequence[Extent]) -> Extent:
    """Of a union."""
    if not (parts := [part for part in parts if not part.empty]):
        return NOWHERE
    low, highs = min(part.low for part in parts), [part.high for part in parts if part.high is not None]
    step = gcd(*(n for part in parts for n in (part.step, part.low - low)))
    return Extent(low, max(highs) if len(highs) == len(parts) else None, step)


def extent_of(expr: SetExpr, parts: Sequence[Extent]) -> Extent:
    """From the extents of the operands."""
    match expr:
        case sets.Finite(members):
            return (
                extent(members[0], members[-1], gcd(*(n - members[0] for n in members)))
                if members
                else NOWHERE
            )
        case sets.Span(low, high):
            return extent(low, high)
        case sets.Union():
            return hull(parts)
        case sets.Intersection():
            return reduce(Extent.__and__, parts)
        case sets.Complement(sets.Span(low, high)) if not low or high is None:
            return extent(0, low - 1) if high is None else extent(high + 1, None)
        case sets.Complement():
            return EVERYWHERE
        case sets.Star() if parts[0].empty:
            return extent(0, 0)
    if any(part.empty for part in parts):
        return NOWHERE
    match expr, parts:
        case sets.Sum(), _:
            return total(parts)
        case sets.Star() | sets.Multiples(), [part]:
            return extent(0, None, gcd(part.low, part.step))
        case sets.Repeat(_, factor), [part]:
            return part.times(factor)._replace(step=part.step)
        case sets.Scale(_, factor), [part]:
            return part.times(factor)
        case sets.Divide(_, factor), [part]:
            low, high, step = part & Extent(0, None, factor)
            return extent(low // factor, None if high is None else high // factor, ceil_div(step, factor))
        case sets.Minus(), [a, b]:
            step, high = gcd(a.step, b.step), None if a.high is None else a.high - b.low
            low = (a.low - b.low) % step if b.high is None else a.low - b.high
            return extent(low, high, step) & EVERYWHERE
    return EVERYWHERE


def is_progression(expr: SetExpr) -> bool:
    """Whether a set is all of its extent, as far as its top two operations show."""
    if isinstance(expr, sets.Scale):
        expr = expr.part
    if isinstance(expr, sets.Multiples) and isinstance(expr.part, sets.Finite):
        return len(expr.part.members) == 1
    return isinstance(expr, sets.Span) or expr is sets.ZERO
