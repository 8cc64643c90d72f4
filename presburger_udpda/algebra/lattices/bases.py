"""Reduced bases of lattices (Lenstra, Lenstra and Lovász, 1982), and rounding to them (Babai, 1986)."""

from collections.abc import Sequence
from math import gcd
from operator import mul
from typing import TypeAlias

from gmpy2 import gcdext

Vector: TypeAlias = tuple[int, ...]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    total: int = sum(map(mul, left, right))
    return total


def reducing_transform(rows: Sequence[Sequence[int]]) -> list[Vector]:
    """The unimodular matrix that takes independent rows to an LLL-reduced basis."""
    from flint import fmpz_mat

    return [tuple(map(int, row)) for row in fmpz_mat(list(map(list, rows))).lll(transform=True)[1].tolist()]


class ResidueLattice:
    """The vectors `v` with `v·coins ≡ 0` modulo a number. Coordinate `i` is measured in units of coin `i`."""

    def __init__(self, modulus: int, coins: Sequence[int]) -> None:
        from flint import fmpz_mat

        self.step = gcd(modulus, *coins)
        self.determinant = modulus // self.step
        triangular, self._unit = _triangular_basis(modulus, coins)
        scales = [1 << coin.bit_length() - min(coins).bit_length() for coin in coins]
        scaled = fmpz_mat([list(map(mul, row, scales)) for row in triangular]).lll().tolist()
        self.basis = [tuple(int(x) // scale for x, scale in zip(row, scales, strict=True)) for row in scaled]
        self._columns = list(zip(*self.basis, strict=True))
        inverse = fmpz_mat(list(map(list, self._columns))).inv() * self.determinant
        adjugate = [tuple(map(int, row)) for row in inverse.numer_denom()[0].tolist()]
        centre = [sum(map(abs, column)) // 2 + 1 for column in self._columns]
        self._rounding = [
            (dot(row, centre) + self.determinant // 2, dot(row, self._unit)) for row in adjugate
        ]

    def point(self, number: int) -> Vector:
        """A short vector of positive entries whose value is congruent to a multiple of `step`."""
        times = number // self.step % self.determinant
        nearest = [(centre - times * unit) // self.determinant for centre, unit in self._rounding]
        return tuple(
            times * unit + dot(nearest, column)
            for unit, column in zip(self._unit, self._columns, strict=True)
        )


def _triangular_basis(modulus: int, coins: Sequence[int]) -> tuple[list[list[int]], list[int]]:
    """A basis, and a vector whose value is congruent to the gcd, by Euclid's algorithm coin by coin."""
    rows: list[list[int]] = []
    unit: list[int] = []
    divisor = modulus
    for coin in coins:
        common, old, new = map(int, gcdext(divisor, coin))
        row = [-coin // common * x % modulus for x in unit]
        rows.append([*row, divisor // common] + [0] * (len(coins) - len(row) - 1))
        unit, divisor = [*(old * x % modulus for x in unit), new % modulus], common
    return rows, unit
