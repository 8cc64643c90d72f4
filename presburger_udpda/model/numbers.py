"""Integers of any size, in and out of decimal. `str` and `int` are quadratic and stop at 4,300 digits."""

from gmpy2 import mpz

from .errors import InvalidInput

MAX_BITS = 1 << 24
"""The size of the largest number, and of the length of the longest word, that input may hold."""


def decimal(number: int) -> str:
    return str(mpz(number).digits())


def brief(number: int) -> str:
    """A number for a message, with the middle of a very long one left out."""
    digits = decimal(number)
    if len(digits) <= 60:
        return digits
    return f"{digits[:12]}...{digits[-12:]} ({len(digits.lstrip('-'))} digits)"


def require_bits(bits: int) -> None:
    if bits > MAX_BITS:
        raise InvalidInput(f"this number is too large: the limit is {MAX_BITS} bits (five million digits)")


def ceil_div(a: int, b: int) -> int:
    return -(-a // b)
