"""Reduced bases of lattices (Lenstra, Lenstra and Lovász, 1982), and rounding to them (Babai, 1986)."""

from collections.abc import Sequence
from math import gcd
from operator import mul
from typing import TypeAlias

from .hermite import integer_solutions

Vector: TypeAlias = tuple[int, ...]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    """Return the scalar product. Entries past the end of the shorter vector are ignored."""
    total: int = sum(map(mul, left, right))
    return total


def reduced_basis(rows: Sequence[Sequence[int]]) -> list[Vector]:
    """Return an LLL-reduced basis of the lattice of some independent rows. Short vectors come first."""
    from flint import fmpz_mat

    return [tuple(map(int, row)) for row in fmpz_mat(list(map(list, rows))).lll().tolist()] if rows else []


def reducing_transform(rows: Sequence[Sequence[int]]) -> list[Vector]:
    """Return the unimodular matrix that takes some independent rows to an LLL-reduced basis."""
    from flint import fmpz_mat

    return [tuple(map(int, row)) for row in fmpz_mat(list(map(list, rows))).lll(transform=True)[1].tolist()]


class ResidueLattice:
    """The integer vectors `v` whose *value* `v·coins` is a multiple of a modulus.

    Modulo that number, the values of all vectors are the multiples of `step`, and there are `determinant`
    of those. The `basis` is reduced with each coordinate weighted by its coin, so that all terms of a basis
    vector's value are small.
    """

    def __init__(self, modulus: int, coins: Sequence[int]) -> None:
        from flint import fmpz_mat

        self.step = gcd(modulus, *coins)
        self.determinant = modulus // self.step
        solutions = integer_solutions([[*coins, modulus]], [self.step], len(coins) + 1)
        assert solutions is not None  # by Bézout's identity
        self._unit = solutions[0][:-1]  # its value is congruent to `step`
        scales = [1 << coin.bit_length() - min(coins).bit_length() for coin in coins]
        scaled = reduced_basis([list(map(mul, row[:-1], scales)) for row in solutions[1]])
        self.basis = [tuple(x // scale for x, scale in zip(row, scales, strict=True)) for row in scaled]
        self._columns = list(zip(*self.basis, strict=True))
        inverse = fmpz_mat(list(map(list, self._columns))).inv() * self.determinant
        adjugate = [tuple(map(int, row)) for row in inverse.numer_denom()[0].tolist()]
        centre = [sum(map(abs, column)) // 2 + 1 for column in self._columns]
        self._rounding = [
            (dot(row, centre) + self.determinant // 2, dot(row, self._unit)) for row in adjugate
        ]

    def point(self, number: int) -> Vector:
        """Return a short vector of positive entries whose value is congruent to a multiple of `step`.

        It is the vector of that class that Babai's rounding finds near a centre, which lies so far inside
        the positive orthant that no rounding error leads out of it.
        """
        times = number // self.step % self.determinant
        nearest = [(centre - times * unit) // self.determinant for centre, unit in self._rounding]
        return tuple(
            times * unit + dot(nearest, column)
            for unit, column in zip(self._unit, self._columns, strict=True)
        )
