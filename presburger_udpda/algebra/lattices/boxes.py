"""Finds an integer solution of linear equations in a box of any dimension.

The solutions are one point plus the kernel lattice. With the box scaled to a cube, an LLL-reduced basis of
the kernel leaves few values for each coefficient (Aardal, Hurkens and Lenstra, 2000). They are tried from the
centre outward (Schnorr and Euchner, 1994) and pruned by Hölder's inequality (Wassermann, 2002). The cost is
exponential in the number of variables and polynomial in their digits. All arithmetic is exact.

A simplex fills too little of its box for this pruning, and is searched by `polytopes` instead.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

from gmpy2 import mpq

from ...base.work import Work
from ..intervals import ANYTHING, Bounds
from .bases import dot, reduced_basis
from .hermite import integer_solutions

Rationals: TypeAlias = Sequence[Any]
"""A vector of integers or `mpq`."""


def point_in_box(
    rows: Sequence[Sequence[int]], targets: Sequence[int], box: Sequence[tuple[int, int]], work: Work
) -> list[int] | None:
    """Return a solution of `rows·x = targets` within the box, or None if there is none.

    Each side `(low, high)` includes its ends, and must have `low < high`. A node of the search is one step.
    """
    if (general := integer_solutions(rows, targets, len(box))) is None:
        return None
    start, kernel = general
    widest = 16 * max((high - low for low, high in box), default=0)
    scales = [widest // (high - low) for low, high in box]
    halves = [scale * (high - low) for scale, (low, high) in zip(scales, box, strict=True)]
    centred = [scale * (2 * x - low - high) for scale, x, (low, high) in zip(scales, start, box, strict=True)]
    scaled = [[2 * scale * x for scale, x in zip(scales, vector, strict=True)] for vector in kernel]
    if (found := _point_in_cube(centred, reduced_basis(scaled), halves, work)) is None:
        return None
    return [
        int(z // scale + low + high) // 2 for z, scale, (low, high) in zip(found, scales, box, strict=True)
    ]


def _plus(u: Rationals, times: Any, v: Rationals) -> Rationals:
    return [x + times * y for x, y in zip(u, v, strict=True)]


def _on_line(point: Rationals, step: Rationals, halves: Sequence[int]) -> Rationals | None:
    """Return a point `point + k·step` of the cube with these half sides, if there is one."""
    times = ANYTHING
    for x, d, half in zip(point, step, halves, strict=True):
        if d:
            times &= Bounds(-half - x, half - x).over(d)
        elif abs(x) > half:
            return None
    return None if times.empty else _plus(point, times.low or 0, step)


def _outward(centre: Any) -> Iterator[int]:
    """Yield all integers, in order of their distance from a rational number."""
    nearest = int((2 * centre + 1) // 2)
    side = 1 if centre >= nearest else -1
    return (nearest + (side * (n + 1) // 2 if n % 2 else -side * (n // 2)) for n in count())


def _point_in_cube(
    start: Rationals, basis: Sequence[Rationals], halves: Sequence[int], work: Work
) -> Rationals | None:
    """Return a point of `start` plus the lattice that lies in the cube around 0 with these half sides."""
    if len(basis) <= 1:
        return _on_line(start, basis[0] if basis else [0] * len(start), halves)
    normals: list[tuple[Rationals, Any]] = []  # the Gram–Schmidt vectors, with their squared lengths
    for vector in (*basis, start):
        for normal, square in normals:
            vector = _plus(vector, -mpq(dot(vector, normal)) / square, normal)
        normals.append((vector, dot(vector, vector)))
    radius = dot(halves, halves)

    def choices(
        level: int, point: Rationals, fixed: Rationals, length: Any
    ) -> Iterator[tuple[Rationals, Rationals, Any]]:
        """Yield the last three arguments for the next level, once for each coefficient that is not pruned.

        `fixed` is the part of `point` that the remaining coefficients cannot change, and `length` its square.
        """
        normal, square = normals[level]
        centre = -mpq(dot(point, normal)) / square
        for k in _outward(centre):
            work.spend()
            if (longer := length + (k - centre) ** 2 * square) > radius:
                return
            part = _plus(fixed, k - centre, normal)
            # A point z of the cube with this part w has |w|² = <w, z> ≤ Σ halves·|w|.
            if longer <= dot(halves, list(map(abs, part))):
                yield _plus(point, k, basis[level]), part, longer

    path = [choices(len(basis) - 1, start, *normals[-1])]
    while path:
        if (chosen := next(path[-1], None)) is None:
            path.pop()
        elif len(path) < len(basis) - 1:
            path.append(choices(len(basis) - 1 - len(path), *chosen))
        elif (found := _on_line(chosen[0], basis[0], halves)) is not None:
            return found
    return None
