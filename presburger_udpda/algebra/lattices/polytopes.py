"""The lattice points of a polytope with few facets, one coordinate at a time.

A row `r` is the inequality `r·(1, y₁, y₂, …) ≥ 0`. The search is quick if the polytope is thinnest along the
first coordinates, which is what a reduced basis is for.
"""

from collections.abc import Iterator, Sequence
from math import gcd

from ...base.work import Work
from .bases import Vector, dot


def lines(inequalities: Sequence[Vector], work: Work) -> Iterator[tuple[Vector, Vector]]:
    """The two ends, as `(1, y₁, y₂, …)`, of each line of points along the last axis."""
    shadows = _shadows(inequalities, work)
    stack: list[Iterator[Vector]] = [iter([(1,)])]
    while stack:
        if (chosen := next(stack[-1], None)) is None:
            stack.pop()
            continue
        rows = shadows[len(chosen) - 1]
        work.spend(len(rows) + 4)
        low = max(-(dot(row, chosen) // row[-1]) for row in rows if row[-1] > 0)
        high = min(dot(row, chosen) // -row[-1] for row in rows if row[-1] < 0)
        if low <= high and len(chosen) < len(shadows):
            stack.append(_from_the_middle(chosen, low, high))
        elif low <= high:
            yield (*chosen, low), (*chosen, high)


def _from_the_middle(chosen: Vector, low: int, high: int) -> Iterator[Vector]:
    middle = (low + high) // 2
    for index in range(high - low + 1):
        yield *chosen, middle + (index + 1) // 2 if index % 2 else middle - index // 2


def _shadows(inequalities: Sequence[Vector], work: Work) -> list[list[Vector]]:
    """For each variable, its bounds in terms of those before it. Each given row has a variable.

    Fourier–Motzkin elimination with Chernikov's rule: after `k` variables, a row that combines more than
    `k + 1` of the given ones is redundant.
    """
    rows = {1 << index: row for index, row in enumerate(inequalities)}
    shadows = []
    for most in range(2, len(inequalities[0]) + 1):
        lower = [(used, row) for used, row in rows.items() if row[-1] > 0]
        upper = [(used, row) for used, row in rows.items() if row[-1] < 0]
        shadows.append([row for _, row in lower + upper])
        rows = {used: row[:-1] for used, row in rows.items() if not row[-1]}
        work.spend(len(lower) * len(upper) // 10)
        for ours, below in lower:
            for theirs, above in upper:
                if (used := ours | theirs).bit_count() <= most and used not in rows:
                    work.spend(len(below) * (1 + below[-1].bit_length() // 256))
                    row = tuple(x * -above[-1] + y * below[-1] for x, y in zip(below, above, strict=True))
                    common = gcd(*row) or 1
                    rows[used] = tuple(x // common for x in row[:-1])
    return shadows[::-1]
