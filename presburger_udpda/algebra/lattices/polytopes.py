"""Enumerates the integer points of a polytope with few facets, such as a slice of a simplex.

The coordinates are chosen in turn, each within the exact range that the earlier ones leave. That is quick if
the polytope is thinnest along the first coordinates, which a reduced basis arranges. A cube of more than
about ten dimensions has too many projected facets for this, and is searched by `boxes` instead.
"""

from collections.abc import Iterator, Sequence

from ...base.work import Work
from .bases import Vector, dot
from .fourier_motzkin import projections


def lines(rows: Sequence[Vector], work: Work) -> Iterator[tuple[Vector, Vector]]:
    """Yield the two ends, each as `(1, y₁, y₂, …)`, of every line of integer points along the last axis.

    A row `r` stands for `r·(1, y₁, y₂, …) ≥ 0`. The polytope must be bounded, and have a variable.
    """
    constants, *limits = projections(rows, len(rows[0]) - 1, work)
    stack: list[Iterator[Vector]] = [iter([(1,)])] if all(c >= 0 for (c,) in constants) else []
    while stack:
        if (chosen := next(stack[-1], None)) is None:
            stack.pop()
            continue
        bounding = limits[len(chosen) - 1]
        work.spend(len(bounding) + 4)
        low = max(-(dot(row, chosen) // row[-1]) for row in bounding if row[-1] > 0)
        high = min(dot(row, chosen) // -row[-1] for row in bounding if row[-1] < 0)
        if low <= high and len(chosen) < len(limits):
            stack.append(_from_the_middle(chosen, low, high))
        elif low <= high:
            yield (*chosen, low), (*chosen, high)


def _from_the_middle(chosen: Vector, low: int, high: int) -> Iterator[Vector]:
    """Yield `chosen` with each next coordinate. The middle comes first, where the polytope is widest."""
    middle = (low + high) // 2
    for index in range(high - low + 1):
        yield *chosen, middle + (index + 1) // 2 if index % 2 else middle - index // 2
