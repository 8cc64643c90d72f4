"""The Hermite normal form of an integer lattice, and the systems of linear equations that it solves.

python-flint computes the form, in time polynomial in the dimension and in the digits.
"""

from collections.abc import Sequence
from math import gcd


def hermite_form(vectors: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the triangular basis of the lattice that some vectors of one length generate.

    The first entry of each row that is not 0, its *pivot*, is positive and lies right of the pivot above.
    """
    if not vectors or len(vectors[0]) <= 1:  # this common case is spared the import
        common = gcd(*(entry for vector in vectors for entry in vector))
        return [[common]] if common else []
    from flint import fmpz_mat

    return [list(map(int, row)) for row in fmpz_mat(list(map(list, vectors))).hnf().tolist() if any(row)]


def pivot(row: Sequence[int]) -> int:
    """Return the index of the first entry that is not 0."""
    return next(index for index, entry in enumerate(row) if entry)


def order_modulo(vector: Sequence[int], basis: Sequence[Sequence[int]]) -> int | None:
    """Return the least positive factor that takes a vector into a lattice, or None if no factor does.

    The basis must be a `hermite_form`.
    """
    order = 1
    for row in basis:
        place = pivot(row)
        factor = row[place] // gcd(row[place], vector[place])
        times = vector[place] * factor // row[place]
        vector, order = [x * factor - times * y for x, y in zip(vector, row, strict=True)], order * factor
    return None if any(vector) else order


def integer_solutions(
    rows: Sequence[Sequence[int]], targets: Sequence[int], size: int
) -> tuple[list[int], list[list[int]]] | None:
    """Return one integer solution of `rows·x = targets` and a basis of the kernel, or None if there is none.

    There are `size` unknowns. Both results are read off the Hermite form of the transposed rows beside the
    identity matrix.
    """
    count = len(rows)
    extended = [[row[i] for row in rows] + [int(i == j) for j in range(size)] for i in range(size)]
    residual, kernel = [*targets, *[0] * size], []
    for row in hermite_form(extended):
        if (place := pivot(row)) < count:
            times = residual[place] // row[place]
            residual = [x - times * y for x, y in zip(residual, row, strict=True)]
        else:
            kernel.append(row[count:])
    return None if any(residual[:count]) else ([-x for x in residual[count:]], kernel)
