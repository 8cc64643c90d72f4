"""The natural solutions of linear inequalities, as a few starts plus any sums of a Hilbert basis.

The solutions of `a ≤ b` and `b < c`, for example, are `(0, 0, 1)` plus any sums of `(1, 1, 1)`, `(0, 1, 1)`
and `(0, 0, 1)`.

The cone of natural vectors is cut by one half-space at a time. Each cut completes the basis with the sums of
vectors from opposite sides, lowest degree first (Pottier, ISSAC 1996; the dual algorithm of Normaliz). A
basis can be exponential in the digits of the coefficients, so this suits small ones.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from operator import add, le
from typing import NamedTuple

from ..base.work import Work
from .lattices.bases import Vector, dot


class Generators(NamedTuple):
    """Every solution is one of the `starts` plus any sum of `rays`. Neither list has a needless member."""

    starts: list[Vector]
    rays: list[Vector]


def natural_solutions(rows: Sequence[Vector], dimension: int, work: Work) -> Generators:
    """Return generators of the natural vectors `y` with `row·(1, y₁, y₂, …) ≥ 0` for every row.

    The constant is one more coordinate, which is 1 in a start and 0 in a ray.
    """
    size = dimension + 1
    basis = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    for row in rows:
        basis = _cut([(*vector, dot(row, vector[:size])) for vector in basis], work)
    return Generators(*([vector[1:size] for vector in basis if vector[0] == level] for level in (1, 0)))


def _cut(basis: list[Vector], work: Work) -> list[Vector]:
    """Return the Hilbert basis of the part of a cone in which the last entry is not negative.

    A vector lists its values under all rows so far. So one vector of the cone less another is in the cone
    exactly if it is at least the other in each entry but the last.
    """
    found: list[Vector] = []
    pending = [(sum(vector[:-1]), vector) for vector in basis]
    heapify(pending)
    seen = set(basis)
    while pending:
        degree, vector = heappop(pending)
        *entries, value = vector
        work.spend(len(found) + len(vector))
        low, high = sorted((0, value))
        if any(low <= other[-1] <= high and all(map(le, other, entries)) for other in found):
            continue
        for other in found:
            opposite = other[-1] * value < 0 and other[0] + vector[0] <= 1
            if opposite and (total := tuple(map(add, vector, other))) not in seen:
                seen.add(total)
                heappush(pending, (degree + sum(other[:-1]), total))
        found.append(vector)
    return [vector for vector in found if vector[-1] >= 0]
