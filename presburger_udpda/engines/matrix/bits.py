"""Boolean matrices, with each row packed into 64-bit words."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import budget

Matrix: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.intp]


def zeros(rows: int, columns: int) -> Matrix:
    return np.zeros((rows, -(-columns // 64)), np.uint64)


def unpacked(matrix: Matrix) -> Matrix:
    """Return the matrix with one byte for each entry."""
    return np.unpackbits(matrix.view(np.uint8), axis=1, bitorder="little")


def packed(entries: Matrix) -> Matrix:
    return np.packbits(entries, axis=1, bitorder="little").view(np.uint64)


def mark(matrix: Matrix, rows: Indices, columns: Indices) -> None:
    """Set the entries at these places to one."""
    np.bitwise_or.at(matrix.view(np.uint8), (rows, columns >> 3), (1 << (columns & 7)).astype(np.uint8))


def column(matrix: Matrix, index: int) -> Matrix:
    return matrix.view(np.uint8)[:, index >> 3] >> (index & 7) & 1


def entries(matrix: Matrix) -> tuple[Indices, Indices]:
    """Return the rows and the columns of the ones."""
    rows, places = np.nonzero(matrix)
    which, bit = np.divmod(np.flatnonzero(unpacked(matrix[rows, places][:, None]).view(bool)), 64)
    return rows[which], places[which] * 64 + bit


def close(matrix: Matrix, pivots: Indices) -> None:
    """Add the paths whose inner vertices are pivots (Warshall, 1962)."""
    for pivot in pivots.tolist():
        matrix[np.flatnonzero(column(matrix, pivot))] |= matrix[pivot]


class Sparse:
    """A sparse matrix, by which another is multiplied from the left with one row operation for each one.

    `rows` lists its rows that are not empty. They are grouped by their numbers of ones, to the nearest power
    of two. Each group is padded to a rectangle by repeating entries, so that NumPy reduces it in one call.
    """

    def __init__(self, rows: Indices, columns: Indices) -> None:
        order = np.argsort(rows, kind="stable")
        columns = columns[order].astype(np.int32)
        self.rows, firsts, counts = np.unique(rows[order], return_index=True, return_counts=True)
        classes = np.frexp(counts - 1)[1]
        self._groups: list[tuple[Indices, Matrix]] = []
        for size in np.unique(classes):
            places = np.flatnonzero(classes == size)
            offsets = np.minimum(np.arange(counts[places].max())[:, None], counts[places] - 1)
            self._groups.append((places, columns[firsts[places] + offsets]))
        self.size = sum(table.size for _, table in self._groups)
        self.calls = len(self._groups)

    def times(self, matrix: Matrix) -> Matrix:
        """Return the rows of the product that `rows` lists. The matrix may be packed or not."""
        product = np.empty((len(self.rows), matrix.shape[1]), matrix.dtype)
        for places, table in self._chunks(matrix.shape[1] * matrix.itemsize):
            product[places] = np.bitwise_or.reduce(matrix.take(table, axis=0), axis=0)
        return product

    def _chunks(self, row_bytes: int) -> Iterator[tuple[Indices, Matrix]]:
        for places, table in self._groups:
            step = max(1, budget.CHUNK_BYTES // (len(table) * row_bytes))
            for first in range(0, len(places), step):
                yield places[first : first + step], table[:, first : first + step]
