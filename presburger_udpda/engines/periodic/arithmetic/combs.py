"""Finite sets as unions of *combs*: equally spaced runs of one width. Combs add up without being listed."""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

from ....algebra.runs import Run, coalesce
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import ceil_div
from ....base.turns import checkpoint
from .. import budget
from ..piecewise import Piecewise, from_runs, unite
from ..representations.piece import listed_runs
from ..representations.residue_sets import EMPTY, residue_runs


class Comb(NamedTuple):
    """`copies` runs of `width` numbers, the first at `start` and each `step` after the one before.

    Build one with `comb`. Then a single run has step 0, and several runs never touch.
    """

    start: int
    width: int
    step: int = 0
    copies: int = 1

    @property
    def stop(self) -> int:
        return self.start + self.step * (self.copies - 1) + self.width

    def runs(self) -> Iterator[Run]:
        return (
            (self.start + self.step * i, self.start + self.step * i + self.width) for i in range(self.copies)
        )


def comb(start: int, width: int, step: int, copies: int) -> Comb:
    """Return a comb, as a single run if its runs would touch."""
    if copies == 1 or width >= step:
        return Comb(start, width + step * (copies - 1))
    return Comb(start, width, step, copies)


def to_combs(subject: Piecewise, most: int) -> list[Comb]:
    """Return combs whose union is the members below the threshold. Raise `TooLarge` past about `most` runs.

    In a periodic segment, each run of one period gives a comb. The period is taken from a gap on, so that no
    run is cut in two. The runs that are left over form combs where they happen to be evenly spaced.
    """
    combs: list[Comb] = []
    loose: list[Run] = []
    for lo, hi, piece in subject.segments(0, subject.threshold):
        period = piece.period
        if period > 1 and hi - lo > 2 * period:
            gap = piece.first(lo, lo + period, False) if piece.contains(lo - 1) else lo
            loose += piece.runs(lo, hi if gap is None else gap)
            if gap is not None:
                for a, b in listed_runs(piece.runs(gap, gap + period), most - len(combs)):
                    copies = (hi - b) // period + 1
                    combs.append(comb(a, b - a, period, copies))
                    loose.append((a + copies * period, hi))
        elif piece.run_bound(lo, hi) > budget.RUN_BOUND_SLACK * most:
            raise TooLarge(f"the set has more than {most} separate stretches of members; {TRY_A_PART}")
        else:
            loose += listed_runs(piece.runs(lo, hi), most - len(loose))
    grouped: list[Comb] = []
    for start, stop in coalesce(sorted(loose)):
        last = grouped[-1] if grouped else None
        if (
            last
            and last.width == stop - start
            and (last.copies == 1 or start == last.start + last.step * last.copies)
        ):
            grouped[-1] = Comb(last.start, last.width, last.step or start - last.start, last.copies + 1)
        else:
            grouped.append(Comb(start, stop - start))
    return _chain(combs + grouped)


def _chain(combs: Iterable[Comb]) -> list[Comb]:
    """Return the combs, with those merged that continue one another."""
    merged: list[Comb] = []
    for new in sorted(combs, key=lambda b: (b.step, b.width, b.start % (b.step or 1), b.start)):
        old = merged[-1] if merged else None
        if old and old.step and (old.step, old.width) == (new.step, new.width):
            distance, misfit = divmod(new.start - old.start, old.step)
            if not misfit and distance <= old.copies:
                merged[-1] = old._replace(copies=max(old.copies, distance + new.copies))
                continue
        merged.append(new)
    return merged


def from_combs(combs: Iterable[Comb]) -> Piecewise:
    """Return the union of some combs. Long ones become periodic segments, and the others are listed."""
    combs = _chain(combs)
    checkpoint(len(combs) * budget.PER_COMB / 1e9)
    spaced = [b for b in combs if b.copies > budget.FEW_TEETH]
    if len(spaced) > budget.FEW_SEGMENTS and sum(b.copies for b in spaced) <= budget.MEAN_TEETH * len(spaced):
        spaced = []
    if len(spaced) > budget.MAX_PERIODIC_COMBS:
        raise TooLarge(f"a sum has {len(spaced)} separate progressions; {TRY_A_PART}")
    apart = set(spaced)
    listed = from_runs(sorted(listed_runs(run for b in combs if b not in apart for run in b.runs())))
    segments = (
        Piecewise([(b.start, residue_runs(b.step, [(b.start, b.start + b.width)])), (b.stop, EMPTY)])
        for b in sorted(spaced)
    )
    return unite([listed, *segments])


def _shifts(a: Comb, b: Comb) -> int:
    """Return how many shifted and lengthened copies of `b` make up `a + b`.

    Two runs of `a` that lie a common multiple of the steps apart give copies of `b` that continue one
    another, if `b` is long enough.
    """
    g = gcd(a.step, b.step)
    return min(a.copies, b.step // g) if b.copies >= a.step // g else a.copies


def sum_size(a: Comb, b: Comb) -> int:
    """Return the number of combs that `comb_sum(a, b)` yields."""
    if min(a.step, b.step) < a.width + b.width:
        return 1
    return min(_shifts(a, b), _shifts(b, a))


def comb_sum(a: Comb, b: Comb) -> Iterator[Comb]:
    """Yield combs whose union is the sum of two."""
    start, width = a.start + b.start, a.width + b.width - 1
    if min(a.step, b.step) <= width:
        fine, coarse = (a, b) if a.step <= b.step else (b, a)
        yield comb(start, width + fine.step * (fine.copies - 1), coarse.step, coarse.copies)
        return
    if _shifts(b, a) < _shifts(a, b):
        a, b = b, a
    shifts = _shifts(a, b)
    for i in range(shifts):
        further = (ceil_div(a.copies - i, shifts) - 1) * shifts * a.step
        yield Comb(start + i * a.step, width, b.step, b.copies + further // b.step)
