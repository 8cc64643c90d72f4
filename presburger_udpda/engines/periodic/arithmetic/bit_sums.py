"""Sums, stars and multiples of bitsets, exact below a size."""

from collections.abc import Sequence
from heapq import merge
from math import isqrt

from gmpy2 import mpz

from ....model.errors import TooLarge
from ....model.walk import by_doubling
from .. import budget
from ..effort import checkpoint
from ..representations import bitsets
from ..representations.bitsets import low, ones

_NONE = mpz(0)


def shift_seconds(size: int, shifts: int = 1) -> float:
    return shifts * (size // 64 + budget.WORDS_PER_CALL) * budget.PER_SHIFTED_WORD / 1e9


def product_seconds(size: int) -> float:
    return min(size, budget.MAX_PRODUCT_BITS) * budget.PER_MULTIPLIED_BIT / 1e9


def _gaps_end(bits: mpz, size: int) -> int:
    """One past the last non-member below `size`."""
    return int((low(bits, size) ^ ones(size)).bit_length())


def add(a: mpz, b: mpz, size: int, known: mpz = _NONE) -> mpz:
    """`known | (a + b)`, with the sum cut off at `size`.

    One of two summands is at most half their sum. So go up through the runs of both sets, shifting the
    other set by each, until half the last gap is passed. Sparse sets have few runs and dense ones soon leave
    no gap, so this mostly ends early. If not, test each gap that is left, or multiply.
    """
    if not a or not b:
        return known
    a_least, b_least = a.bit_scan1() or 0, b.bit_scan1() or 0
    origin = a_least + b_least
    size = min(size, a.bit_length() + b.bit_length() - 1) - origin
    if size <= 0:
        return known
    found = low(known >> origin, size)
    size = _gaps_end(found, size)
    return known | _add_from_zero(low(a >> a_least, size), low(b >> b_least, size), size, found) << origin


def _add_from_zero(a: mpz, b: mpz, size: int, found: mpz) -> mpz:
    a, b = sorted((a, b), key=bitsets.run_count)
    both = ((lo, hi, b) for lo, hi in bitsets.runs(a)), ((lo, hi, a) for lo, hi in bitsets.runs(b))
    one_sided = bitsets.run_count(a) <= budget.FEW_RUNS
    review, end, settled = budget.FEW_RUNS, size, _NONE
    checkpoint(shift_seconds(size, min(review, bitsets.run_count(a))))
    for done, (lo, hi, other) in enumerate(both[0] if one_sided else merge(*both, key=lambda run: run[0])):
        if not one_sided and done == review:
            settled, end = settled | found, _gaps_end(found, end)
            found, review = low(found, end), done + 1 + min(done, budget.REVIEWED_RUNS)
            left = sum(bitsets.run_count(low(bits, end // 2 + 1) >> lo) for bits in (a, b))
            gaps = end - found.bit_count()
            if gaps < min(left, done):
                return settled | found | _among_gaps(a, b, found ^ ones(end))
            if shift_seconds(end, min(left, budget.SHIFT_PATIENCE * done)) > product_seconds(end):
                return settled | _product(a, b, end)
            checkpoint(shift_seconds(end, min(left, review - done)))
        if lo * (1 if one_sided else 2) >= end:
            break
        found |= add_progression(low(other, end - lo), 1, hi - lo, end - lo) << lo
    return settled | found


def _among_gaps(a: mpz, b: mpz, gaps: mpz) -> mpz:
    size, found = gaps.bit_length(), _NONE
    checkpoint(shift_seconds(size, gaps.bit_count()))
    backwards = bitsets.reverse(b, size)
    for n in bitsets.members(gaps):
        if a & backwards >> size - 1 - n:
            found = found.bit_set(n)
    return found


def _product(a: mpz, b: mpz, size: int) -> mpz:
    if size > budget.MAX_PRODUCT_BITS:
        raise TooLarge("a sum is too large for both bits and runs")
    checkpoint(product_seconds(size))
    return low(bitsets.add(low(a, size), low(b, size)), size)


def add_whole(a: mpz, b: mpz) -> mpz:
    """Each half from its own end, since the gaps of a dense sum lie near the ends."""
    size = a.bit_length() + b.bit_length() - 1
    half = size // 2
    upper = add(bitsets.reverse(a, a.bit_length()), bitsets.reverse(b, b.bit_length()), size - half)
    return add(a, b, half) | bitsets.reverse(upper, size - half) << half


def add_progression(bits: mpz, step: int, count: int | None, size: int) -> mpz:
    """The sum with the first `count` multiples of `step`, or with all."""
    if count is None or count * step >= size:
        return bitsets.close(bits, step, size)
    return low(bitsets.add_progression(bits, step, count), size)


def add_star(bits: mpz, members: mpz, size: int) -> mpz:
    """The sum with any number of members.

    The least run of members that earlier ones do not reach is added 0 or 1 times, then 0 or 2, 0 or 4, and
    so on. If there are many such runs, what is reached is added to itself until that gives nothing new.
    """
    reached, alone = mpz(1), bits == 1
    for _ in range(budget.FEW_GENERATORS):
        if not (new := members & ~reached):
            return reached if alone else bits
        lo, hi = next(bitsets.runs(new))
        checkpoint(shift_seconds(size, 2 * (size // lo).bit_length() * (hi - lo).bit_length()))
        reached = _add_star_of_run(reached, lo, hi - 1, size)
        bits = bits if alone else _add_star_of_run(bits, lo, hi - 1, size)
    reached |= members
    while (doubled := add(reached, reached, size, reached)) != reached:
        reached = doubled
    return add(bits, reached, size)


def _add_star_of_run(bits: mpz, first: int, last: int, size: int) -> mpz:
    while first < size:
        bits |= add_progression(low(bits, size - first), 1, last - first + 1, size - first) << first
        first, last = 2 * first, 2 * last
    return bits


def repeat(bits: mpz, count: int, size: int) -> mpz:
    """The sums of `count` members."""
    if not bits or (least := bits.bit_scan1() or 0) * count >= size:
        return _NONE
    size -= least * count
    bits = low(bits >> least, size)
    size = min(size, (bits.bit_length() - 1) * count + 1)
    if count >= (size - 1) // (bits.bit_scan1(1) or size):  # no sum below the size has more positive members
        found = add_star(mpz(1), bits, size)
    elif bits.bit_count() <= budget.FEW_STAMPS < count:
        found = _postage(list(bitsets.members(bits))[1:], count, size)
    else:
        found = by_doubling(lambda x, y: add(x, y, size), bits, count)
    return found << least * count


def _postage(stamps: Sequence[int], most: int, size: int) -> mpz:
    """What at most so many of the ascending stamps pay, from the fewest stamps that each amount needs.

    That is one pass over the amounts for each stamp, or `log most` passes for a small one.
    """
    import numpy as np

    checkpoint(size * len(stamps) * budget.PER_AMOUNT / 1e9)
    fewest = np.full(size, most + 1, np.min_scalar_type(2 * most + 2))
    fewest[0] = 0
    for stamp in stamps:
        part, copies = fewest[: most * stamp + 1], 1
        while copies * stamp < min(len(part), budget.SHORT_SEGMENT):
            np.minimum(part[copies * stamp :], part[: -copies * stamp] + copies, out=part[copies * stamp :])
            copies *= 2
        step = copies * stamp
        for start in range(step, len(part), step):
            row = part[start : start + step]
            np.minimum(row, part[start - step : start - step + len(row)] + copies, out=row)
    return bitsets.from_flags(fewest <= most)


def multiples(members: mpz, size: int) -> mpz:
    """0 and all multiples of the members. Of two factors of a number, one is at most its square root."""
    found = mpz(1)
    for _ in range(budget.FEW_RUNS):
        if not (new := members & ~found):
            return found
        checkpoint(shift_seconds(size, 4))
        found |= bitsets.close(mpz(1), new.bit_scan1() or 0, size)
    given, flags = bitsets.to_flags(members, size), bitsets.to_flags(found, size)
    for k in range(1, min(size - 1, isqrt(size)) + 1):
        checkpoint(size // k * budget.PER_AMOUNT / 1e9)
        flags[::k] |= True if given[k] else given[: len(flags[::k])]
    return bitsets.from_flags(flags)
