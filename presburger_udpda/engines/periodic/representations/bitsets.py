"""Finite sets of small numbers as GMP integers: bit `i` says whether `i` is a member."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from gmpy2 import bit_mask, f_mod_2exp, mpz, xmpz

from ....base.errors import TooLarge
from ....base.numbers import brief
from ....base.turns import checkpoint
from .. import budget

Run: TypeAlias = tuple[int, int]
"""The numbers from the first up to, but without, the second."""

_TO_BYTES = bytes.maketrans(b"01", b"\0\1")
_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def require(size: int) -> None:
    if size > budget.MAX_BITS:
        raise TooLarge(f"a bitset of {brief(size)} bits would be needed")


def ones(size: int) -> mpz:
    require(size)
    return bit_mask(size)


def low(bits: mpz, size: int) -> mpz:
    return bits if bits.bit_length() <= size else f_mod_2exp(bits, size)


def add_progression(bits: mpz, step: int, count: int) -> mpz:
    """The sum with `{0, step, …, (count - 1)·step}`, by doubling."""
    done = 1
    while done < count:
        more = min(done, count - done)
        bits |= bits << (more * step)
        done += more
    return bits


def close(bits: mpz, step: int, size: int) -> mpz:
    """The members below `size` of the sum with all multiples of `step`."""
    while step < size:
        bits |= low(bits, size - step) << step
        step *= 2
    return bits


def tile(bits: mpz, period: int, phase: int, size: int) -> mpz:
    """`size` bits of an endless repetition, starting `phase` bits into a period."""
    require(size)
    head = period - phase
    if size <= head:
        return low(bits >> phase, size)
    return bits >> phase | close(low(bits, size - head), period, size - head) << head


def runs(bits: mpz, start: int = 0) -> Iterator[Run]:
    while (first := bits.bit_scan1(start)) is not None:
        start = bits.bit_scan0(first) or 0
        yield first, start


def members(bits: mpz) -> Iterator[int]:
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
    """A run is a difference of two powers of two, so one subtraction fills them all in."""
    starts, stops = xmpz(0), xmpz(0)
    for start, stop in reversed(list(ascending)):
        starts[start - origin] = 1
        stops[stop - origin] = 1
    return mpz(stops) - mpz(starts)


def digits(bits: mpz, size: int) -> str:
    """The characteristic sequence of the first `size` numbers."""
    return str((low(bits, size) | mpz(1) << size).digits(2))[:0:-1]


def reverse(bits: mpz, size: int) -> mpz:
    data = low(bits, size).to_bytes(size // 8 + 1, "little").translate(_REVERSED)
    return mpz.from_bytes(data, "big") >> 8 - size % 8


def to_flags(bits: mpz, size: int) -> Any:
    """As a NumPy array of `bool`."""
    import numpy as np

    data = np.frombuffer(bits.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(data, count=size, bitorder="little").view(bool)


def from_flags(flags: Any) -> mpz:
    import numpy as np

    return mpz.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def respaced(bits: mpz, skip: int, gap: int) -> mpz:
    """Bit `i·skip` moves to `i·gap`, and the others are dropped."""
    count = (bits.bit_length() - 1) // skip + 1
    if count <= budget.SHORT_SEGMENT or skip > budget.BITS_PER_BLOCK:
        return from_points([i * gap for i in range(count) if bits.bit_test(i * skip)])
    if bits.bit_count() <= budget.SHORT_SEGMENT:
        return from_points([n // skip * gap for n in members(bits) if n % skip == 0])
    import numpy as np

    checkpoint(count * max(skip, gap) * budget.PER_AMOUNT / 1e9)
    flags = np.zeros((count - 1) * gap + 1, bool)
    flags[::gap] = to_flags(bits, bits.bit_length())[::skip]
    return from_flags(flags)


def spread(bits: mpz, width: int) -> mpz:
    """Give each bit a field of `width` bytes."""
    data = bits.digits(2).encode().translate(_TO_BYTES)
    fields = bytearray(len(data) * width)
    fields[width - 1 :: width] = data
    return mpz.from_bytes(fields, "big")


def gather(fields: mpz, width: int) -> mpz:
    """The inverse of `spread`."""
    data = fields.to_bytes((fields.bit_length() // (8 * width) + 1) * width, "big")
    return mpz(data[width - 1 :: width].translate(_TO_DIGITS).decode(), 2)


class Fields:
    """Sums of sets as products of integers (Kronecker substitution), exact below `size`.

    A field counts the ways to make its number, and its top bit stays clear.
    """

    def __init__(self, size: int) -> None:
        self.width = size.bit_length() // 8 + 1
        self.bits = 8 * self.width
        self.units = spread(ones(size), self.width)
        self.carry = (self.units << self.bits - 1) - self.units

    def clamp(self, fields: mpz) -> mpz:
        """Turn each positive count into 1."""
        return (fields + self.carry) >> self.bits - 1 & self.units


def add(left: mpz, right: mpz) -> mpz:
    fields = Fields(left.bit_length() + right.bit_length())
    return gather(fields.clamp(spread(left, fields.width) * spread(right, fields.width)), fields.width)
