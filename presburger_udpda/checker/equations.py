"""The least solution of recursive equations between sets, which is what grammars and stars come to."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from . import lassos
from .core import TooLarge, require, spend
from .lassos import Lasso


class System:
    """Sets, numbered from 0, that are the least ones with `head ⊇ left + right` for each of the `sums`.

    Some of them are `constants`, and those are the head of no sum. The others are the unknowns.
    """

    def __init__(self, unknowns: int) -> None:
        self.size = unknowns
        self.constants: dict[int, Lasso] = {}
        self.sums: list[tuple[int, int, int]] = []
        self._helpers: dict[tuple[int, int], int] = {}
        self.zero = self.constant(lassos.point(0))

    def constant(self, value: Lasso) -> int:
        self.constants[self.size] = value
        self.size += 1
        return self.size - 1

    def plus(self, left: int, right: int) -> int:
        """Return an unknown that is the sum of two sets."""
        if (left, right) not in self._helpers:
            spend(5)
            self._helpers[left, right] = self.size
            self.sums.append((self.size, left, right))
            self.size += 1
        return self._helpers[left, right]

    def include(self, head: int, parts: Sequence[int]) -> None:
        """Make an unknown include the sum of one or more sets."""
        first, *others = parts
        for part in others[:-1]:
            first = self.plus(first, part)
        self.sums.append((head, first, others[-1] if others else self.zero))

    def unknowns(self) -> list[int]:
        return [index for index in range(self.size) if index not in self.constants]


def solution(system: System, threshold: int, period: int, claimed: Any, cut: bool) -> Callable[[int], Lasso]:
    """Return the unknowns, after checking their claimed first bits. If `cut`, only below the threshold.

    That the claimed sets satisfy the equations would not make them the least solution. But a sum `n` of two
    positive numbers depends only on what lies below `n`. So the claimed sets are used for those sums alone,
    and what is passed on unchanged, beside a summand 0, is worked out from nothing.

    Lemma: if that gives the claimed sets back, they are the least solution, by induction on `n`. With a
    threshold `t ≥ 1` and a period `p`, what it gives repeats from `2t + p` (see `lassos.plus`), so it is
    enough to compare the numbers below `2t + 2p`.
    """
    width = threshold if cut else 2 * (threshold + period)
    require(threshold > 0 and period > 0, "a threshold or period is 0")
    require(max(width, threshold + period) <= lassos.MAX_BITS, "a window has too many bits", TooLarge)
    require(len(claimed) == len(system.unknowns()), "there is not one set for each unknown")
    spend(system.size * (3 + (width >> 9)))

    values, derived = [0] * system.size, [0] * system.size
    for index, constant in system.constants.items():
        repeats = constant.threshold <= threshold and period % constant.period == 0
        require(repeats or cut, "a known set does not repeat as claimed")
        values[index] = derived[index] = lassos.to_bits(constant.below(width))
    for index, digits in zip(system.unknowns(), claimed, strict=True):
        require(re.fullmatch("[0-9a-f]+", digits), "expected hexadecimal digits")
        require(not (bits := int(digits, 16)) >> threshold + period, "a set has too many bits")
        loop, length = bits >> threshold, period
        while length < width:
            loop, length = loop | loop << length, 2 * length
        values[index] = (bits | loop << threshold) & (1 << width) - 1

    positive_sums = cache(lambda left, right: lassos.sum_of_bits(left & ~1, right & ~1, width))
    uses: list[list[tuple[int, int, int]]] = [[] for _ in values]
    for head, left, right in system.sums:
        spend(2 + (width >> 12))
        derived[head] |= positive_sums(values[left], values[right])
        uses[left].append((head, left, right))
        uses[right].append((head, left, right))
    pending = deque(system.sums)
    while pending:
        spend(1 + (width >> 14))
        head, left, right = pending.popleft()
        passed_on = derived[left] * (derived[right] & 1) | derived[right] * (derived[left] & 1)
        if passed_on & ~derived[head]:
            derived[head] |= passed_on
            pending += uses[head]
    require(derived == values, "the claimed sets are not the least solution")
    return cache(lambda index: Lasso(list(lassos.runs_of(values[index])), threshold, 1 if cut else period))
