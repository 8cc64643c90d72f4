"""Bisection over integers of any size, which the standard `bisect` cannot index.

Each function calls its argument O(log n) times, where n is the width of the range.
"""

from collections.abc import Callable
from typing import TypeAlias

Find: TypeAlias = Callable[[int, int | None], int | None]
"""Returns any member of a set from the first bound to the second, both included. None is no bound."""


def least(find: Callable[[int, int], int | None], low: int, known: int) -> int:
    """Return the least member from `low` on, given the member `known` ≥ `low`.

    Narrow ranges near `low` are searched first, because solvers answer those soonest.
    """
    reach = 0
    while low < known:
        high = min(low + reach, (low + known - 1) // 2)
        found = find(low, high)
        low, known = (high + 1, known) if found is None else (low, found)
        reach = min(reach * reach + 7, known - low)
    return known


def greatest(find: Find, known: int) -> int:
    """Return the greatest member of a finite set, given the member `known`."""
    while (larger := find(bound := 2 * abs(known) + 1, None)) is not None:
        known = larger
    return greatest_up_to(find, known, bound - 1)


def greatest_up_to(find: Callable[[int, int], int | None], known: int, high: int) -> int:
    """Return the greatest member up to `high`, given the member `known` ≤ `high`."""
    while known < high:
        larger = find(middle := (known + high + 2) // 2, high)
        known, high = (known, middle - 1) if larger is None else (larger, high)
    return known


def last_true(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Return the greatest number up to `high` for which `holds` is true.

    It must be true at `low`, which is not tested, and stay false once it is false.
    """
    return greatest_up_to(lambda middle, _: middle if holds(middle) else None, low, high)
