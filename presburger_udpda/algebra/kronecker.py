"""Sums of sets as products of integers (Kronecker substitution).

Give each bit of a bitset a *field* of several bytes. The product of two such integers then counts, in field
`n`, the ways to write `n` as a sum. So a sum of sets costs one multiplication, which GMP does in nearly
linear time.
"""

from gmpy2 import mpz

from .bitsets import ones

_TO_BYTES = bytes.maketrans(b"01", b"\0\1")
_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")


def spread(bits: mpz, width: int) -> mpz:
    """Return the bitset with each bit moved to the bottom of a field of `width` bytes."""
    data = bits.digits(2).encode().translate(_TO_BYTES)
    fields = bytearray(len(data) * width)
    fields[width - 1 :: width] = data
    return mpz.from_bytes(fields, "big")


def gather(fields: mpz, width: int) -> mpz:
    """Return the bitset of some fields that are each 0 or 1. It is the inverse of `spread`."""
    data = fields.to_bytes((fields.bit_length() // (8 * width) + 1) * width, "big")
    return mpz(data[width - 1 :: width].translate(_TO_DIGITS).decode(), 2)


class Fields:
    """The layout of fields for the numbers below `size`. They are so wide that no count sets a top bit."""

    def __init__(self, size: int) -> None:
        self.width = size.bit_length() // 8 + 1
        self.bits = 8 * self.width
        self.units = spread(ones(size), self.width)
        self.carry = (self.units << self.bits - 1) - self.units

    def clamp(self, fields: mpz) -> mpz:
        """Return the fields with each positive count turned into 1, and without those from `size` on."""
        return (fields + self.carry) >> self.bits - 1 & self.units


def product_sum(left: mpz, right: mpz) -> mpz:
    """Return the bitset of all sums of a member of each."""
    fields = Fields(left.bit_length() + right.bit_length())
    return gather(fields.clamp(spread(left, fields.width) * spread(right, fields.width)), fields.width)
