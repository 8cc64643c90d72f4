"""The differences of the members of two sets."""

from math import lcm

from ..piecewise import ALL_NUMBERS, NO_NUMBERS, Piecewise, from_runs
from ..representations.residue_sets import FULL
from .semilinear import Semilinear, finite


def differences(left: Semilinear, right: Piecewise) -> Piecewise:
    """Return the set of the `a - b ≥ 0` for `a` in `left` and `b` in `right`.

    Only the `b` below some bound matter, and subtracting those is adding their reflection.
    """
    a = left.piecewise
    if a.least is None or right.least is None:
        return NO_NUMBERS
    if right.tail is FULL and right.least == right.threshold:
        return from_runs([(0, (a.greatest or 0) - right.least + 1)]) if a.finite else ALL_NUMBERS
    if a.tail is FULL and a.least == a.threshold:
        return Piecewise([(a.least - (right.greatest or 0), FULL)]) if right.finite else ALL_NUMBERS
    if a.finite or right.finite:
        bound = min(subject.threshold for subject in (a, right) if subject.finite)
    else:  # past this, both numbers can be lowered by the common period
        bound = max(a.threshold, right.threshold) + lcm(a.tail.period, right.tail.period)
    if bound - right.least == 1:
        return a.transform(-right.least)
    return (left + finite(right.reflect(bound - 1))).piecewise.transform(1 - bound)
