"""Inclusion and least witnesses from generators alone, at a cost that does not grow with their size."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ....model.errors import TooLarge
from ..effort import checkpoint
from ..lattices import budget
from ..representations.images import Affine, Complement, members
from ..representations.linear_sets import LinearSet
from ..representations.patterns import Pattern, RunPattern
from ..representations.piece import Piece


class _Generated(NamedTuple):
    starts: list[int]
    generators: list[int]


def _starts(piece: Piece) -> list[int]:
    """Those of a linear set or its image, and none for any other piece."""
    if isinstance(piece, Affine) and isinstance(piece.inner, LinearSet):
        return [piece.offset + piece.stride * start for start in piece.inner.starts]
    return list(piece.starts) if isinstance(piece, LinearSet) else []


def _generated(piece: Piece) -> _Generated | None:
    core, stride = (piece.inner, piece.stride) if isinstance(piece, Affine) else (piece, 1)
    if not isinstance(core, LinearSet) or core.generators[budget.WALKED_MEMBERS :]:
        return None
    return _Generated(_starts(piece), [stride * generator for generator in core.generators])


def _absorbs(piece: Piece, step: int) -> bool:
    """Whether adding `step` to a member of a linear set always gives a member."""
    return all(piece.contains(start + step) for start in _starts(piece))


def includes(large: Piece, small: Piece) -> bool:
    """Whether two linear sets are so by their generators. For two stars that is the only way."""
    if not _starts(large) or (generated := _generated(small)) is None:
        return False
    try:
        return all(map(large.contains, generated.starts)) and all(
            _absorbs(large, generator) for generator in generated.generators
        )
    except TooLarge:
        return False


def by_generators(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Walk up one linear set from its starts, never adding a generator that cannot lead back into a part.

    Where a number is in a linear set that it must avoid, so is its sum with all that this set absorbs.
    """
    walked = next(filter(None, map(_generated, parts)), None) or _progressions(parts, lo)
    exits: list[tuple[Piece, list[int]]] = []  # a part, and the generators that may lead into it
    for part in parts:
        if isinstance(part, Pattern):
            exits.append((part, [step for step in walked.generators if step % part.period]))
        elif isinstance(part, Complement) and _starts(part.inner):
            exits.append((part, [step for step in walked.generators if not _absorbs(part.inner, step)]))
    exits.sort(key=lambda entry: len(entry[1]))
    queue, seen = list(walked.starts), set(walked.starts)
    for _ in range(budget.WALKED_MEMBERS):
        checkpoint()
        if not queue or (n := heappop(queue)) >= hi:
            return None
        steps = next((steps for part, steps in exits if not part.contains(n)), None)
        if steps is None and n >= lo and all(part.contains(n) for part in parts):
            return n
        for step in walked.generators if steps is None else steps:
            if n + step not in seen:
                seen.add(n + step)
                heappush(queue, n + step)
    raise TooLarge("the sums of the generators are too many to walk through")


def _progressions(parts: Sequence[Piece], lo: int) -> _Generated:
    """A sparse pattern as a linear set, if there is another to compare it with."""
    if any(isinstance(part, Complement) and _starts(part.inner) for part in parts):
        for part in parts:
            if isinstance(part, RunPattern) and part.count(0, part.period) <= budget.FEW_STARTS:
                return _Generated(list(members(part, lo, lo + part.period)), [part.period])
    raise TooLarge("no part has generators")
