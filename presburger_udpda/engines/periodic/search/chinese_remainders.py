"""Intersections of periodic patterns, by the Chinese remainder theorem where the common period is huge."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd, lcm

from ....algebra import bitsets
from ....algebra import budget as core_budget
from ....algebra.congruences import common_members
from ....algebra.runs import Run, common_runs
from ....base.errors import TooLarge
from ....base.turns import checkpoint
from .. import budget
from ..representations.images import members
from ..representations.patterns import FULL, Pattern, bit_pattern, run_pattern
from ..representations.piece import limited


def _aligned_runs(a: Pattern, b: Pattern) -> Iterator[Run]:
    """Each offset at which a run of `b` can overlap a run of `a` occurs once in a common period."""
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
    a: Pattern, b: Pattern, most_runs: int, most_bits: int, segment: Run | None = None
) -> Pattern | None:
    """The intersection, if it can be had within a budget. With a `segment`, it is right only there."""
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
        return bit_pattern(lo, hi - lo, a.window(lo, hi) & b.window(lo, hi))
    if runs > most_runs:
        return None
    checkpoint(runs * budget.PER_RUN / 1e9)
    if aligned < walked:
        return run_pattern(period, _aligned_runs(a, b))
    return run_pattern(hi - lo, common_runs(a.runs(lo, hi), b.runs(lo, hi)))


def _project(pattern: Pattern, modulus: int) -> Pattern:
    """The residues that members have modulo a divisor of the period."""
    if pattern.run_bound(0, pattern.period) <= budget.FEW_RUNS or pattern.period > core_budget.MAX_BITS:
        return run_pattern(modulus, limited(pattern.runs(0, pattern.period)))
    bits, rows = pattern.window(0, pattern.period), pattern.period // modulus
    while rows > 1:
        rows = (rows + 1) // 2
        bits = bitsets.low(bits, rows * modulus) | bits >> rows * modulus
    return bit_pattern(0, modulus, bits)


def compatible(parts: Sequence[Pattern]) -> bool:
    """Whether some number is in all the patterns.

    A pattern matters only modulo the part of its period that it shares with the others. Project each
    onto that, intersect the two with the least common period, and repeat.
    """
    rest = list(parts)
    while all(pattern.occurs() for pattern in rest):
        rest = [pattern for pattern in rest if pattern.occurs(False)]
        if not rest:
            return True
        before = list(rest)
        for index, pattern in enumerate(rest):
            shared = lcm(*(gcd(pattern.period, other.period) for i, other in enumerate(rest) if i != index))
            if shared < pattern.period:
                rest[index] = _project(pattern, shared)
        if rest == before:
            related = (pair for pair in combinations(rest, 2) if gcd(pair[0].period, pair[1].period) > 1)
            a, b = min(related, key=lambda pair: lcm(pair[0].period, pair[1].period))
            if (both := intersect(a, b, budget.MERGED_RUNS, budget.MERGED_BITS)) is None:
                raise TooLarge("the periods share too many factors, and their common period is too large")
            rest.remove(a)
            rest[rest.index(b)] = both
    return False


def candidates(parts: Sequence[Pattern], lo: int) -> Iterator[int]:
    """Ascending from `lo`, the common members of as many selective patterns as two lists can hold.

    The lists are combined without forming their product: a heap holds, for each residue in the first,
    the next number that also fits the second.
    """
    groups: list[Pattern] = [FULL, FULL]
    for pattern in sorted(parts, key=lambda part: (part.count(0, part.period) << 32) // part.period):
        groups.sort(key=lambda group: group.count(0, group.period))
        if groups[0].count(0, groups[0].period) * pattern.count(0, pattern.period) <= budget.MERGED_RUNS:
            merged = intersect(groups[0], pattern, budget.MAX_RUNS, 0)
            groups[0] = groups[0] if merged is None else merged
    small, large = sorted(groups, key=lambda group: group.count(0, group.period))
    return common_members(
        members(small, 0, small.period), small.period, members(large, 0, large.period), large.period, lo
    )
