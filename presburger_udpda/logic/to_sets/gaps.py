"""The maximal gaps of an ideal `starts + star(generators)`: for a semigroup, its pseudo-Frobenius numbers."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import factorial, prod
from typing import NamedTuple

from ...base.errors import TooLarge
from ...base.work import Work
from .. import budget


def are_wide(generators: Sequence[int]) -> bool:
    """Return whether the gaps reach too far to be left to bitsets, by an estimate from volumes."""
    count = len(generators)
    if not 2 <= count <= budget.IDEAL_GENERATORS:
        return False
    narrow: int = budget.NARROW_GAPS ** (count - 1)
    return prod(generators) * factorial(count - 1) > narrow


class MaximalGaps(NamedTuple):
    gaps: list[int]  # the integers outside an ideal from which each generator leads into it
    generators: tuple[int, ...]  # without those that were found to be redundant


@lru_cache(maxsize=16)
def maximal_gaps(starts: tuple[int, ...], generators: tuple[int, ...]) -> MaximalGaps | None:
    """Return the maximal gaps of an ideal, or None if they take too long to find.

    Each is an entry of the Apéry set less the least generator. A table of that set is as long as the
    generator, while its staircase grows with the number of generators, so the smaller one is built.
    """
    from ...algebra.semigroups.generators import minimal_generators

    minimal = minimal_generators(generators)
    if len(minimal) > 1:
        tabulate = minimal[0] <= budget.TABLE_ENTRIES and len(minimal) > budget.STAIRCASE_GENERATORS
        with suppress(TooLarge):
            return MaximalGaps((_by_table if tabulate else _by_staircase)(starts, minimal), minimal)
    return None


def _by_table(starts: Sequence[int], generators: Sequence[int]) -> list[int]:
    import numpy as np

    from ...algebra.semigroups.apery_tables import apery_table

    minima, absent = apery_table([starts], starts[-1], generators)
    maximal = minima < absent
    for generator in generators[1:]:
        maximal &= np.roll(minima, -(generator % len(minima))) < minima + generator
    return [entry - len(minima) for entry in minima[maximal].tolist()]


def _by_staircase(starts: Sequence[int], generators: Sequence[int]) -> list[int]:
    from ...algebra.semigroups.staircases import Staircase

    work = Work(budget.STAIRCASE_STEPS, "the staircase has too many corners", interruptible=True)
    stairs = Staircase(starts, generators, work)
    return [n for n in stairs.corner_gaps() if all(stairs.contains(n + g, work) for g in generators)]
