"""Finite sets as equally spaced runs, which add up without being listed."""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import NamedTuple

from ....algebra.runs import Run, coalesce
from ....base.errors import TooLarge
from ....base.numbers import ceil_div
from ....base.turns import checkpoint
from .. import budget
from ..piecewise import Piecewise, from_runs, unite
from ..representations.patterns import EMPTY, run_pattern
from ..representations.piece import limited


class Block(NamedTuple):
    """`copies` runs of `width` numbers, `step` apart. A single run has step 0; several never touch."""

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


def block(start: int, width: int, step: int, copies: int) -> Block:
    if copies == 1 or width >= step:
        return Block(start, width + step * (copies - 1))
    return Block(start, width, step, copies)


def to_blocks(subject: Piecewise, most: int) -> list[Block]:
    """What is below the threshold, listing at most `most` runs.

    In a periodic segment, each run of one period is a block. The period is taken from a gap on, so that no
    run is cut in two. Runs that are left over form blocks where they happen to be evenly spaced.
    """
    blocks: list[Block] = []
    loose: list[Run] = []
    for lo, hi, piece in subject.segments(0, subject.threshold):
        period = piece.period
        if period > 1 and hi - lo > 2 * period:
            gap = piece.first(lo, lo + period, False) if piece.contains(lo - 1) else lo
            loose += piece.runs(lo, hi if gap is None else gap)
            if gap is not None:
                for a, b in limited(piece.runs(gap, gap + period), most - len(blocks)):
                    copies = (hi - b) // period + 1
                    blocks.append(block(a, b - a, period, copies))
                    loose.append((a + copies * period, hi))
        elif piece.run_bound(lo, hi) > budget.RUN_BOUND_SLACK * most:
            raise TooLarge(f"the set has more than {most} separate runs")
        else:
            loose += limited(piece.runs(lo, hi), most - len(loose))
    grouped: list[Block] = []
    for start, stop in coalesce(sorted(loose)):
        last = grouped[-1] if grouped else None
        if (
            last
            and last.width == stop - start
            and (last.copies == 1 or start == last.start + last.step * last.copies)
        ):
            grouped[-1] = Block(last.start, last.width, last.step or start - last.start, last.copies + 1)
        else:
            grouped.append(Block(start, stop - start))
    return _chain(blocks + grouped)


def _chain(blocks: Iterable[Block]) -> list[Block]:
    """Merge the blocks that continue one another."""
    merged: list[Block] = []
    for new in sorted(blocks, key=lambda b: (b.step, b.width, b.start % (b.step or 1), b.start)):
        old = merged[-1] if merged else None
        if old and old.step and (old.step, old.width) == (new.step, new.width):
            distance, misfit = divmod(new.start - old.start, old.step)
            if not misfit and distance <= old.copies:
                merged[-1] = old._replace(copies=max(old.copies, distance + new.copies))
                continue
        merged.append(new)
    return merged


def from_blocks(blocks: Iterable[Block]) -> Piecewise:
    blocks = _chain(blocks)
    checkpoint(len(blocks) * budget.PER_COMB / 1e9)
    spaced = [b for b in blocks if b.copies > budget.FEW_TEETH]
    if len(spaced) > budget.FEW_SEGMENTS and sum(b.copies for b in spaced) <= budget.MEAN_TEETH * len(spaced):
        spaced = []
    if len(spaced) > budget.MAX_PERIODIC_COMBS:
        raise TooLarge(f"a sum has {len(spaced)} separate progressions")
    apart = set(spaced)
    listed = from_runs(sorted(limited(run for b in blocks if b not in apart for run in b.runs())))
    segments = (
        Piecewise([(b.start, run_pattern(b.step, [(b.start, b.start + b.width)])), (b.stop, EMPTY)])
        for b in sorted(spaced)
    )
    return unite([listed, *segments])


def _shifts(a: Block, b: Block) -> int:
    """How many shifted and lengthened copies of `b` make up `a + b`.

    The runs of `a` that are a common multiple of the steps apart give copies of `b` that continue one
    another, if `b` is long enough.
    """
    g = gcd(a.step, b.step)
    return min(a.copies, b.step // g) if b.copies >= a.step // g else a.copies


def sum_size(a: Block, b: Block) -> int:
    """The number of blocks in `block_sum(a, b)`."""
    if min(a.step, b.step) < a.width + b.width:
        return 1
    return min(_shifts(a, b), _shifts(b, a))


def block_sum(a: Block, b: Block) -> Iterator[Block]:
    start, width = a.start + b.start, a.width + b.width - 1
    if min(a.step, b.step) <= width:
        fine, coarse = (a, b) if a.step <= b.step else (b, a)
        yield block(start, width + fine.step * (fine.copies - 1), coarse.step, coarse.copies)
        return
    if _shifts(b, a) < _shifts(a, b):
        a, b = b, a
    shifts = _shifts(a, b)
    for i in range(shifts):
        further = (ceil_div(a.copies - i, shifts) - 1) * shifts * a.step
        yield Block(start + i * a.step, width, b.step, b.copies + further // b.step)
