"""Computes a window on a sum or a difference of sets, from windows on the summands."""

from collections.abc import Callable, Sequence
from math import gcd, prod
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from ....algebra import bitsets, sumsets
from ....algebra.strided_intervals import StridedInterval, strided, sum_hull
from ....base.turns import checkpoint
from ....base.walk import Steps
from ....terms import sets
from ....terms.sets import SetExpr
from .. import budget
from . import windows

Evaluate: TypeAlias = Callable[[SetExpr, StridedInterval], Steps[mpz]]


class Summand(NamedTuple):
    """A set that is added, or subtracted if `sign` is -1. Only the last summand may be subtracted."""

    set: SetExpr
    enclosure: StridedInterval
    sign: int


def flattened(expr: sets.Sum) -> list[SetExpr]:
    """Return the summands of a sum, with nested sums opened while they are few."""
    found: list[SetExpr] = []
    pending = list(expr.parts)
    for _ in range(budget.FLATTENED_SUMMANDS):
        if pending:
            part = pending.pop()
            if isinstance(part, sets.Sum):
                pending += part.parts
            else:
                found.append(part)
    return found + pending


def sum_in_window(
    summands: Sequence[Summand], window: StridedInterval, evaluate: Evaluate
) -> Steps[mpz | None]:
    """Return the bits of the sum in a window, or None if they depend on too long a stretch of a summand."""
    if len(summands) == 1:
        return (yield _signed(summands[0], window, evaluate))
    needed = _needed(summands, window)
    if needed is not None and any(part.empty for part in needed):
        return mpz(0)
    size = (
        budget.MAX_WINDOW + 1
        if needed is None
        else (sum_hull(needed) & strided(sum_hull(needed).low, window.high)).size
    )
    listed = [(s.set.members, index) for index, s in enumerate(summands) if isinstance(s.set, sets.Finite)]
    if listed:
        members, index = min(listed, key=lambda entry: (len(entry[0]) > 1, -entry[0][-1] + entry[0][0]))
        shifts = prod(len(numbers) for numbers, _ in listed)
        few = shifts * (window.size + budget.BITS_PER_WINDOW) < size
        if len(members) == 1 or few or (size > budget.MAX_WINDOW and shifts <= budget.WINDOW_SHIFTS):
            rest = [*summands[:index], *summands[index + 1 :]]
            return (yield _by_shifts([n * summands[index].sign for n in members], rest, window, evaluate))
    if needed is None or size > budget.MAX_WINDOW:
        return None
    return (yield _on_bits(summands, needed, window, evaluate))


def _signed(summand: Summand, window: StridedInterval, evaluate: Evaluate) -> Steps[mpz]:
    """Return the bits of one summand in a window, with its members negated if it is subtracted."""
    if summand.sign > 0:
        return (yield evaluate(summand.set, window))
    return bitsets.reverse((yield evaluate(summand.set, window.times(-1))), window.size)


def _needed(summands: Sequence[Summand], window: StridedInterval) -> list[StridedInterval] | None:
    """Return, for each summand, the signed numbers that the others can complete to one in the window.

    Return None if those have no end. If one of the results is empty, the list may be shorter.
    """
    assert window.high is not None
    parts = [summand.enclosure for summand in summands]
    if summands[-1].sign < 0:
        top = sum_hull(parts[:-1]).high
        subtracted = parts[-1] if top is None else parts[-1] & strided(0, top - window.low)
        if subtracted.high is None:
            return None
        if subtracted.empty:
            return [subtracted]
        parts[-1] = subtracted.times(-1)
    least, endless = sum(part.low for part in parts), sum(part.high is None for part in parts)
    greatest = sum(part.high or 0 for part in parts)
    needed = []
    for part in parts:
        others_end = endless == (part.high is None)
        low = window.low - greatest + (part.high or 0) if others_end else part.low
        needed.append(part & strided(low, window.high - least + part.low))
    return needed


def _by_shifts(
    shifts: Sequence[int], rest: Sequence[Summand], window: StridedInterval, evaluate: Evaluate
) -> Steps[mpz | None]:
    """Return the bits of a listed set plus the other summands, from one window on those for each member."""
    bits = mpz(0)
    for shift in shifts:
        checkpoint()
        found = yield sum_in_window(rest, window.shifted(-shift), evaluate)
        if found is None:
            return None
        bits |= found
    return bits


def _on_bits(
    summands: Sequence[Summand],
    needed: Sequence[StridedInterval],
    window: StridedInterval,
    evaluate: Evaluate,
) -> Steps[mpz]:
    """Return the bits of the sum, by adding bitsets of the `needed` part of each summand.

    Progressions and stars go last, because adding one to any bitset takes only a few shifts.
    """
    origin, step = sum(part.low for part in needed), gcd(*(part.step for part in needed)) or 1
    source = sum_hull(needed) & strided(origin, window.high)
    if source.empty:
        return mpz(0)
    bits, size = mpz(1), source.size
    order = sorted(zip(summands, needed, strict=True), key=lambda pair: _is_simple(*pair))
    if window.size <= budget.NARROW_WINDOW and not _is_simple(*order[1]):
        order.append(order.pop(0))  # the last sum is needed only in the window, which costs next to nothing
    for index, (summand, part) in enumerate(order, 1):
        own = StridedInterval(part.low, part.high, step).sliced(0, size)
        if not _is_simple(summand, part):
            unasked = (
                bitsets.ones(size) ^ windows.of_progression(window, source) if index == len(order) else mpz(0)
            )
            bits = sumsets.add(bits, (yield _signed(summand, own, evaluate)), size, unasked)
        elif isinstance(summand.set, sets.Star):
            bits = sumsets.add_star(bits, (yield evaluate(summand.set.part, own)), size)
        elif part.step:
            checkpoint(sumsets.shift_seconds(size, part.size.bit_length()))
            bits = sumsets.add_progression(bits, part.step // step, part.size, size)
        if not bits:
            break
    return windows.moved(bits, source, window)


def _is_simple(summand: Summand, needed: StridedInterval) -> bool:
    """Return whether a summand is a progression, or a star that is needed from 0 on."""
    whole_star = isinstance(summand.set, sets.Star) and summand.sign > 0 and not needed.low
    return whole_star or sets.as_progression(summand.set) is not None
