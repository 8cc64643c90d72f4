"""Sumsets, stars and multiples of bitsets.

Most functions take a `size`, and return exactly the members of the result below it. Their arguments may have
no member from `size` on, except for those of `add` and `repeat`.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from heapq import merge
from math import inf, isqrt

from gmpy2 import mpz

from ..base.errors import TRY_A_PART, TooLarge
from ..base.methods import credit
from ..base.numbers import brief
from ..base.turns import checkpoint
from ..base.walk import by_doubling
from . import bitsets, budget
from .bitsets import low, ones
from .kronecker import product_sum
from .postage import postage

_NONE = mpz(0)


def shift_seconds(size: int, shifts: int = 1) -> float:
    """Return an estimate of the time to shift a bitset of this size so many times."""
    return shifts * (size // 64 + budget.WORDS_PER_SHIFT) * budget.PER_SHIFTED_WORD / 1e9


def product_seconds(size: int) -> float:
    """Return an estimate of the time to add two bitsets of this size by one multiplication."""
    return min(size, budget.MAX_PRODUCT_BITS) * budget.PER_MULTIPLIED_BIT / 1e9


def _gaps_end(bits: mpz, size: int) -> int:
    """Return one more than the last non-member below `size`, or 0 if there is none."""
    return int((low(bits, size) ^ ones(size)).bit_length())


def add(a: mpz, b: mpz, size: int, known: mpz = _NONE) -> mpz:
    """Return `known | (a + b)`, with the sum cut off at `size`. The more is `known`, the less is to do.

    One of two summands is at most half their sum. So go up through the runs of both sets, shifting the other
    set by each, until half the last gap is passed. Sparse sets have few runs, and dense ones soon leave no
    gap, so this mostly ends early. If it does not, then test each gap that is left, add all pairs, or
    multiply.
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
    """Return `found | (a + b)` below `size`, for sets that both have 0.

    At each *review* the range is cut to the last gap, and shifting is weighed against the other methods.
    """
    (runs, a), (_, b) = sorted((bitsets.run_count(bits), bits) for bits in (a, b))
    if runs <= budget.SHIFTED_RUNS:
        checkpoint(shift_seconds(size, runs))
        for lo, hi in bitsets.runs(a):
            found |= add_progression(low(b, size - lo), 1, hi - lo, size - lo) << lo
        return found
    pairs = a.bit_count() * b.bit_count() * budget.PER_PAIR / 1e9 + size * budget.PER_ARRAY_ENTRY / 1e9
    review, end, settled = 0, size, _NONE
    for done, (lo, shifted) in enumerate(merge(_shifts(a, b), _shifts(b, a), key=lambda shift: shift[0])):
        if done == review:
            settled, end = settled | found, _gaps_end(found, end)
            found, review = (
                low(found, end),
                done + 1 + min(max(done, budget.FIRST_REVIEW), budget.LAST_REVIEW),
            )
            left = sum(bitsets.run_count(low(bits, end // 2 + 1) >> lo) for bits in (a, b))
            patience = shift_seconds(end, min(left, budget.SHIFT_PATIENCE * max(done, 1)))
            if end - found.bit_count() < min(left, review):
                return settled | found | _among_gaps(a, b, found ^ ones(end))
            if patience > (pairs if size > budget.PAIRED_BITS else inf):
                checkpoint(pairs)
                return settled | _by_pairs(a, b, end)
            if patience > product_seconds(end):
                return settled | _product(a, b, end)
            checkpoint(shift_seconds(end, min(left, review - done)))
        if 2 * lo >= end:
            break
        found |= shifted(end)
    return settled | found


def _shifts(runs: mpz, other: mpz) -> Iterator[tuple[int, Callable[[int], mpz]]]:
    """Yield the start of each run, with a function that returns the run plus `other` below a size.

    A run is the union of two intervals whose length is a power of two. The sums of `other` with such
    intervals are kept, so a run costs two shifts.
    """
    widened = [other]

    def shifted(lo: int, hi: int, size: int) -> mpz:
        level = (hi - lo).bit_length() - 1
        while len(widened) <= level:
            widened.append(low(widened[-1] | widened[-1] << (1 << len(widened) - 1), size))
        first = low(widened[level], size - lo) << lo
        rest = hi - lo - (1 << level)
        return first | low(first << rest, size) if rest else first

    return ((lo, partial(shifted, lo, hi)) for lo, hi in bitsets.runs(runs))


def _by_pairs(a: mpz, b: mpz, size: int) -> mpz:
    """Return the sum below `size` by adding every pair of members, which suits two sparse sets."""
    import numpy as np

    few, many = sorted((list(bitsets.members(low(bits, size))) for bits in (a, b)), key=len)
    flags, others = np.zeros(size, bool), np.array(many, np.int64)
    for n in few:
        flags[n:][others[: bisect_left(many, size - n)]] = True
    return bitsets.from_flags(flags)


def _among_gaps(a: mpz, b: mpz, gaps: mpz) -> mpz:
    """Return those of the `gaps` that are sums, at the cost of one shift for each."""
    size, found = gaps.bit_length(), _NONE
    checkpoint(shift_seconds(size, gaps.bit_count()))
    backwards = bitsets.reverse(b, size)
    for n in bitsets.members(gaps):
        if a & backwards >> size - 1 - n:
            found = found.bit_set(n)
    return found


def _product(a: mpz, b: mpz, size: int) -> mpz:
    if size > budget.MAX_PRODUCT_BITS:
        raise TooLarge(f"a sum of irregular sets that spans {brief(size)} numbers is too large; {TRY_A_PART}")
    checkpoint(product_seconds(size))
    return low(product_sum(low(a, size), low(b, size)), size)


def add_whole(a: mpz, b: mpz) -> mpz:
    """Return the whole sum of two sets that are not empty.

    Each half is computed from its own end, because the gaps of a dense sum lie near the ends.
    """
    size = a.bit_length() + b.bit_length() - 1
    half = size // 2
    upper = add(bitsets.reverse(a, a.bit_length()), bitsets.reverse(b, b.bit_length()), size - half)
    return add(a, b, half) | bitsets.reverse(upper, size - half) << half


def add_progression(bits: mpz, step: int, count: int | None, size: int) -> mpz:
    """Return the sum with the first `count` multiples of a positive step, or with all of them."""
    if count is None or count * step >= size:
        return bitsets.add_multiples(bits, step, size)
    return low(bitsets.add_progression(bits, step, count), size)


def add_star(bits: mpz, members: mpz, size: int) -> mpz:
    """Return the sum of `bits` with any number of `members`.

    The least run of members that earlier ones do not reach is added 0 or 1 times, then 0 or 2 times, 0 or 4,
    and so on. If there are many such runs, what is reached is added to itself until that gives nothing new.
    """
    reached, alone = mpz(1), bits == 1
    for _ in range(budget.STAR_RUNS):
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
    """Return the sum with any number of numbers from `first` to `last` inclusive, where `first > 0`."""
    while first < size:
        bits |= add_progression(low(bits, size - first), 1, last - first + 1, size - first) << first
        first, last = 2 * first, 2 * last
    return bits


def repeat(bits: mpz, count: int, size: int) -> mpz:
    """Return the sums of `count` ≥ 1 members, which need not be different."""
    if not bits or (least := bits.bit_scan1() or 0) * count >= size:
        return _NONE
    size -= least * count
    bits = low(bits >> least, size)
    size = min(size, (bits.bit_length() - 1) * count + 1)
    if count >= (size - 1) // (bits.bit_scan1(1) or size):  # no sum below the size has more positive members
        found = add_star(mpz(1), bits, size)
    elif bits.bit_count() <= budget.FEW_STAMPS < count:
        found = postage(list(bitsets.members(bits))[1:], count, size)
        credit("postage stamps")
    else:
        found = by_doubling(lambda x, y: add(x, y, size), bits, count)
    return found << least * count


def multiples(members: mpz, size: int) -> mpz:
    """Return 0 and all multiples of the members.

    The first few members are handled by shifts, and the rest by a sieve. Of two factors of a number one is at
    most its square root, so the sieve needs only so many passes.
    """
    found = mpz(1)
    for _ in range(budget.SHIFTED_MULTIPLES):
        if not (new := members & ~found):
            return found
        checkpoint(shift_seconds(size, 4))
        found |= bitsets.add_multiples(mpz(1), new.bit_scan1() or 0, size)
    given, flags = bitsets.to_flags(members, size), bitsets.to_flags(found, size)
    for k in range(1, min(size - 1, isqrt(size)) + 1):
        checkpoint(size // k * budget.PER_ARRAY_ENTRY / 1e9)
        flags[::k] |= True if given[k] else given[: len(flags[::k])]
    return bitsets.from_flags(flags)
