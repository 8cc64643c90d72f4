"""The two operations on shapes that are not sums, stars or Boolean."""

from math import lcm

from ...model.errors import UNCOVERED_MULTIPLES, TooLarge, Undecided
from . import budget
from .plain import FULL
from .semilinear import Semilinear, finite, multiples
from .shapes import ALL_NUMBERS, NO_NUMBERS, Shape, from_points, from_runs
from .sums import points


def all_multiples(shape: Shape) -> Shape:
    """`E×ℕ`, where the multiples of finitely many members make up all that `E` itself lacks."""
    if shape.least is None:
        return shape
    covered = from_points([0])
    for _ in range(budget.MAX_TERMS * 4 if shape.finite else 48):
        if (member := (shape & ~covered).least) is None:
            return covered
        covered |= multiples([member]).shape
        if not shape.finite and _closed(shape, candidate := covered | shape):
            return candidate
    if shape.finite:
        raise TooLarge("E * N is a union of too many progressions here")
    raise Undecided(UNCOVERED_MULTIPLES)


def _closed(shape: Shape, candidate: Shape) -> bool:
    """Whether the candidate has all multiples of all members. Those one period apart behave alike."""
    period = lcm(shape.tail.period, candidate.tail.period)
    bound = max(shape.threshold, candidate.threshold, 1) + period
    found = points(shape.clip(1, bound), 256) if period <= budget.SHORT_ZONE else None
    return found is not None and all((multiples([n]).shape & ~candidate).least is None for n in found)


def differences(left: Semilinear, right: Shape) -> Shape:
    """`{a - b ≥ 0}`."""
    a = left.shape
    if a.least is None or right.least is None:
        return NO_NUMBERS
    if right.tail is FULL and right.least == right.threshold:
        return from_runs([(0, (a.greatest or 0) - right.least + 1)]) if a.finite else ALL_NUMBERS
    if a.tail is FULL and a.least == a.threshold:
        return Shape([(a.least - (right.greatest or 0), FULL)]) if right.finite else ALL_NUMBERS
    if a.finite or right.finite:
        bound = min(shape.threshold for shape in (a, right) if shape.finite)
    else:  # past this, both numbers can be lowered by the common period
        bound = max(a.threshold, right.threshold) + lcm(a.tail.period, right.tail.period)
    if bound - right.least == 1:
        return a.transform(-right.least)
    return (left + finite(right.reflect(bound - 1))).shape.transform(1 - bound)
