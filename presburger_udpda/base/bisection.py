"""The ends of a set of numbers, given a search for any member of a range. Both take O(log n) searches."""

from collections.abc import Callable
from typing import TypeAlias

Find: TypeAlias = Callable[[int, int | None], int | None]
"""Some member from the first bound to the second, both included, where None is no bound."""


def least(find: Callable[[int, int], int | None], low: int, known: int) -> int:
    """The least member from `low` on, given one. Narrow ranges come first, as they are the quickest."""
    reach = 0
    while low < known:
        high = min(low + reach, (low + known - 1) // 2)
        found = find(low, high)
        low, known = (high + 1, known) if found is None else (low, found)
        reach = min(reach * reach + 7, known)
    return known


def greatest(find: Find, known: int) -> int:
    """The greatest member of a finite set, given one."""
    while (larger := find(bound := 2 * known + 1, None)) is not None:
        known = larger
    while known + 1 < bound:
        larger = find(middle := (known + bound + 1) // 2, bound - 1)
        known, bound = (known, middle) if larger is None else (larger, bound)
    return known
