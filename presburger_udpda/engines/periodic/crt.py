"""Intersections of periodic patterns, by the Chinese remainder theorem where the common period is huge."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from heapq import heapify, heapreplace
from itertools import combinations
from math import gcd, lcm

from ...model.errors import TooLarge
from . import bitsets, budget
from .bitsets import Run
from .plain import FULL, Plain, cycle, pattern
from .textures import limited
from .views import members


def common_runs(a: Iterator[Run], b: Iterator[Run]) -> Iterator[Run]:
    x, y = next(a, None), next(b, None)
    while x and y:
        if (start := max(x[0], y[0])) < (stop := min(x[1], y[1])):
            yield start, stop
        x, y = (next(a, None), y) if x[1] < y[1] else (x, next(b, None))


def _aligned_runs(a: Plain, b: Plain) -> Iterator[Run]:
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


def intersect(a: Plain, b: Plain, most_runs: int, most_bits: int, zone: Run | None = None) -> Plain | None:
    """The intersection, if it can be had within a budget. With a `zone`, it is right only there."""
    period = lcm(a.period, b.period)
    lo, hi = zone if zone and zone[1] - zone[0] < period else (0, period)
    runs_a, runs_b = a.run_bound(0, a.period), b.run_bound(0, b.period)
    walked = a.run_bound(lo, hi) + b.run_bound(lo, hi)
    aligned = walked + 1
    if runs_a * runs_b < walked:
        overlaps = runs_a * b.count(0, b.period) + runs_b * a.count(0, a.period)
        aligned = runs_a * runs_b + overlaps // gcd(a.period, b.period)
    runs = min(walked, aligned)
    if hi - lo <= min(most_bits, budget.MAX_BITS) and (runs > most_runs or hi - lo < 1000 * runs):
        return pattern(lo, hi - lo, a.window(lo, hi) & b.window(lo, hi))
    if runs > most_runs:
        return None
    if aligned < walked:
        return cycle(period, _aligned_runs(a, b))
    return cycle(hi - lo, common_runs(a.runs(lo, hi), b.runs(lo, hi)))


def _project(plain: Plain, modulus: int) -> Plain:
    """The residues that members have modulo a divisor of the period."""
    if plain.run_bound(0, plain.period) <= budget.FEW_RUNS or plain.period > budget.MAX_BITS:
        return cycle(modulus, limited(plain.runs(0, plain.period)))
    bits, rows = plain.window(0, plain.period), plain.period // modulus
    while rows > 1:
        rows = (rows + 1) // 2
        bits = bitsets.low(bits, rows * modulus) | bits >> rows * modulus
    return pattern(0, modulus, bits)


def compatible(parts: Sequence[Plain]) -> bool:
    """Whether some number is in all the patterns.

    A pattern matters only modulo the part of its period that it shares with the others. Project each
    onto that, intersect the two with the least common period, and repeat.
    """
    rest = list(parts)
    while all(plain.occurs() for plain in rest):
        rest = [plain for plain in rest if plain.occurs(False)]
        if not rest:
            return True
        before = list(rest)
        for index, plain in enumerate(rest):
            shared = lcm(*(gcd(plain.period, other.period) for i, other in enumerate(rest) if i != index))
            if shared < plain.period:
                rest[index] = _project(plain, shared)
        if rest == before:
            related = (pair for pair in combinations(rest, 2) if gcd(pair[0].period, pair[1].period) > 1)
            a, b = min(related, key=lambda pair: lcm(pair[0].period, pair[1].period))
            if (both := intersect(a, b, budget.MAX_RUNS // 8, budget.MAX_BITS // 4)) is None:
                raise TooLarge("the periods share too many factors, and their common period is too large")
            rest.remove(a)
            rest[rest.index(b)] = both
    return False


def candidates(parts: Sequence[Plain], lo: int) -> Iterator[int]:
    """Ascending from `lo`, the common members of as many selective patterns as two lists can hold.

    The lists are combined without forming their product: a heap holds, for each residue in the first,
    the next number that also fits the second.
    """
    groups: list[Plain] = [FULL, FULL]
    for plain in sorted(parts, key=lambda part: (part.count(0, part.period) << 32) // part.period):
        groups.sort(key=lambda group: group.count(0, group.period))
        if groups[0].count(0, groups[0].period) * plain.count(0, plain.period) <= budget.MAX_RUNS // 8:
            merged = intersect(groups[0], plain.shifted(-lo), budget.MAX_RUNS, 0)
            groups[0] = groups[0] if merged is None else merged
    small, large = sorted(groups, key=lambda group: group.count(0, group.period))
    g = gcd(small.period, large.period)
    turns = large.period // g
    inverse = pow(small.period // g, -1, turns)
    classes: dict[int, list[int]] = {}
    for n in members(large, 0, large.period):
        classes.setdefault(n % g, []).append(n // g * inverse % turns)
    for places in classes.values():
        places.sort()

    def entry(n: int, index: int) -> tuple[int, int, int]:
        laps, place = divmod(index, len(classes[n % g]))
        return n + small.period * (classes[n % g][place] + laps * turns - n // g * inverse % turns), n, index

    heap = [
        entry(n, bisect_left(classes[n % g], n // g * inverse % turns))
        for n in members(small, 0, small.period)
        if n % g in classes
    ]
    heapify(heap)
    while heap:
        found, n, index = heap[0]
        yield lo + found
        heapreplace(heap, entry(n, index + 1))
