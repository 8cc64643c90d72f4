"""An Apéry table as a piece. NumPy answers each question in one pass over the residues."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.bitsets import Array
from ....algebra.semigroups.apery_tables import apery_table
from ....base.numbers import ceil_div
from .. import budget
from .piece import Piece
from .residue_sets import residue_bits


class AperyTable(Piece):
    """The sums of a seed and any generators. `n` is a member if `minima[n % modulus] ≤ n`.

    It may be asked only about `0 ≤ n < conductor`. From there on the set is `tail`. That keeps every number
    in a computation so small that it cannot overflow the array's type.
    """

    def __init__(self, seeds: Iterable[Sequence[int] | Array], reach: int, generators: Sequence[int]) -> None:
        minima, absent = apery_table(seeds, reach, generators)
        self.minima = minima
        self.modulus = len(minima)
        self.cost = 100 + self.modulus // 1000
        present = minima < absent
        self.conductor = max(0, int(minima.max(where=present, initial=0)) - self.modulus + 1)
        self.tail = residue_bits(0, self.modulus, bitsets.from_flags(present))

    @cached_property
    def rows(self) -> Array:
        """For each residue, the quotient of its least member by the modulus."""
        return np.asarray(self.minima // self.modulus)

    def contains(self, n: int) -> bool:
        return bool(self.minima[n % self.modulus] <= n)

    def holds(self, numbers: Array) -> Array:
        """Return, for each of an array of numbers, whether it is a member."""
        flags: Array = self.minima[(numbers % self.modulus).astype(np.intp, copy=False)] <= numbers
        return flags

    def absorbs(self, step: int) -> bool:
        """Return True only if adding `step` to a member always gives a member."""
        present = self.minima[self.minima < self.conductor + self.modulus]
        return step <= self.conductor + self.modulus and bool(self.holds(present + step).all())

    def from_each_class(self, lo: int) -> Array:
        """Return, for each residue, the least number of its class from `lo` on."""
        numbers: Array = np.roll(np.arange(self.modulus, dtype=self.minima.dtype) + lo, lo % self.modulus)
        return numbers

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        near = min(hi, lo + budget.FIRST_WINDOW)
        if lo >= hi:
            return None
        if found := (self.window(lo, near) ^ (0 if inside else bitsets.ones(near - lo))):
            return lo + (found.bit_scan1() or 0)
        if near == hi:
            return None
        starts = self.from_each_class(lo)
        if inside:
            least = int(np.maximum(starts, self.minima).min())
        else:
            least = int(starts.min(where=starts < self.minima, initial=hi))
        return least if least < hi else None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        ends = self.from_each_class(hi - self.modulus)
        if inside:
            greatest = int(ends.max(where=ends >= self.minima, initial=lo - 1))
        else:
            greatest = int(np.minimum(ends, self.minima - self.modulus).max())
        return greatest if greatest >= lo else None

    def count(self, lo: int, hi: int) -> int:
        counts = np.maximum(self.from_each_class(hi) - np.maximum(self.from_each_class(lo), self.minima), 0)
        return int((counts // self.modulus).sum())

    def window(self, lo: int, hi: int) -> mpz:
        bitsets.require(hi - lo)
        if hi - lo < self.modulus:
            return bitsets.from_flags(self.holds(np.arange(hi - lo, dtype=self.minima.dtype) + lo))
        row, skipped = divmod(lo, self.modulus)
        rows = np.arange(ceil_div(hi, self.modulus) - row, dtype=self.minima.dtype) + row
        return bitsets.from_flags((self.rows <= rows[:, None]).ravel()[skipped : skipped + hi - lo])
