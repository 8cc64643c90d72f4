"""Intersections of pieces, and their quotients by a number: computed at once if cheap, and else lazy."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, lcm, prod
from operator import and_

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.runs import Run
from ....base.errors import TRY_A_PART, TooLarge, Unsuited
from ....base.methods import credit
from ....base.numbers import ceil_div
from .. import budget
from ..representations.images import Affine, Complement, depth_above, invert, members, transform
from ..representations.piece import Piece
from ..representations.residue_sets import EMPTY, FULL, ResidueBits, ResidueRuns, ResidueSet, residue_runs
from . import chinese_remainders, common_member
from .linear_sets import by_generators, by_knapsacks, includes


class Intersection(Piece):
    """An intersection that is too large to write out."""

    def __init__(self, parts: Sequence[Piece]) -> None:
        self.parts = parts
        self.period = lcm(*(part.period for part in parts))
        self.cost = 50 * sum(part.cost for part in parts)
        self.depth = depth_above(*parts)

    def key(self) -> object:
        return frozenset(self.parts)

    def contains(self, n: int) -> bool:
        return all(part.contains(n) for part in self.parts)

    def window(self, lo: int, hi: int) -> mpz:
        return reduce(and_, (part.window(lo, hi) for part in self.parts))

    def run_bound(self, lo: int, hi: int) -> int:
        return sum(part.run_bound(lo, hi) for part in self.parts)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if self.period:
            hi = min(hi, lo + self.period)
        if inside:
            return _first_common(self.parts, lo, hi)
        return _earliest((invert(part) for part in self.parts), lo, hi)

    def occurs(self, inside: bool = True) -> bool:
        if not inside:
            return any(part.occurs(False) for part in self.parts)
        with suppress(TooLarge, Unsuited):
            if residue_sets := common_member.all_residue_sets(self.parts):
                found = chinese_remainders.compatible(residue_sets)
                credit("Chinese remainders")
                return found
            return any(case.occurs() for case in _cases(self.parts, None))
        return super().occurs()

    def count(self, lo: int, hi: int) -> int:
        if hi - lo == self.period == prod(part.period for part in self.parts):
            return prod(part.count(0, part.period) for part in self.parts)
        return super().count(lo, hi)


def intersect_pieces(a: Piece, b: Piece, segment: Run | None) -> Piece:
    """Return a piece that is the intersection within the segment, or everywhere if that is None."""
    if a is EMPTY or b is FULL:
        return a
    if b is EMPTY or a is FULL:
        return b
    parts = list(a.parts) if isinstance(a, Intersection) else [a]
    for new in b.parts if isinstance(b, Intersection) else [b]:
        for index, old in enumerate(parts):
            if (both := _written_out(old, new, segment)) is not None:
                parts[index] = both
                break
        else:
            parts.append(new)
    parts = [part for part in parts if part is not FULL] or [FULL]
    return EMPTY if EMPTY in parts else Intersection(parts) if len(parts) > 1 else parts[0]


def unite_pieces(a: Piece, b: Piece, segment: Run | None) -> Piece:
    """Return a piece that is the union within the segment, or everywhere if that is None."""
    return invert(intersect_pieces(invert(a), invert(b), segment))


def _written_out(a: Piece, b: Piece, segment: Run | None) -> Piece | None:
    """Return the intersection as a single piece if that is cheap, and else None.

    Two residue sets give a residue set. A set has nothing in the complement of a superset. And if one piece
    is scaled, the result lies on the same progression, so the scale can be divided out first.
    """
    if a == b:
        return a
    if isinstance(a, ResidueSet) and isinstance(b, ResidueSet):
        listed = sum(len(t.edges) for t in (a, b) if isinstance(t, ResidueRuns))
        stored = sum(t.period for t in (a, b) if isinstance(t, ResidueBits))
        return chinese_remainders.intersect(
            a, b, budget.EAGER_RUNS + listed, budget.EAGER_BITS + 2 * stored, segment
        )
    for x, y in ((a, b), (b, a)):
        if isinstance(y, Complement) and _within(x, y.inner):
            return EMPTY
        scaled = y.inner if isinstance(y, Complement) else y
        if isinstance(scaled, Affine) and scaled.stride > 1 and (y is scaled or _on_grid(x, scaled)):
            p, q = (quotient(transform(t, -scaled.offset), scaled.stride) for t in (x, y))
            if isinstance(p, Quotient):
                continue
            return transform(
                intersect_pieces(p, q, segment and scaled.inward(*segment)), scaled.offset, scaled.stride
            )
    return None


def _on_grid(piece: Piece, scaled: Affine) -> bool:
    """Return True only if all members of a piece lie on the progression of a scaled piece."""
    if isinstance(piece, Affine):
        return piece.stride == scaled.stride and (piece.offset - scaled.offset) % scaled.stride == 0
    return (
        isinstance(piece, ResidueRuns)
        and piece.period % scaled.stride == 0
        and all(
            stop == start + 1 and (start - scaled.offset) % scaled.stride == 0
            for start, stop in piece.runs_in_period()
        )
    )


def _within(small: Piece, large: Piece) -> bool:
    return small == large or includes(large, small)


def _earliest(pieces: Iterable[Piece], lo: int, hi: int) -> int | None:
    """Return the least number in a range that is in any of the pieces, or None."""
    best = None
    for piece in pieces:
        if (found := piece.first(lo, hi)) is not None:
            best = hi = found
    return best


def _cases(parts: Sequence[Piece], segment: Run | None) -> Iterator[Piece]:
    """Yield pieces whose union is the intersection of the parts, each with one level of nesting less.

    A shift distributes over a nested intersection, which gives one case. The complement of an intersection is
    the union of the complements of its parts, which gives a case for each.
    """
    nested = [
        (part, core, shift, inside) for part in parts for core, shift, inside in [common_member.unwrap(part)]
    ]
    nested = [entry for entry in nested if isinstance(entry[1], Intersection)]
    if (
        not nested
        or prod(len(c.parts) for _, c, _, _ in nested if isinstance(c, Intersection)) > budget.MAX_CASES
    ):
        raise Unsuited("no intersection is nested, or there are too many cases")
    chosen, core, shift, inside = nested[0]
    assert isinstance(core, Intersection)
    others = [part for part in parts if part is not chosen]
    moved = [transform(part, shift) for part in core.parts]
    for case in [moved] if inside else [[invert(part)] for part in moved]:
        yield reduce(lambda a, b: intersect_pieces(a, b, segment), [*others, *case])


def _first_common(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Return the least common member in a range, or None. The special searches go before the general."""
    for name, search in _SEARCHES:
        with suppress(TooLarge, Unsuited):
            found = search(parts, lo, hi)
            credit(name)
            return found
    raise TooLarge(
        f"{len(parts)} sets are too large to intersect, and no search found a common member; {TRY_A_PART}"
    )


def _by_cases(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    return _earliest(_cases(parts, (lo, hi)), lo, hi)


_SEARCHES: list[tuple[str, Callable[[Sequence[Piece], int, int], int | None]]] = [
    ("leapfrog", common_member.probe),
    ("cases of a nested intersection", _by_cases),
    ("walk along generators", by_generators),
    ("Chinese remainders", common_member.by_remainders),
    ("meeting in the middle", common_member.by_halves),
    ("few members", common_member.by_few_members),
    ("common factorisations", by_knapsacks),
    ("residue classes", common_member.by_tables),
    ("scan", common_member.scan),
    ("leapfrog", common_member.leapfrog),
]
"""Each with its name for `--explain`."""


class Quotient(Piece):
    """The numbers `n` for which `factor·n` is a member of a piece."""

    def __init__(self, inner: Piece, factor: int) -> None:
        self.inner = inner
        self.factor = factor
        self.period = inner.period // gcd(inner.period, factor)
        self.cost = inner.cost * 50
        self.depth = depth_above(inner)

    def contains(self, n: int) -> bool:
        return self.inner.contains(n * self.factor)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if lo >= hi:
            return None
        segment = lo * self.factor, (hi - 1) * self.factor + 1
        wanted = self.inner if inside else invert(self.inner)
        found = intersect_pieces(residue_runs(self.factor, [(0, 1)]), wanted, segment).first(*segment)
        return None if found is None else found // self.factor

    def window(self, lo: int, hi: int) -> mpz:
        size = (hi - lo - 1) * self.factor + 1
        if lo < hi and self.factor <= budget.SMALL_DIVISOR:
            bits = self.inner.window(lo * self.factor, lo * self.factor + size)
            return bitsets.respaced(bits, self.factor, 1)
        if hi - lo <= budget.TESTED_WINDOW:
            return self.window_by_members(lo, hi)
        return super().window(lo, hi)


def quotient(piece: Piece, factor: int) -> Piece:
    """Return the set of the numbers `n` for which `factor·n` is a member. The factor must be positive.

    Modulo a period, dividing by a unit is multiplying by its inverse.
    """
    if piece is EMPTY or piece is FULL:
        return piece
    if isinstance(piece, Complement):
        return invert(quotient(piece.inner, factor))
    if isinstance(piece, Affine) and piece.stride == factor and piece.offset % factor == 0:
        return transform(piece.inner, piece.offset // factor)
    if isinstance(piece, ResidueRuns):
        g = gcd(piece.period, factor)
        coarse = residue_runs(
            piece.period // g, ((ceil_div(a, g), ceil_div(b, g)) for a, b in piece.runs_in_period())
        )
        if factor == g:
            return coarse
        if coarse.count(0, coarse.period) <= budget.EAGER_RESIDUES:
            inverse = pow(factor // g, -1, coarse.period)
            return residue_runs(
                coarse.period, ((n * inverse, n * inverse + 1) for n in members(coarse, 0, coarse.period))
            )
    return Quotient(piece, factor)
