"""Inclusion and least common members of linear sets, from their generators alone, whatever their size.

The two searches follow the convention of `common_member`.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import product
from typing import NamedTuple

from ....base.errors import TooLarge, Unsuited
from ....base.turns import checkpoint
from ....base.work import Work
from .. import budget
from ..representations.closed_forms import IntervalStar
from ..representations.images import Affine, Complement, members
from ..representations.linear_sets import LinearSet
from ..representations.piece import Piece
from ..representations.residue_sets import ResidueRuns, ResidueSet


class _Generated(NamedTuple):
    starts: list[int]
    generators: list[int]


def _core(piece: Piece) -> Piece:
    return piece.inner if isinstance(piece, Affine) else piece


def _starts(piece: Piece) -> list[int]:
    """Return the starts of a linear set or of its affine image, and an empty list for any other piece."""
    if isinstance(piece, Affine) and isinstance(piece.inner, LinearSet):
        return [piece.offset + piece.stride * start for start in piece.inner.starts]
    return list(piece.starts) if isinstance(piece, LinearSet) else []


def _generated(piece: Piece) -> _Generated | None:
    """Return the starts and generators of a linear set or its affine image if they are few, and else None."""
    core, stride = (piece.inner, piece.stride) if isinstance(piece, Affine) else (piece, 1)
    if not isinstance(core, LinearSet) or core.generators[budget.WALKED_GENERATORS :]:
        return None
    return _Generated(_starts(piece), [stride * generator for generator in core.generators])


def _absorbs(piece: Piece, step: int) -> bool:
    """Return whether adding `step` to a member of a linear set always gives a member."""
    return all(piece.contains(start + step) for start in _starts(piece))


def includes(large: Piece, small: Piece) -> bool:
    """Return True only if `large` includes `small`, as shown by the generators of two linear sets.

    For two numerical semigroups the test is also necessary.
    """
    if isinstance(large, IntervalStar) and isinstance(small, IntervalStar):
        return large.first(small.a, small.a + small.slack + 1, False) is None
    if not _starts(large) or (generated := _generated(small)) is None:
        return False
    try:
        return all(map(large.contains, generated.starts)) and all(
            _absorbs(large, generator) for generator in generated.generators
        )
    except TooLarge:
        return False


def by_generators(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Walk up one linear set from its starts, adding only generators that can lead to a common member.

    If a number is in a linear set that it must avoid, then so is its sum with anything that this set absorbs.
    """
    if not any(_starts(part.inner if isinstance(part, Complement) else part) for part in parts):
        raise Unsuited("no part is a linear set")
    if (walked := next(_all_generated(parts, lo), None)) is None:
        raise Unsuited("no part has generators")
    exits: list[tuple[Piece, list[int]]] = []  # a part, and the generators that may lead into it
    for part in parts:
        if isinstance(part, ResidueSet):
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
    raise Unsuited("the sums of the generators are too many to walk through")


def by_knapsacks(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Find the common members of two linear sets as points of a lattice, and test them against the rest.

    A residue set with few members counts as a linear set. Where tables would fit, this gets as many steps as
    they would cost.
    """
    generated = list(_all_generated(parts, lo)) if any(map(_starts, parts)) else []
    if len(generated) < 2:
        raise Unsuited("fewer than two parts have generators")
    from ....algebra.semigroups.factorisations import least_common_sum

    (starts, coins), (other_starts, others) = generated[:2]
    tables = [part.table_steps for part in map(_core, parts) if isinstance(part, LinearSet)]
    steps = budget.MAX_QUERY_STEPS if None in tables else sum(filter(None, tables))
    work = Work(steps, "the search for common factorisations has had its share", interruptible=True)
    while True:
        best = hi
        for start, other in product(starts, other_starts):
            found = least_common_sum(coins, other - start, others, lo - start, best - start, work)
            best = best if found is None else start + found
        if best == hi:
            return None
        if all(part.contains(best) for part in parts):
            return best
        lo = best + 1


def _all_generated(parts: Sequence[Piece], lo: int) -> Iterator[_Generated]:
    """Yield the linear sets, and then the sparse residue sets, which are linear sets from `lo` on."""
    yield from filter(None, map(_generated, parts))
    for part in parts:
        if isinstance(part, ResidueRuns) and part.count(0, part.period) <= budget.FEW_STARTS:
            yield _Generated(list(members(part, lo, lo + part.period)), [part.period])
