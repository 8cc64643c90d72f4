"""All multiples of the members of a set."""

from math import lcm

from ....base.errors import TRY_A_PART, UNCOVERED_MULTIPLES, TooLarge, Undecided
from .. import budget
from ..piecewise import Piecewise, from_points
from .addition import points
from .semilinear import multiples


def all_multiples(subject: Piecewise) -> Piecewise:
    """Return `E×ℕ`, the multiples of the members of a set `E`.

    That need not be eventually periodic. It is found if it is `E` itself together with the multiples of
    finitely many members, and otherwise this declines.
    """
    if subject.least is None:
        return subject
    covered = from_points([0])
    for _ in range(budget.MAX_PROGRESSIONS if subject.finite else budget.COVERING_MEMBERS):
        if (member := (subject & ~covered).least) is None:
            return covered
        covered |= multiples([member]).piecewise
        if not subject.finite and _closed(subject, candidate := covered | subject):
            return candidate
    if subject.finite:
        raise TooLarge(f"E * N is a union of more than {budget.MAX_PROGRESSIONS} progressions; {TRY_A_PART}")
    raise Undecided(UNCOVERED_MULTIPLES)


def _closed(subject: Piecewise, candidate: Piecewise) -> bool:
    """Return True only if the candidate has all multiples of all members of the subject.

    Past both thresholds, members that are one common period apart behave alike, so finitely many are tested.
    """
    period = lcm(subject.tail.period, candidate.tail.period)
    bound = max(subject.threshold, candidate.threshold, 1) + period
    found = points(subject.clip(1, bound), budget.TESTED_MEMBERS) if period <= budget.TESTED_PERIOD else None
    return found is not None and all((multiples([n]).piecewise & ~candidate).least is None for n in found)
