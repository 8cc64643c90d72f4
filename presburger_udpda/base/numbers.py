"""Integers of any size, in and out of decimal. `str` and `int` are quadratic and stop at 4,300 digits."""

from typing import Any

from .errors import InvalidInput

MAX_BITS = 1 << 24
"""The size of the largest number, and of the length of the longest word, that input may hold."""

_PYTHON_BITS = 2000  # up to here Python's own arithmetic is quick, and GMP need not be imported


def fast(number: int, bits: int = 0) -> Any:
    """Return the number as a GMP integer if it is long or will grow to many `bits`, and else unchanged."""
    if max(bits, number.bit_length()) <= _PYTHON_BITS:
        return number
    from gmpy2 import mpz

    return mpz(number)


def decimal(number: int) -> str:
    """Return the decimal digits of a number, with its sign."""
    return str(fast(number))


def from_digits(digits: str, base: int = 10) -> int:
    """Return the value of a numeral, which must be valid in the base."""
    if 4 * len(digits) <= _PYTHON_BITS:
        return int(digits, base)
    from gmpy2 import mpz

    return int(mpz(digits, base))


def brief(number: int) -> str:
    """Return a number as text for a message, with the middle of a very long one left out."""
    digits = decimal(number)
    if len(digits) <= 60:
        return digits
    return f"{digits[:12]}...{digits[-12:]} ({len(digits.lstrip('-'))} digits)"


def require_bits(bits: int) -> None:
    """Raise `InvalidInput` if a number of so many bits is more than input may hold."""
    if bits > MAX_BITS:
        raise InvalidInput(f"this number is too large: the limit is {MAX_BITS} bits (five million digits)")


def ceil_div(a: int, b: int) -> int:
    """Return `a / b`, rounded up."""
    return -(-a // b)
