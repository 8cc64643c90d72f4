"""Complements and affine images of pieces. They are computed at once if that is cheap, and else are lazy."""

from collections.abc import Iterator

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.runs import Run
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import ceil_div
from .. import budget
from .piece import Piece, listed_runs
from .residue_sets import ResidueSet, residue_runs


def depth_above(*inner: Piece) -> int:
    """Return the depth of a lazy piece over these, or raise `TooLarge` if that is too deep."""
    depth = 1 + max(piece.depth for piece in inner)
    if depth > budget.MAX_DEPTH:
        raise TooLarge(f"over {budget.MAX_DEPTH} operations are nested on a very large set; {TRY_A_PART}")
    return depth


class Complement(Piece):
    """The integers that are not in a piece."""

    def __init__(self, inner: Piece) -> None:
        self.inner = inner
        self.period = inner.period
        self.cost = inner.cost + 1
        self.depth = depth_above(inner)

    def key(self) -> object:
        return self.inner

    def contains(self, n: int) -> bool:
        return not self.inner.contains(n)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return self.inner.first(lo, hi, not inside)

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return self.inner.last(lo, hi, not inside)

    def occurs(self, inside: bool = True) -> bool:
        return self.inner.occurs(not inside)

    def run_bound(self, lo: int, hi: int) -> int:
        return self.inner.run_bound(lo, hi) + 1

    def window(self, lo: int, hi: int) -> mpz:
        return self.inner.window(lo, hi) ^ bitsets.ones(hi - lo)

    def count(self, lo: int, hi: int) -> int:
        return hi - lo - self.inner.count(lo, hi)


class Affine(Piece):
    """The set of `offset + stride·n` for the members `n` of a piece. The stride is positive."""

    def __init__(self, inner: Piece, offset: int, stride: int) -> None:
        self.inner = inner
        self.offset = offset
        self.stride = stride
        self.period = inner.period * stride
        self.cost = inner.cost + 1
        self.depth = depth_above(inner)

    def key(self) -> object:
        return self.inner, self.offset, self.stride

    def inward(self, lo: int, hi: int) -> Run:
        """Return the range of the inner numbers whose images lie in a range."""
        return ceil_div(lo - self.offset, self.stride), ceil_div(hi - self.offset, self.stride)

    def outward(self, n: int | None) -> int | None:
        """Return the image of an inner number, or None for None."""
        return None if n is None else self.offset + self.stride * n

    def contains(self, n: int) -> bool:
        quotient, rest = divmod(n - self.offset, self.stride)
        return not rest and self.inner.contains(quotient)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if inside or self.stride == 1:
            return self.outward(self.inner.first(*self.inward(lo, hi), inside))
        return next((n for n in range(lo, min(hi, lo + 2)) if not self.contains(n)), None)

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if inside or self.stride == 1:
            return self.outward(self.inner.last(*self.inward(lo, hi), inside))
        return next((n for n in (hi - 1, hi - 2) if n >= lo and not self.contains(n)), None)

    def run_bound(self, lo: int, hi: int) -> int:
        a, b = self.inward(lo, hi)
        return self.inner.run_bound(a, b) if self.stride == 1 else b - a

    def window(self, lo: int, hi: int) -> mpz:
        bitsets.require(hi - lo)
        a, b = self.inward(lo, hi)
        bits = self.inner.window(a, b) if a < b else mpz(0)
        if b - a > 1 and self.stride > 1:
            bits = bitsets.respaced(bits, 1, self.stride)
        return bits << self.offset + self.stride * a - lo if bits else bits

    def count(self, lo: int, hi: int) -> int:
        return self.inner.count(*self.inward(lo, hi))


class Reflection(Piece):
    """The set of `-n` for the members `n` of a piece."""

    def __init__(self, inner: Piece) -> None:
        self.inner = inner
        self.period = inner.period
        self.cost = inner.cost + 1
        self.depth = depth_above(inner)

    def contains(self, n: int) -> bool:
        return self.inner.contains(-n)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        found = self.inner.last(1 - hi, 1 - lo, inside)
        return None if found is None else -found

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        found = self.inner.first(1 - hi, 1 - lo, inside)
        return None if found is None else -found

    def window(self, lo: int, hi: int) -> mpz:
        return bitsets.reverse(self.inner.window(1 - hi, 1 - lo), hi - lo)


def invert(piece: Piece) -> Piece:
    """Return the complement of a piece."""
    if isinstance(piece, ResidueSet):
        return piece.inverted()
    return piece.inner if isinstance(piece, Complement) else Complement(piece)


def reflect(piece: Piece) -> Piece:
    """Return the set of `-n` for the members `n`."""
    return piece.reflected() if isinstance(piece, ResidueSet) else Reflection(piece)


def transform(piece: Piece, offset: int, stride: int = 1) -> Piece:
    """Return the set of `offset + stride·n` for the members `n`. The stride must be positive."""
    if isinstance(piece, Affine):
        return transform(piece.inner, offset + stride * piece.offset, stride * piece.stride)
    if stride == 1:
        if not offset:
            return piece
        if isinstance(piece, Complement):
            return Complement(transform(piece.inner, offset))
        if isinstance(piece, ResidueSet):
            return piece.shifted(offset)
    elif isinstance(piece, ResidueSet) and piece.count(0, piece.period) <= budget.EAGER_RESIDUES:
        images = (offset + stride * n for n in members(piece, 0, piece.period))
        return residue_runs(piece.period * stride, ((n, n + 1) for n in images))
    return Affine(piece, offset, stride)


def members(piece: Piece, lo: int, hi: int) -> Iterator[int]:
    """Yield the members in a range, ascending."""
    return (n for start, stop in listed_runs(piece.runs(lo, hi)) for n in range(start, stop))
