"""Finite sets of natural numbers as GMP integers: bit `i` says whether `i` is a member."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from gmpy2 import bit_mask, f_mod_2exp, mpz, xmpz

from ..base.errors import TRY_A_PART, TooLarge
from ..base.numbers import brief
from ..base.turns import checkpoint
from . import budget
from .runs import Run

Array: TypeAlias = Any
"""A NumPy array. NumPy is slow to import, so it is imported only where one is made."""

_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def require(size: int) -> None:
    """Raise `TooLarge` unless a bitset of so many bits may be made."""
    if size > budget.MAX_BITS:
        raise TooLarge(f"a bitset of {brief(size)} bits would be needed; {TRY_A_PART}")


def ones(size: int) -> mpz:
    """Return the set of the numbers below `size`."""
    require(size)
    return bit_mask(size)


def low(bits: mpz, size: int) -> mpz:
    """Return the members below `size`."""
    return bits if bits.bit_length() <= size else f_mod_2exp(bits, size)


def add_progression(bits: mpz, step: int, count: int) -> mpz:
    """Return the sum with `{0, step, …, (count - 1)·step}`, in O(log count) shifts."""
    done = 1
    while done < count:
        more = min(done, count - done)
        bits |= bits << (more * step)
        done += more
    return bits


def add_multiples(bits: mpz, step: int, size: int) -> mpz:
    """Return the sum with all multiples of a positive step, below `size`. No member may reach `size`."""
    while step < size:
        bits |= low(bits, size - step) << step
        step *= 2
    return bits


def tile(bits: mpz, period: int, phase: int, size: int) -> mpz:
    """Return `size` bits of the endless repetition of one period, starting `phase` bits into it."""
    require(size)
    head = period - phase
    if size <= head:
        return low(bits >> phase, size)
    return bits >> phase | add_multiples(low(bits, size - head), period, size - head) << head


def runs(bits: mpz, start: int = 0) -> Iterator[Run]:
    """Yield the runs of members from `start` on, ascending."""
    while (first := bits.bit_scan1(start)) is not None:
        start = bits.bit_scan0(first) or 0
        yield first, start


def members(bits: mpz) -> Iterator[int]:
    """Yield the members, ascending."""
    n = bits.bit_scan1(0)
    while n is not None:
        yield n
        n = bits.bit_scan1(n + 1)


def from_points(ascending: Sequence[int]) -> mpz:
    bits = xmpz(0)
    for n in reversed(ascending):
        bits[n] = 1
    return mpz(bits)


def run_count(bits: mpz) -> int:
    return int((bits ^ bits << 1).bit_count()) // 2


def from_runs(ascending: Iterable[Run], origin: int) -> mpz:
    """Return the bitset of some runs that do not touch, in which bit 0 stands for `origin`.

    A run is a difference of two powers of two, so one subtraction fills them all in.
    """
    starts, stops = xmpz(0), xmpz(0)
    for start, stop in reversed(list(ascending)):
        starts[start - origin] = 1
        stops[stop - origin] = 1
    return mpz(stops) - mpz(starts)


def digits(bits: mpz, size: int) -> str:
    """Return the characteristic sequence of the first `size` numbers, as a string of "0" and "1"."""
    return str((low(bits, size) | mpz(1) << size).digits(2))[:0:-1]


def reverse(bits: mpz, size: int) -> mpz:
    """Return `{size - 1 - n}` for the members `n` below `size`."""
    data = low(bits, size).to_bytes(size // 8 + 1, "little").translate(_REVERSED)
    return mpz.from_bytes(data, "big") >> 8 - size % 8


def to_flags(bits: mpz, size: int) -> Array:
    """Return a NumPy array of `size` Booleans. No member may reach `size`."""
    import numpy as np

    data = np.frombuffer(bits.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(data, count=size, bitorder="little").view(bool)


def from_flags(flags: Array) -> mpz:
    """Return the bitset of a NumPy array of Booleans."""
    import numpy as np

    return mpz.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def respaced(bits: mpz, skip: int, gap: int) -> mpz:
    """Return the bitset with bit `i·skip` moved to `i·gap` for each `i`, and without the other bits."""
    count = (bits.bit_length() - 1) // skip + 1
    if count <= budget.LOOPED_BITS or skip > budget.LOOPED_SKIP:
        return from_points([i * gap for i in range(count) if bits.bit_test(i * skip)])
    if bits.bit_count() <= budget.LOOPED_BITS:
        return from_points([n // skip * gap for n in members(bits) if n % skip == 0])
    import numpy as np

    checkpoint(count * max(skip, gap) * budget.PER_ARRAY_ENTRY / 1e9)
    flags = np.zeros((count - 1) * gap + 1, bool)
    flags[::gap] = to_flags(bits, bits.bit_length())[::skip]
    return from_flags(flags)
