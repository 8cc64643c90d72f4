"""An eventually periodic set: the number line cut into segments, each with its own piece."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from gmpy2 import mpz

from ...algebra import bitsets
from ...algebra.runs import Run, coalesce
from ...base.errors import TRY_A_PART, TooLarge
from ...base.numbers import ceil_div
from ...base.turns import checkpoint
from ...base.walk import balanced
from ...terms.sets import SetExpr
from . import budget
from .representations.images import invert, reflect, transform
from .representations.piece import Piece
from .representations.residue_sets import EMPTY, FULL, ResidueBits, ResidueRuns, ResidueSet, residue_bits
from .search.intersections import intersect_pieces, quotient


class Piecewise:
    """A set of natural numbers. Segment `i` has `pieces[i]`, and goes from `starts[i]` to the next start.

    The last segment starts at the `threshold` and has no end. Its piece, the `tail`, is periodic.
    """

    def __init__(self, segments: Iterable[tuple[int, Piece]]) -> None:
        """Take the start and the piece of each segment, in order.

        The numbers before the first segment are not members, and what lies below 0 is dropped.
        """
        self.starts = [0]
        self.pieces: list[Piece] = [EMPTY]
        for start, piece in segments:
            if start > self.starts[-1]:
                self._settle(start)
                self.starts.append(start)
                self.pieces.append(piece)
            else:
                self.pieces[-1] = piece
        self._settle(None)
        if len(self.starts) > 2 * budget.FEW_RUNS + 2:
            self._compact()
        if len(self.starts) > 2 * budget.MAX_RUNS + 1:
            raise TooLarge(
                f"the set has more than {budget.MAX_RUNS} separate stretches of members; {TRY_A_PART}"
            )

    def _settle(self, stop: int | None) -> None:
        """Simplify the last segment now that its end is known, and merge it with an equal neighbour."""
        start, piece = self.starts[-1], self.pieces[-1]
        if not isinstance(piece, ResidueSet):
            size = min(n for n in (piece.period, 0 if stop is None else stop - start) if n)
            if size <= budget.SHORT_SEGMENT:
                piece = residue_bits(start, size, piece.window(start, start + size))
        if isinstance(piece, ResidueRuns | ResidueBits) and stop is not None:
            inside = piece.contains(start)
            if piece.first(start, stop, not inside) is None:
                piece = FULL if inside else EMPTY
        self.pieces[-1] = piece
        if len(self.starts) > 1 and self.pieces[-2] == piece:
            del self.starts[-1], self.pieces[-1]

    def _compact(self) -> None:
        """Replace many short segments by one bitset, if that is smaller."""
        lo, hi = self.starts[1], self.starts[-1]
        if hi - lo <= budget.BITS_PER_RUN * len(self.starts) and all(
            isinstance(t, ResidueSet) for t in self.pieces[1:-1]
        ):
            self.pieces[1:-1] = [ResidueBits(lo, hi - lo, self.window(lo, hi))]
            self.starts[1:-1] = [lo]

    @property
    def threshold(self) -> int:
        return self.starts[-1]

    @property
    def tail(self) -> Piece:
        return self.pieces[-1]

    def segments(self, lo: int, hi: int) -> Iterator[tuple[int, int, Piece]]:
        """Yield `(lo, hi, piece)` for each segment that may have members in a range, clipped to the range."""
        index = bisect_right(self.starts, lo) - 1
        while lo < hi:
            stop = min(hi, self.starts[index + 1]) if index + 1 < len(self.starts) else hi
            if self.pieces[index] is not EMPTY:
                yield lo, stop, self.pieces[index]
            lo, index = stop, index + 1

    # Questions

    def __contains__(self, n: int) -> bool:
        return self.pieces[bisect_right(self.starts, n) - 1].contains(n)

    def next(self, n: int) -> int | None:
        """Return the least member from `n` on, or None."""
        for lo, hi, piece in self.segments(n, max(n, self.threshold) + self.tail.period):
            if (found := piece.first(lo, hi)) is not None:
                return found
        return None

    @cached_property
    def least(self) -> int | None:
        return self.next(0)

    @cached_property
    def finite(self) -> bool:
        return not self.tail.occurs()

    @cached_property
    def greatest(self) -> int | None:
        """The greatest member below the threshold, or None. For a finite set, that is the greatest of all."""
        for lo, hi, piece in reversed(list(self.segments(0, self.threshold))):
            if (found := piece.last(lo, hi)) is not None:
                return found
        return None

    def count(self) -> int:
        """Return the number of members below the threshold. For a finite set, that is all of them."""
        return sum(piece.count(lo, hi) for lo, hi, piece in self.segments(0, self.threshold))

    def runs(self, lo: int, hi: int) -> Iterator[Run]:
        return coalesce(run for a, b, piece in self.segments(lo, hi) for run in piece.runs(a, b))

    def run_bound(self, lo: int, hi: int) -> int:
        return sum(piece.run_bound(a, b) for a, b, piece in self.segments(lo, hi))

    def window(self, lo: int, hi: int) -> mpz:
        """Return the members in a range as a bitset, in which bit 0 stands for `lo`."""
        bitsets.require(hi - lo)
        segments = list(self.segments(lo, hi))
        solid = (lo, bitsets.from_runs(coalesce((a, b) for a, b, t in segments if t is FULL), lo))
        windows = [(a, piece.window(a, b)) for a, b, piece in segments if piece is not FULL]
        return balanced(lambda x, y: (x[0], x[1] | y[1] << y[0] - x[0]), [solid, *windows], solid)[1]

    # Operations

    def __invert__(self) -> "Piecewise":
        return Piecewise(zip(self.starts, map(invert, self.pieces), strict=True))

    def __and__(self, other: "Piecewise") -> "Piecewise":
        """Return the intersection, cut at the starts of both so that a segment has one piece of each."""
        starts = sorted({*self.starts, *other.starts})
        checkpoint(len(starts) * budget.PER_RUN / 1e9)
        segments = []
        i = j = -1
        for lo, hi in zip(starts, [*starts[1:], None], strict=True):
            i += i + 1 < len(self.starts) and self.starts[i + 1] == lo
            j += j + 1 < len(other.starts) and other.starts[j + 1] == lo
            segments.append(
                (lo, intersect_pieces(self.pieces[i], other.pieces[j], None if hi is None else (lo, hi)))
            )
        return Piecewise(segments)

    def __or__(self, other: "Piecewise") -> "Piecewise":
        return ~(~self & ~other)

    def clip(self, lo: int, hi: int) -> "Piecewise":
        """Return the members in a range."""
        return Piecewise(z for a, b, piece in self.segments(lo, hi) for z in ((a, piece), (b, EMPTY)))

    def transform(self, offset: int, stride: int = 1) -> "Piecewise":
        """Return the natural numbers `offset + stride·n` for the members `n`. The stride must be positive."""
        if (offset, stride) == (0, 1):
            return self
        segments = zip(self.starts, self.pieces, strict=True)
        return Piecewise(
            (offset + stride * start, transform(piece, offset, stride)) for start, piece in segments
        )

    def divide(self, factor: int) -> "Piecewise":
        """Return the numbers `n` for which `factor·n` is a member. The factor must be positive."""
        segments = zip(self.starts, self.pieces, strict=True)
        return Piecewise((ceil_div(start, factor), quotient(piece, factor)) for start, piece in segments)

    def reflect(self, top: int) -> "Piecewise":
        """Return the natural numbers `top - n` for the members `n`."""
        segments = reversed(list(self.segments(0, top + 1)))
        return Piecewise(
            segment
            for lo, hi, piece in segments
            for segment in ((top + 1 - hi, transform(reflect(piece), top)), (top + 1 - lo, EMPTY))
        )


class Computed(SetExpr):
    """A leaf whose set is known already."""

    def __init__(self, piecewise: Piecewise) -> None:
        self.piecewise = piecewise


NO_NUMBERS = Piecewise([])
ALL_NUMBERS = Piecewise([(0, FULL)])


def from_runs(ascending: Iterable[Run]) -> Piecewise:
    return Piecewise(
        segment for start, stop in coalesce(ascending) for segment in ((start, FULL), (stop, EMPTY))
    )


def from_points(ascending: Iterable[int]) -> Piecewise:
    return from_runs((n, n + 1) for n in ascending)


def from_bits(origin: int, bits: mpz, threshold: int | None = None, period: int = 1) -> Piecewise:
    """Return the set of a bitset in which bit 0 stands for `origin`.

    With a threshold, the `period` bits from that index on repeat for ever.
    """
    if threshold is None:
        threshold = bits.bit_length()
    else:
        changes = bitsets.low(bits ^ bits >> period, threshold)
        threshold = changes.bit_length()
    tail = residue_bits(origin + threshold, period, bitsets.low(bits >> threshold, period))
    head = bitsets.low(bits, threshold)
    segments: list[tuple[int, Piece]]
    if bitsets.run_count(head) <= budget.FEW_RUNS:
        segments = [z for a, b in bitsets.runs(head) for z in ((origin + a, FULL), (origin + b, EMPTY))]
    else:
        segments = [(origin, ResidueBits(origin, threshold, head))]
        middle = threshold // 2  # long sums of dense sets are solid there, and are best kept as two ends
        start, stop = (bitsets.low(head, middle) ^ bitsets.ones(middle)).bit_length(), head.bit_scan0(middle)
        if start and stop < threshold and stop - start > budget.LONG_SEGMENT:
            ends = (
                ResidueBits(origin, start, bitsets.low(head, start)),
                ResidueBits(origin + stop, threshold - stop, head >> stop),
            )
            segments = [(origin, ends[0]), (origin + start, FULL), (origin + stop, ends[1])]
    return Piecewise([*segments, (origin + threshold, tail)])


def unite(computed: Iterable[Piecewise]) -> Piecewise:
    several = list(computed)
    return several[0] if len(several) == 1 else ~intersect(~whole for whole in several)


def intersect(computed: Iterable[Piecewise]) -> Piecewise:
    return balanced(Piecewise.__and__, computed, ALL_NUMBERS)
