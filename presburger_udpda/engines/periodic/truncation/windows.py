"""Bitsets of simple sets in a *window*, which is a strided interval that ends.

Bit `i` says whether the set has number `i` of the window.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra.strided_intervals import StridedInterval
from ..piecewise import Piecewise


def of_points(ascending: Sequence[int], window: StridedInterval) -> mpz:
    step = window.step or 1
    inside = ascending[
        bisect_left(ascending, window.low) : bisect_right(ascending, window.at(window.size - 1))
    ]
    return bitsets.from_points([(n - window.low) // step for n in inside if (n - window.low) % step == 0])


def of_progression(numbers: StridedInterval, window: StridedInterval) -> mpz:
    if (common := numbers & window).empty:
        return mpz(0)
    step = window.step or 1
    return (
        bitsets.add_progression(mpz(1), common.step // step, common.size) << (common.low - window.low) // step
    )


def of_piecewise(whole: Piecewise, window: StridedInterval) -> mpz:
    if window.size == 1:
        return mpz(window.low in whole)
    if window.step == 1:
        return whole.window(window.low, window.low + window.size)
    return whole.transform(-window.low).divide(window.step).window(0, window.size)


def moved(bits: mpz, source: StridedInterval, target: StridedInterval) -> mpz:
    """Return the bits in the window `target` of the members that some bits give in the window `source`."""
    if source == target:
        return bits
    if not bits or (common := source & target).empty:
        return mpz(0)
    skip, gap = (common.step // window.step if common.step else 1 for window in (source, target))
    bits = bitsets.low(bits >> (common.low - source.low) // (source.step or 1), (common.size - 1) * skip + 1)
    if bits and (skip, gap) != (1, 1):
        bits = bitsets.respaced(bits, skip, gap)
    return bits << (common.low - target.low) // (target.step or 1)
