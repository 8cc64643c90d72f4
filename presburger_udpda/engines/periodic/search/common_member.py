"""Searches for the least common member of some pieces in a range.

Each returns that member, or None if there is none. It raises `Unsuited` if it does not suit the pieces or
gives up, and then the next search is tried.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import reduce
from math import prod
from operator import and_

from ....base.errors import TooLarge, Unsuited
from ....base.numbers import ceil_div
from ....base.turns import checkpoint
from .. import budget
from ..representations.images import Affine, Complement, members
from ..representations.linear_sets import LinearSet
from ..representations.piece import Piece, windows
from ..representations.residue_sets import ResidueRuns, ResidueSet
from ..representations.subset_sums import SubsetSums
from . import chinese_remainders


def all_residue_sets(parts: Sequence[Piece]) -> list[ResidueSet]:
    """Return the pieces if all of them are residue sets, and else an empty list."""
    residue_sets = [part for part in parts if isinstance(part, ResidueSet)]
    return residue_sets if len(residue_sets) == len(parts) else []


def unwrap(piece: Piece) -> tuple[Piece, int, bool]:
    """Return the piece under a complement and a shift, the shift, and whether there is no complement."""
    inside = not isinstance(piece, Complement)
    core = piece.inner if isinstance(piece, Complement) else piece
    if isinstance(core, Affine) and core.stride == 1:
        return core.inner, core.offset, inside
    return core, 0, inside


def leapfrog(parts: Sequence[Piece], lo: int, hi: int, rounds: int | None = None) -> int | None:
    """Let each piece in turn skip to its next member, until none moves. No common member is ever skipped."""
    affordable = budget.MAX_STEPS // sum(part.cost + 1 for part in parts)
    for _ in range(affordable if rounds is None else rounds):
        checkpoint()
        before = lo
        for part in parts:
            if (found := part.first(lo, hi)) is None:
                return None
            lo = found
        if lo == before:
            return lo
    raise Unsuited("the pieces did not meet")


def probe(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Try a few rounds of `leapfrog`, which settle most searches."""
    return leapfrog(parts, lo, hi, budget.LEAPFROG_ROUNDS)


def scan(parts: Sequence[Piece], lo: int, hi: int, most: int | None = None) -> int | None:
    """Intersect the pieces as bitsets, window by window, over at most `most` numbers."""
    most = budget.MAX_SCAN if most is None else most
    if hi - lo > most and sum(part.run_bound(lo, lo + most) for part in parts) < most // budget.SPARSE_GAP:
        raise Unsuited("the sets are too sparse to scan")
    for a, b in windows(lo, min(hi, lo + most)):
        if bits := reduce(and_, (part.window(a, b) for part in parts)):
            return a + (bits.bit_scan1() or 0)
    if hi - lo > most:
        raise Unsuited("the range is too long to scan")
    return None


def _filter(ascending: Iterable[int], parts: Sequence[Piece], hi: int) -> int | None:
    """Return the first of some ascending numbers that is in all the pieces and below `hi`."""
    for tried, n in enumerate(ascending):
        checkpoint()
        if n >= hi:
            break
        if all(part.contains(n) for part in parts):
            return n
        if tried > budget.MAX_STEPS:
            raise Unsuited("there are too many candidates")
    return None


def by_remainders(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Search residue sets: by a scan if common members should be frequent, and else among `candidates`."""
    if not (residue_sets := all_residue_sets(parts)):
        raise Unsuited("not all parts are periodic")
    with suppress(TooLarge):
        if not chinese_remainders.compatible(residue_sets):
            return None
    spacing = prod(p.period for p in residue_sets) // max(1, prod(p.count(0, p.period) for p in residue_sets))
    if min(spacing, hi - lo) < budget.DENSE_SPACING:
        with suppress(TooLarge, Unsuited):
            return scan(parts, lo, hi, min(budget.MAX_SCAN, 4 * budget.DENSE_SPACING))
    return _filter(chinese_remainders.candidates(residue_sets, lo), parts, hi)


def by_few_members(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Test each member of a residue set that has few in the range, as membership is the cheapest question."""
    for part in parts:
        if isinstance(part, ResidueSet) and part.count(lo, hi) <= budget.FEW_MEMBERS:
            return _filter(members(part, lo, hi), parts, hi)
    raise Unsuited("no part has few members")


def by_halves(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Search a subset sum, or its complement, within a few residue classes, by meeting in the middle."""
    sums = [(part, *unwrap(part)) for part in parts if isinstance(unwrap(part)[0], SubsetSums)]
    sparse = [
        part
        for part in parts
        if isinstance(part, ResidueRuns) and part.count(0, part.period) <= budget.FEW_CLASSES
    ]
    if not sums or not sparse:
        raise Unsuited("there is no sum of sparse sets")
    from ....algebra.meet_in_the_middle import quotients_in_class, walk

    chosen, core, shift, inside = sums[0]
    assert isinstance(core, SubsetSums)
    classes = max(sparse, key=lambda part: part.period)
    modulus, best = classes.period, None
    others = [part for part in parts if part is not chosen]
    for member in members(classes, shift, shift + modulus):
        quotients = quotients_in_class(core.summands, member - shift, modulus)
        numbers = (member + k * modulus for k in walk(quotients, ceil_div(lo - member, modulus), inside))
        if (found := _filter(numbers, others, hi)) is not None:
            best = hi = found
    return best


def by_tables(parts: Sequence[Piece], lo: int, hi: int) -> int | None:
    """Search linear sets, their complements and residue sets through the Apéry tables of the former."""
    residue_sets = [part for part in parts if isinstance(part, ResidueSet)]
    cores = [unwrap(part) for part in parts if not isinstance(part, ResidueSet)]
    if not cores or any(core.depth or isinstance(core, SubsetSums) for core, _, _ in cores):
        raise Unsuited("not all parts are tables")
    from ..representations.tables import AperyTable
    from .residue_classes import first_by_residue

    if any(isinstance(core, LinearSet) and core.table_steps is None for core, _, _ in cores):
        raise Unsuited("a table would be too large")
    cores = [
        (core.table if isinstance(core, LinearSet) else core, shift, inside) for core, shift, inside in cores
    ]
    tables = [(core, shift, inside) for core, shift, inside in cores if isinstance(core, AperyTable)]
    if len(tables) < len(cores):
        raise Unsuited("not all parts are tables")
    return first_by_residue(tables, residue_sets, lo, hi)
