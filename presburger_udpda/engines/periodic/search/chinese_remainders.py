"""Intersections of residue sets, by the Chinese remainder theorem where their common period is huge."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd, lcm

from ....algebra import bitsets
from ....algebra import budget as core_budget
from ....algebra.congruences import common_members
from ....algebra.runs import Run, common_runs
from ....base.errors import TRY_A_PART, TooLarge
from ....base.turns import checkpoint
from .. import budget
from ..representations.images import members
from ..representations.piece import listed_runs
from ..representations.residue_sets import FULL, ResidueSet, residue_bits, residue_runs


def _aligned_runs(a: ResidueSet, b: ResidueSet) -> Iterator[Run]:
    """Yield the runs of the intersection within one common period, in no order, without walking through it.

    Each offset at which a run of `b` can overlap a run of `a` occurs exactly once in that period.
    """
    g = gcd(a.period, b.period)
    turns = b.period // g
    inverse = pow(a.period // g, -1, turns)
    others = list(b.runs(0, b.period))
    for start, stop in a.runs(0, a.period):
        for other_start, other_stop in others:
            width = other_stop - other_start
            least = 1 - width + (other_start - start - 1 + width) % g
            for offset in range(least, stop - start, g):
                base = start + a.period * ((other_start - start - offset) // g * inverse % turns)
                yield base + max(0, offset), base + min(stop - start, offset + width)


def intersect(
    a: ResidueSet, b: ResidueSet, most_runs: int, most_bits: int, segment: Run | None = None
) -> ResidueSet | None:
    """Return the intersection, or None if it takes both more runs and more bits than allowed.

    If a `segment` is given, the result is right only within it.
    """
    period = lcm(a.period, b.period)
    lo, hi = segment if segment and segment[1] - segment[0] < period else (0, period)
    runs_a, runs_b = a.run_bound(0, a.period), b.run_bound(0, b.period)
    walked = a.run_bound(lo, hi) + b.run_bound(lo, hi)
    aligned = walked + 1
    if runs_a * runs_b < walked:
        overlaps = runs_a * b.count(0, b.period) + runs_b * a.count(0, a.period)
        aligned = runs_a * runs_b + overlaps // gcd(a.period, b.period)
    runs = min(walked, aligned)
    if hi - lo <= min(most_bits, core_budget.MAX_BITS) and (
        runs > most_runs or hi - lo < budget.BITS_PER_RUN * runs
    ):
        return residue_bits(lo, hi - lo, a.window(lo, hi) & b.window(lo, hi))
    if runs > most_runs:
        return None
    checkpoint(runs * budget.PER_RUN / 1e9)
    if aligned < walked:
        return residue_runs(period, _aligned_runs(a, b))
    return residue_runs(hi - lo, common_runs(a.runs(lo, hi), b.runs(lo, hi)))


def _project(residue_set: ResidueSet, modulus: int) -> ResidueSet:
    """Return the residues that the members have modulo a divisor of the period."""
    if (
        residue_set.run_bound(0, residue_set.period) <= budget.FEW_RUNS
        or residue_set.period > core_budget.MAX_BITS
    ):
        return residue_runs(modulus, listed_runs(residue_set.runs(0, residue_set.period)))
    bits, rows = residue_set.window(0, residue_set.period), residue_set.period // modulus
    while rows > 1:
        rows = (rows + 1) // 2
        bits = bitsets.low(bits, rows * modulus) | bits >> rows * modulus
    return residue_bits(0, modulus, bits)


def compatible(parts: Sequence[ResidueSet]) -> bool:
    """Return whether some number is in all the sets.

    A set matters only modulo the part of its period that it shares with the others. So project each onto
    that, intersect the two with the least common period, and repeat.
    """
    rest = list(parts)
    while all(residue_set.occurs() for residue_set in rest):
        rest = [residue_set for residue_set in rest if residue_set.occurs(False)]
        if not rest:
            return True
        before = list(rest)
        for index, residue_set in enumerate(rest):
            shared = lcm(
                *(gcd(residue_set.period, other.period) for i, other in enumerate(rest) if i != index)
            )
            if shared < residue_set.period:
                rest[index] = _project(residue_set, shared)
        if rest == before:
            related = (pair for pair in combinations(rest, 2) if gcd(pair[0].period, pair[1].period) > 1)
            a, b = min(related, key=lambda pair: lcm(pair[0].period, pair[1].period))
            if (both := intersect(a, b, budget.MERGED_RUNS, budget.MERGED_BITS)) is None:
                raise TooLarge(f"periods that share factors have too large a common multiple; {TRY_A_PART}")
            rest.remove(a)
            rest[rest.index(b)] = both
    return False


def candidates(parts: Sequence[ResidueSet], lo: int) -> Iterator[int]:
    """Yield, ascending from `lo`, numbers among which are all the common members of the sets.

    They are the common members of as many of the most selective sets as two lists of residues can hold.
    """
    groups: list[ResidueSet] = [FULL, FULL]
    for residue_set in sorted(parts, key=lambda part: (part.count(0, part.period) << 32) // part.period):
        groups.sort(key=lambda group: group.count(0, group.period))
        if (
            groups[0].count(0, groups[0].period) * residue_set.count(0, residue_set.period)
            <= budget.MERGED_RUNS
        ):
            merged = intersect(groups[0], residue_set, budget.MAX_RUNS, 0)
            groups[0] = groups[0] if merged is None else merged
    small, large = sorted(groups, key=lambda group: group.count(0, group.period))
    return common_members(
        members(small, 0, small.period), small.period, members(large, 0, large.period), large.period, lo
    )
