"""Finds an integer solution of linear equations in a box.

The solutions are a point plus the kernel lattice. With the box scaled to a cube, an LLL-reduced basis of
the kernel leaves few values for each coefficient (Aardal, Hurkens and Lenstra, 2000). They are tried from
the centre outward (Schnorr and Euchner, 1994) and pruned by Hölder's inequality (Wassermann, 2002). The cost
is exponential in the number of variables and polynomial in their digits. All arithmetic is exact.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from flint import fmpz_mat
from gmpy2 import mpq

from ...algebra.intervals import ANYTHING, Bounds
from .budget import Effort

Vector = list[Any]


def _dot(u: Vector, v: Vector) -> Any:
    return sum(x * y for x, y in zip(u, v, strict=True))


def _plus(u: Vector, times: Any, v: Vector) -> Vector:
    return [x + times * y for x, y in zip(u, v, strict=True)]


def _rows(matrix: Any) -> list[Vector]:
    return [list(map(int, row)) for row in matrix.tolist()]


def _general_solution(
    rows: Sequence[Vector], targets: Vector, size: int
) -> tuple[Vector, list[Vector]] | None:
    """A solution and a basis of the kernel, from the Hermite normal form of `[Aᵀ | I]`."""
    extended = [[row[i] for row in rows] + [int(i == j) for j in range(size)] for i in range(size)]
    residual, kernel = [*targets, *[0] * size], []
    for row in _rows(fmpz_mat(extended).hnf()) if size else ():
        pivot = next(index for index, entry in enumerate(row) if entry)
        if pivot < len(rows):
            residual = _plus(residual, -(residual[pivot] // row[pivot]), row)
        else:
            kernel.append(row[len(rows) :])
    return None if any(residual[: len(rows)]) else ([-x for x in residual[len(rows) :]], kernel)


def point_in_box(
    rows: Sequence[Vector], targets: Vector, box: Sequence[tuple[int, int]], effort: Effort
) -> list[int] | None:
    """No side of the box is a single point."""
    if (general := _general_solution(rows, targets, len(box))) is None:
        return None
    start, kernel = general
    widest = 16 * max((high - low for low, high in box), default=0)
    scales = [widest // (high - low) for low, high in box]
    halves = [scale * (high - low) for scale, (low, high) in zip(scales, box, strict=True)]
    centred = [scale * (2 * x - low - high) for scale, x, (low, high) in zip(scales, start, box, strict=True)]
    scaled = [[2 * scale * x for scale, x in zip(scales, vector, strict=True)] for vector in kernel]
    found = _point_in_cube(centred, _rows(fmpz_mat(scaled).lll()) if kernel else [], halves, effort)
    if found is None:
        return None
    return [
        int(z // scale + low + high) // 2 for z, scale, (low, high) in zip(found, scales, box, strict=True)
    ]


def _on_line(point: Vector, step: Vector, halves: Vector) -> Vector | None:
    times = ANYTHING
    for x, d, half in zip(point, step, halves, strict=True):
        if d:
            times &= Bounds(-half - x, half - x).over(d)
        elif abs(x) > half:
            return None
    return None if times.empty else _plus(point, times.low or 0, step)


def _outward(centre: Any) -> Iterator[int]:
    """The integers by their distance from a number."""
    nearest = int((2 * centre + 1) // 2)
    side = 1 if centre >= nearest else -1
    return (nearest + (side * (n + 1) // 2 if n % 2 else -side * (n // 2)) for n in count())


def _point_in_cube(start: Vector, basis: list[Vector], halves: Vector, effort: Effort) -> Vector | None:
    if len(basis) <= 1:
        return _on_line(start, basis[0] if basis else [0] * len(start), halves)
    normals: list[tuple[Vector, Any]] = []  # Gram–Schmidt vectors, with their squares
    for vector in (*basis, start):
        for normal, square in normals:
            vector = _plus(vector, -mpq(_dot(vector, normal)) / square, normal)
        normals.append((vector, _dot(vector, vector)))
    radius = _dot(halves, halves)

    def choices(
        level: int, point: Vector, fixed: Vector, length: Any
    ) -> Iterator[tuple[Vector, Vector, Any]]:
        """`fixed` is the part of `point` that the coefficients still to be chosen cannot change."""
        normal, square = normals[level]
        centre = -mpq(_dot(point, normal)) / square
        for k in _outward(centre):
            effort.spend()
            if (longer := length + (k - centre) ** 2 * square) > radius:
                return
            part = _plus(fixed, k - centre, normal)
            # A point z of the cube with this part w has |w|² = <w, z> ≤ Σ halves·|w|.
            if longer <= _dot(halves, list(map(abs, part))):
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
