"""Periodic pieces whose residues are written out: all or none, as runs, or as bits."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from math import gcd

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.runs import Run, coalesce
from .. import budget
from .piece import Piece


class ResidueSet(Piece):
    """A union of residue classes modulo `period`, written out so that every question about it is cheap."""

    def inverted(self) -> "ResidueSet":
        """Return the complement."""
        raise NotImplementedError

    def shifted(self, by: int) -> "ResidueSet":
        """Return the set of `n + by` for the members `n`."""
        raise NotImplementedError

    def reflected(self) -> "ResidueSet":
        """Return the set of `-n` for the members `n`."""
        raise NotImplementedError


class Constant(ResidueSet):
    """All integers or none. `FULL` and `EMPTY` are its only instances."""

    period = 1

    def __init__(self, full: bool) -> None:
        self.full = full

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return lo if lo < hi and inside == self.full else None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return hi - 1 if lo < hi and inside == self.full else None

    def run_bound(self, lo: int, hi: int) -> int:
        return int(self.full)

    def window(self, lo: int, hi: int) -> mpz:
        return bitsets.ones(hi - lo) if self.full else mpz(0)

    def count(self, lo: int, hi: int) -> int:
        return (hi - lo) * self.full

    def inverted(self) -> ResidueSet:
        return EMPTY if self.full else FULL

    def shifted(self, by: int) -> ResidueSet:
        return self

    def reflected(self) -> ResidueSet:
        return self


EMPTY = Constant(False)
FULL = Constant(True)


class ResidueRuns(ResidueSet):
    """A few runs, repeated with a period of any size. Build one with `residue_runs`."""

    def __init__(self, period: int, edges: tuple[int, ...]) -> None:
        self.period = period
        self.edges = edges  # where runs start and stop, in turn, strictly ascending in [0, period]

    def key(self) -> object:
        return self.period, self.edges

    def runs_in_period(self) -> Iterator[Run]:
        return zip(self.edges[::2], self.edges[1::2], strict=True)

    def contains(self, n: int) -> bool:
        return bisect_right(self.edges, n % self.period) % 2 == 1

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        while lo < hi:
            phase = lo % self.period
            index = bisect_right(self.edges, phase)
            if index % 2 == inside:
                return lo
            lo += (self.edges[index] if index < len(self.edges) else self.period) - phase
        return None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        while lo < hi:
            phase = (hi - 1) % self.period
            index = bisect_right(self.edges, phase)
            if index % 2 == inside:
                return hi - 1
            hi -= phase + 1 - (self.edges[index - 1] if index else 0)
        return None

    @cached_property
    def _members_before_edge(self) -> list[int]:
        return list(accumulate((stop - start for start, stop in self.runs_in_period()), initial=0))

    def _rank(self, n: int) -> int:
        """Return the number of members from 0 to below `n`, or minus the number from `n` to below 0."""
        whole, phase = divmod(n, self.period)
        index = bisect_right(self.edges, phase)
        begun = phase - self.edges[index - 1] if index % 2 else 0
        return whole * self._members_before_edge[-1] + self._members_before_edge[index // 2] + begun

    def count(self, lo: int, hi: int) -> int:
        return self._rank(hi) - self._rank(lo)

    def run_bound(self, lo: int, hi: int) -> int:
        (a, i), (b, j) = divmod(lo, self.period), divmod(hi, self.period)
        return (
            (b - a) * len(self.edges) + bisect_right(self.edges, j) - bisect_right(self.edges, i)
        ) // 2 + 1

    def window(self, lo: int, hi: int) -> mpz:
        bitsets.require(hi - lo)
        once = bitsets.from_runs(self.runs(lo, min(hi, lo + self.period)), lo)
        return bitsets.add_multiples(once, self.period, hi - lo)

    def inverted(self) -> ResidueSet:
        return ResidueRuns(self.period, tuple(sorted({0, self.period}.symmetric_difference(self.edges))))

    def shifted(self, by: int) -> ResidueSet:
        return residue_runs(self.period, ((start + by, stop + by) for start, stop in self.runs_in_period()))

    def reflected(self) -> ResidueSet:
        return residue_runs(self.period, ((1 - stop, 1 - start) for start, stop in self.runs_in_period()))


def residue_runs(period: int, runs: Iterable[Run]) -> ResidueSet:
    """Return the set of the numbers that are congruent to one in the runs, with its least period."""
    folded = []
    for start, stop in runs:
        if stop - start >= period:
            return FULL
        start, stop = start % period, start % period + stop - start
        folded += [(start, stop)] if stop <= period else [(start, period), (0, stop - period)]
    edges = tuple(edge for run in coalesce(sorted(folded)) for edge in run)
    if not edges or edges == (0, period):
        return FULL if edges else EMPTY
    turns = edges[1:-1] if edges[0] == 0 and edges[-1] == period else edges
    for copies in prime_factors(gcd(period, len(turns) // 2)):
        shorter = period // copies
        if all(b - a == shorter for a, b in zip(turns, turns[len(turns) // copies :], strict=False)):
            return residue_runs(shorter, ResidueRuns(period, edges).runs(0, shorter))
    return ResidueRuns(period, edges)


class ResidueBits(ResidueSet):
    """One bit for each number from `origin` on, repeated with the period.

    On a segment that is one period long, it is a plain bitset.
    """

    def __init__(self, origin: int, period: int, bits: mpz) -> None:
        self.origin = origin % period
        self.period = period
        self.bits = bits

    def key(self) -> object:
        return self.origin, self.period, self.bits

    def contains(self, n: int) -> bool:
        return bool(self.bits.bit_test((n - self.origin) % self.period))

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        scan = self.bits.bit_scan1 if inside else self.bits.bit_scan0
        phase = (lo - self.origin) % self.period
        for start, base in ((phase, lo - phase), (0, lo - phase + self.period)):
            if (found := scan(start)) is not None and found < self.period:
                return base + found if base + found < hi else None
        return None

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        lo = max(lo, hi - self.period)
        bits = (self if inside else self.inverted()).window(lo, hi) if lo < hi else mpz(0)
        return lo + bits.bit_length() - 1 if bits else None

    def count(self, lo: int, hi: int) -> int:
        return self._members_per_period if hi - lo == self.period else super().count(lo, hi)

    @cached_property
    def _members_per_period(self) -> int:
        return int(self.bits.bit_count())

    @cached_property
    def _runs_per_period(self) -> int:
        return bitsets.run_count(self.bits)

    def run_bound(self, lo: int, hi: int) -> int:
        periods = (hi - 1 - self.origin) // self.period - (lo - self.origin) // self.period + 1
        return min(periods * self._runs_per_period, (hi - lo + 1) // 2)

    def window(self, lo: int, hi: int) -> mpz:
        phase, size = (lo - self.origin) % self.period, hi - lo
        if self.period > budget.SLICED_PERIOD + 8 * size and phase + size <= self.period:
            data = self._bytes[phase // 8 : (phase + size) // 8 + 1]
            return bitsets.low(mpz.from_bytes(data, "little") >> phase % 8, size)
        return bitsets.tile(self.bits, self.period, phase, size)

    @cached_property
    def _bytes(self) -> bytes:
        """The bits as bytes. A slice of these costs only its own length, but a shift moves all the bits."""
        return bytes(self.bits.to_bytes(self.period // 8 + 1, "little"))

    def inverted(self) -> ResidueSet:
        return self._inverse

    @cached_property
    def _inverse(self) -> ResidueSet:
        """The complement. It is kept, because many segments may share one long piece."""
        return ResidueBits(self.origin, self.period, self.bits ^ bitsets.ones(self.period))

    def shifted(self, by: int) -> ResidueSet:
        return ResidueBits(self.origin + by, self.period, self.bits)

    def reflected(self) -> ResidueSet:
        return ResidueBits(1 - self.origin, self.period, bitsets.reverse(self.bits, self.period))


def residue_bits(origin: int, period: int, bits: mpz) -> ResidueSet:
    """Return the set that repeats some bits from `origin` on, with its least period, and as runs if few."""
    if bitsets.run_count(bits) <= budget.FEW_RUNS or bits.bit_count() in (0, period):
        return residue_runs(period, ((origin + start, origin + stop) for start, stop in bitsets.runs(bits)))
    for copies in prime_factors(gcd(period, bits.bit_count())):
        shorter = period // copies
        if bits >> shorter == bitsets.low(bits, period - shorter):
            return residue_bits(origin, shorter, bitsets.low(bits, shorter))
    return ResidueBits(origin, period, bits)


def prime_factors(n: int) -> Iterator[int]:
    """Yield the distinct prime factors by trial division. That will do, as `n` counts things in memory."""
    candidate = 2
    while candidate * candidate <= n:
        if n % candidate == 0:
            yield candidate
            while n % candidate == 0:
                n //= candidate
        candidate += 1
    if n > 1:
        yield n
