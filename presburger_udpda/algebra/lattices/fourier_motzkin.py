"""Projections of polyhedra by Fourier–Motzkin elimination.

A *row* `r` stands for the inequality `r·(1, y₁, y₂, …) ≥ 0`. Eliminating a variable may square the number of
rows, so this suits few variables or few facets.
"""

from collections.abc import Sequence
from math import gcd

from ...base.work import Work
from ..intervals import ANYTHING, Bounds
from .bases import Vector


def projections(rows: Sequence[Vector], dimension: int, work: Work) -> list[list[Vector]]:
    """Return, for each `k` up to `dimension`, rows over the first `k` variables that involve variable `k`.

    The lists up to `k` together describe the projection of the polyhedron onto those variables, over the
    rationals. So list `k` bounds variable `k` in terms of those before it, and the polyhedron is empty
    exactly if list 0 has a negative constant.

    Chernikov's rule (1965) keeps the lists short: once `j` variables are gone, a row that combines more than
    `j + 1` of the given ones is redundant.
    """
    system = {1 << index: row for index, row in enumerate(rows)}  # by the mask of the given rows it combines
    found = []
    for most in range(2, dimension + 2):
        lower = [(used, row) for used, row in system.items() if row[-1] > 0]
        upper = [(used, row) for used, row in system.items() if row[-1] < 0]
        found.append([row for _, row in lower + upper])
        system = {used: row[:-1] for used, row in system.items() if not row[-1]}
        work.spend(len(lower) * len(upper) // 10)
        for ours, below in lower:
            for theirs, above in upper:
                if (used := ours | theirs).bit_count() <= most and used not in system:
                    work.spend(len(below) * (1 + below[-1].bit_length() // 256))
                    row = tuple(x * -above[-1] + y * below[-1] for x, y in zip(below, above, strict=True))
                    common = gcd(*row) or 1
                    system[used] = tuple(x // common for x in row[:-1])
    return [list(system.values()), *reversed(found)]


def bounding_box(rows: Sequence[Vector], dimension: int, work: Work) -> list[Bounds] | None:
    """Return the integers within the polyhedron's range along each axis, or None if an axis has none.

    The polyhedron may be unbounded. A box does not prove that it has an integer point.
    """
    box = []
    for axis in range(1, dimension + 1):
        moved = [(row[0], row[axis], *row[1:axis], *row[axis + 1 :]) for row in rows]
        constants, limits, *_ = projections(moved, dimension, work)
        bounds = ANYTHING
        for constant, coefficient in limits:
            bounds &= Bounds(-constant, None).over(coefficient)
        if bounds.empty or any(constant < 0 for (constant,) in constants):
            return None
        box.append(bounds)
    return box if box or all(constant >= 0 for (constant,) in rows) else None
