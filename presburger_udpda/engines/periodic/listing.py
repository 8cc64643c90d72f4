"""Lists the members of a whole set in ascending order, at a few microseconds each."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from itertools import dropwhile, groupby, islice

from ...algebra import bitsets
from ...base.turns import checkpoint
from ...terms.sets import SetExpr
from . import budget
from .arithmetic.addition import add_all
from .arithmetic.semilinear import Semilinear
from .piecewise import Piecewise
from .representations.images import Affine, Complement, invert
from .representations.piece import Piece
from .representations.residue_sets import Constant, ResidueRuns
from .representations.subset_sums import SubsetSums
from .search.intersections import Intersection
from .whole_sets import WholeSets


class Listing:
    """Returns members in batches. A batch that starts where the last one ended continues the same stream."""

    def __init__(self, whole: WholeSets) -> None:
        self._whole = whole
        self._paused: dict[tuple[SetExpr, int], Iterator[int]] = {}

    def members(self, expr: SetExpr, start: int, most: int) -> list[int]:
        """Return the first `most` members from `start` on, or fewer if there are no more."""
        stream = self._paused.pop((expr, start), None) or self._stream(expr, start)
        if found := list(islice(stream, most)):
            self._paused = dict(list(self._paused.items())[-budget.PAUSED_LISTINGS :])
            self._paused[expr, found[-1] + 1] = stream
        return found

    def _stream(self, expr: SetExpr, start: int) -> Iterator[int]:
        """Return an iterator over the members from `start` on.

        The sums of large generators begin sparsely, so it is quicker to enumerate them than to search for
        each.
        """
        value = self._whole.semilinear(expr)
        if not _is_sparse(value):
            return piecewise_members(value.piecewise, start)
        streams = [_with_sums(piecewise_members(add_all(summands)), g) for summands, g in value.own_parts]
        merged = _united([*streams, *map(piecewise_members, value.own_sets)])
        return dropwhile(lambda n: n < start, merged)


def _united(streams: Iterable[Iterator[int]]) -> Iterator[int]:
    """Yield the union of some ascending streams."""
    return (n for n, _ in groupby(merge(*streams)))


def _is_sparse(value: Semilinear) -> bool:
    return any(len(g) > 1 and g[0] > budget.MERGED_GENERATOR for _, g in value.own_parts)


def _with_sums(base: Iterator[int], generators: Sequence[int]) -> Iterator[int]:
    """Yield, ascending, each sum of a member of the base and any generators.

    As in Dijkstra's program for Hamming's numbers, each generator has a queue of the results so far plus
    itself.
    """
    queues: list[deque[int]] = [deque() for _ in generators]
    seed = next(base, None)
    while heads := [queue[0] for queue in queues if queue] + ([] if seed is None else [seed]):
        yield (n := min(heads))
        seed = next(base, None) if n == seed else seed
        for queue, generator in zip(queues, generators, strict=True):
            queue.append(n + generator)
            if queue[0] == n:
                queue.popleft()


def piecewise_members(whole: Piecewise, start: int = 0) -> Iterator[int]:
    """Yield the members from `start` on, ascending."""
    for lo, hi, piece in whole.segments(start, whole.threshold):
        yield from _of_piece(piece, lo, hi)
    start, span = max(start, whole.threshold), whole.tail.period * budget.LAST_WINDOW
    while not whole.finite:
        yield from _of_piece(whole.tail, start, start + span)
        start += span


def _of_piece(piece: Piece, lo: int, hi: int) -> Iterator[int]:
    if isinstance(piece, Affine):
        yield from (piece.offset + piece.stride * n for n in _of_piece(piece.inner, *piece.inward(lo, hi)))
    elif isinstance(piece, Constant | ResidueRuns | SubsetSums):
        yield from (n for run in piece.runs(lo, hi) for n in range(*run))
    elif parts := _sparse_alternatives(piece):
        yield from _united(_of_piece(part, lo, hi) for part in parts)
    else:
        yield from _by_windows(piece, lo, hi)


def _sparse_alternatives(piece: Piece) -> list[Piece]:
    """Return the sets of which a piece is the lazy union, if all are `ResidueRuns` with long periods."""
    if isinstance(piece, Complement) and isinstance(piece.inner, Intersection):
        parts = list(map(invert, piece.inner.parts))
        if all(isinstance(part, ResidueRuns) and part.period > budget.MERGED_PERIOD for part in parts):
            return parts
    return []


def _by_windows(piece: Piece, lo: int, hi: int) -> Iterator[int]:
    """Yield the members in a range, from windows that each start at the next member.

    The windows grow while the members are close together, and else shrink.
    """
    size = budget.FIRST_LISTING_WINDOW
    while (first := piece.first(lo, hi)) is not None:
        checkpoint()
        close = first - lo < budget.SPARSE_GAP
        size = min(4 * size, budget.LAST_LISTING_WINDOW) if close else max(1, size // 4)
        lo = min(hi, first + size)
        yield from (first + n for n in bitsets.members(piece.window(first, lo))) if size > 1 else (first,)
