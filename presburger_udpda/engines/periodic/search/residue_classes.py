"""Finds the least common member of Apéry tables and residue sets, searching all residue classes at once."""

from collections.abc import Sequence

import numpy as np

from ....algebra.bitsets import Array, to_flags
from ....base.errors import Unsuited
from ....base.turns import checkpoint
from ....base.work import Work
from .. import budget
from ..representations.residue_sets import ResidueRuns, ResidueSet
from ..representations.tables import AperyTable


def first_by_residue(
    tables: Sequence[tuple[AperyTable, int, bool]], residue_sets: Sequence[ResidueSet], lo: int, hi: int
) -> int | None:
    """Return the least number in a range that is in all the residue sets and suits all the tables, or None.

    Each table comes with its shift, and with whether the number must be inside it or outside.

    Within one class of a table's modulus, being inside that table is a lower bound, and being outside it an
    upper bound. So each class has a range of candidates, and all ranges are walked in step against the other
    pieces. A class is dropped once it is inside a table that it must avoid and that is closed under the step,
    or outside a residue set that repeats with the step.
    """
    base, shift, _ = max(tables, key=lambda entry: entry[2])
    if hi - lo >= 1 << 58 or any(t.minima.dtype == object for t, _, _ in tables):
        raise Unsuited("the numbers do not fit in a machine word")
    step = base.modulus
    numbers = base.from_each_class(lo - shift) - (lo - shift)  # all numbers here are relative to `lo`
    stops = np.full(step, hi - lo)
    filters = []
    for other, offset, inside in tables:
        if other.modulus != step:
            filters.append((other, lo - offset, inside, not inside and other.absorbs(step)))
            continue
        bounds = np.roll(other.minima, (offset - shift) % step) - (lo - offset)
        numbers, stops = (
            (np.maximum(numbers, bounds), stops) if inside else (numbers, np.minimum(stops, bounds))
        )

    best, work = hi - lo, Work(budget.MAX_CLASS_STEPS, "the search through the classes has had its share")
    while len(numbers := numbers[(alive := numbers < np.minimum(stops, best))]):
        checkpoint()
        stops = stops[alive]
        passing = np.ones(len(numbers), bool)
        for other, origin, inside, hopeless_once_inside in filters:
            within = other.holds(numbers + origin)
            passing &= within == inside
            if hopeless_once_inside:
                stops[within] = 0
        for residue_set in residue_sets:
            within = _holds(residue_set, lo, numbers)
            passing &= within
            if step % residue_set.period == 0:
                stops[~within] = 0
        best = int(numbers.min(where=passing, initial=best))
        numbers += step
        work.spend(len(numbers) + 1000)
    return lo + best if best < hi - lo else None


def _holds(residue_set: ResidueSet, origin: int, numbers: Array) -> Array:
    """Return, for each of the numbers, whether `origin` plus that number is a member."""
    if isinstance(residue_set, ResidueRuns) and residue_set.period < 1 << 61:
        phases = (numbers + origin % residue_set.period) % residue_set.period
        flags: Array = np.searchsorted(np.array(residue_set.edges), phases, side="right") % 2 == 1
        return flags
    size = min(residue_set.period, int(numbers.max()) + 1)
    return np.asarray(to_flags(residue_set.window(origin, origin + size), size)[numbers % size])
