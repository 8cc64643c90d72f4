"""Sets that are written out: a list of runs, of which the last stretch repeats for ever.

A *run* `(a, b)` is the numbers from `a` up to, but without, `b`. Lists of runs are ascending, and no two
touch. Where runs are dense, the same window of a set is held as the bits of an integer.
"""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from itertools import chain, islice
from math import lcm
from typing import TypeAlias

from .core import TooLarge, require, spend

Runs: TypeAlias = Sequence[tuple[int, int]]

MAX_BITS = 1 << 25
MAX_RUNS = 1 << 21


def merged(runs: Iterable[tuple[int, int]]) -> Runs:
    """Return the union of any runs as a proper list."""
    result: list[tuple[int, int]] = []
    for low, high in sorted(runs):
        if result and low <= result[-1][1]:
            result[-1] = result[-1][0], max(high, result[-1][1])
        elif low < high:
            result.append((low, high))
    return result


def cut(runs: Runs, low: int, high: int) -> Runs:
    """Return the part of some runs from `low` up to `high`, moved down so that `low` becomes 0."""
    inside = runs[max(bisect(runs, (low, 0)) - 1, 0) : bisect(runs, (high, 0))] if low < high else []
    spend(1 + len(inside) // 4, high)
    if not low and (not inside or inside[-1][1] <= high):
        return inside
    return [(max(a, low) - low, min(b, high) - low) for a, b in inside if b > low]


def gaps(runs: Runs, end: int) -> Runs:
    """Return the numbers below `end` that are in none of the runs, which must not pass it."""
    edges = [0, *chain.from_iterable(runs), end]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]


def to_bits(runs: Runs) -> int:
    require(not runs or runs[-1][1] <= MAX_BITS, "a window has too many bits", TooLarge)
    spend(len(runs) + (runs[-1][1] >> 7 if runs else 0))
    edges = [0, *chain.from_iterable(runs)]
    digits = ("01"[i % 2] * (edges[i + 1] - edges[i]) for i in range(len(edges) - 1))
    return int("0" + "".join(digits)[::-1], 2)


def runs_of(bits: int) -> Iterator[tuple[int, int]]:
    spend(1 + (bits.bit_length() >> 7))
    return (found.span() for found in re.finditer("1+", bin(bits)[:1:-1]))


def sum_of_bits(left: int, right: int, width: int) -> int:
    """Return all sums below `width` of a member of each of two windows.

    Each run of one side, added to the whole other side, crosses off some sums. If a side has few members,
    its runs are enough. Otherwise both sides take turns in ascending order: one summand is at most half the
    sum, so this can stop half way to the greatest number that is still missing.
    """
    if not left or not right:
        return 0
    left, right = sorted((left, right), key=lambda bits: bits.bit_count())
    least = [(bits & -bits).bit_length() - 1 for bits in (left, right)]
    left, right, width = left >> least[0], right >> least[1], max(width - sum(least), 0)
    turns: Iterable[tuple[tuple[int, int], int]] = ((run, right) for run in runs_of(left))
    if both := left.bit_count() > 64:
        turns = merge(turns, ((run, left) for run in runs_of(right)))
    missing = everything = (1 << width) - 1
    for (low, high), sums in turns:
        if low * (1 + both) >= missing.bit_length():
            break
        spend((2 + (max(width, sums.bit_length()) >> 14)) * (high - low).bit_length())
        covered = 1
        while covered < high - low:  # `sums` holds the other side plus each number below `covered`
            sums |= sums << min(covered, high - low - covered)
            covered *= 2
        missing ^= missing & (sums << low)
    return (everything ^ missing) << sum(least)


class Lasso:
    """A set in which `n` and `n + period` are alike from `threshold` on. `runs` covers one such period."""

    def __init__(self, runs: Runs, threshold: int, period: int = 1) -> None:
        """The period is made 1 if the loop is constant, and the threshold as low as it can be."""
        loop = cut(runs, threshold, threshold + period)
        self.period = period if loop and loop != [(0, period)] else 1
        runs = cut(runs, 0, threshold + self.period)
        near = runs[-1:] if self.period == 1 else runs
        here, later = cut(near, 0, threshold), cut(near, self.period, self.period + threshold)
        # The two windows last differ just before the last edge that only one of them has.
        self.threshold = max(set(chain(*here)) ^ set(chain(*later)), default=0)
        self.runs = cut(runs, 0, self.threshold + self.period)
        self.loop = cut(self.runs, self.threshold, self.threshold + self.period)

    def below(self, end: int) -> Runs:
        """Return the runs of the members below `end`."""
        if self.period == 1:
            return cut(merged([*self.runs, (self.threshold, end)]) if self.loop else self.runs, 0, end)
        turns = max(end - self.threshold, 0) // self.period
        require(turns * len(self.loop) <= MAX_RUNS, "a set has too many runs", TooLarge)
        spend(turns * len(self.loop), end)
        starts = (self.threshold + self.period * (turn + 1) for turn in range(turns))
        return cut(merged([*self.runs, *((s + a, s + b) for s in starts for a, b in self.loop)]), 0, end)

    def members(self, most: int) -> list[int] | None:
        """Return all members, or None if there are more than `most`."""
        found = list(islice((n for a, b in self.runs for n in range(a, b)), most + 1))
        return None if self.loop or len(found) > most else found

    def shifted(self, by: int) -> "Lasso":
        """Return the set plus a number, which may be negative if no member becomes so."""
        if not by:
            return self
        threshold = max(self.threshold + by, 0)
        runs = self.below(threshold + self.period - by)
        return Lasso([(a + by, b + by) for a, b in runs], threshold, self.period)

    def complement(self) -> "Lasso":
        return Lasso(gaps(self.runs, self.threshold + self.period), self.threshold, self.period)


def finite(runs: Runs) -> Lasso:
    return Lasso(runs, runs[-1][1] if runs else 0)


def point(number: int) -> Lasso:
    return finite([(number, number + 1)])


def multiples(step: int) -> Lasso:
    return Lasso([(0, 1)], 0, step) if step else point(0)


def union(parts: Sequence[Lasso]) -> Lasso:
    """Return the union. It repeats from the greatest threshold, with the least common period."""
    threshold, period = max((p.threshold for p in parts), default=0), lcm(*(p.period for p in parts))
    return Lasso(merged(run for part in parts for run in part.below(threshold + period)), threshold, period)


def plus(left: Lasso, right: Lasso) -> Lasso:
    """Return all sums of a member of each set.

    Lemma: with thresholds `s` and `t` and a common period `p`, the sums repeat from `s + t + p`. In a sum
    that large one summand is past its threshold and can gain `p`, and in a sum that is `p` larger one
    summand can lose `p`. So one window decides. The least members are taken out first, to keep it short.
    """
    if not left.runs or not right.runs:
        return finite([])
    least = left.runs[0][0] + right.runs[0][0]
    left, right = left.shifted(-left.runs[0][0]), right.shifted(-right.runs[0][0])
    period = lcm(left.period, right.period)
    end = left.threshold + right.threshold + 2 * period
    first, second = left.below(end), right.below(end)
    pairs = len(first) * len(second)
    if end <= MAX_BITS and pairs > 1000 + end // 64:
        sums: Runs = list(runs_of(sum_of_bits(to_bits(first), to_bits(second), end)))
    else:
        require(pairs <= MAX_RUNS, "a sum has too many runs", TooLarge)
        spend(pairs, end)
        sums = merged((a + c, b + d - 1) for a, b in first for c, d in second)
    return Lasso(sums, end - period, period).shifted(least)
