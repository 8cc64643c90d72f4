"""Plans a `Sumset`."""

from math import prod

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge
from ...logic.analysis.bounds import range_of
from ...logic.simplify.equations import sides
from ...terms.formulas import FALSE, AtMostZero, IsZero, all_of
from ...terms.linear import Linear, Unknown
from . import budget
from .blocks import Block, planned, unless_implied
from .costs import TOO_LARGE, UNBOUNDED, Costed, Prepare, passes_for
from .plans import Summand, Sumset


def sumset(prepare: Prepare, block: Block, times: int) -> Costed:
    """Return a block planned as a `Sumset`, for so many outer points.

    Raise `TooLarge` unless it has only linear equations and at most one inequality, and the table fits.
    """
    own, ranges = block.variables, block.ranges()
    outside = [part for part in block.parts if part.free.isdisjoint(own)]
    rows: dict[type, list[tuple[Linear, Linear]]] = {IsZero: [], AtMostZero: []}
    for part in (part for part in block.parts if part not in outside):
        if not isinstance(part, IsZero | AtMostZero) or not all(
            u in own for u in sides(part.term, own)[0].unknowns()
        ):
            raise TooLarge(UNBOUNDED)
        rows[type(part)].append(sides(part.term, own))
    equations, ((price, limit), *more) = rows[IsZero], rows[AtMostZero] or [(Linear(), Linear())]
    if more or not equations:
        raise TooLarge(UNBOUNDED)
    # Each variable counts from its cheap end, so that no price is negative.
    signs = {v: -1 if (price.coefficient(v) or equations[0][0].coefficient(v)) < 0 else 1 for v in own}
    start: dict[Unknown, Linear] = {v: Linear(ranges[v][signs[v] < 0]) for v in own}
    summands = tuple(
        Summand(
            tuple(f.coefficient(v) * signs[v] for f, _ in equations),
            abs(price.coefficient(v)),
            high - low,
        )
        for v, (low, high) in ranges.items()
    )
    allowance = limit - price.substitute(start)
    most = (range_of(allowance, block.box) & Bounds(0, sum(s.price * s.copies for s in summands))).ends()[1]
    cell, origin, shape = [], [], []
    for axis, (f, g) in enumerate(equations):
        target, moves = g - f.substitute(start), [s.step[axis] * s.copies for s in summands]
        down, up = sum(m for m in moves if m < 0), sum(m for m in moves if m > 0)
        if most < 0 or (wanted := range_of(target, block.box) & Bounds(down, up)).empty:
            return Costed(0, FALSE)
        # A partial sum cannot stray further from the targets than the remaining summands bring it back.
        low, high = max(down, wanted.ends()[0] - up), min(up, wanted.ends()[1] - down)
        outside += unless_implied(wanted, target, block.box)
        cell.append(target - low)
        origin.append(-low)
        shape.append(high - low + 1)
    size = prod(shape) * (1 if most < 127 else 8)
    if size > budget.MAX_CELLS or most >= budget.MACHINE_WORD or len(shape) > budget.MAX_DEPTH:
        raise TooLarge(TOO_LARGE)
    passes, condition = prepare(all_of(outside), block.box, times)
    passes += sum(s.copies.bit_length() for s in summands) * (size // 4 + budget.CALL)
    passes += passes_for([*cell, allowance], block.box, times) + budget.BITMAP_ACCESS * times
    method = Sumset(tuple(shape), tuple(origin), summands, condition, tuple(cell), allowance, most)
    return Costed(passes, planned(method, block))
