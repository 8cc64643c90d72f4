"""Classes of characters, as read off the tables of a regex engine."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from ...terms.languages.alphabets import LAST_CODE_POINT, Letters


@cache
def every_character() -> str:
    """Return all code points in order. Writing a column of bytes at a time is far quicker than `chr`."""
    planes = (LAST_CODE_POINT + 1) >> 16
    data = bytearray(planes << 18)
    data[0::4] = bytes(range(256)) * (planes << 8)
    data[1::4] = b"".join(bytes([byte]) * 256 for byte in range(256)) * planes
    data[2::4] = b"".join(bytes([plane]) * 65536 for plane in range(planes))
    return data.decode("utf-32-le", "surrogatepass")


def scan(runs: Any) -> Letters:
    """Return the class `C` of a compiled `C+`. This takes some milliseconds, so keep the result."""
    return Letters(tuple((run.start(), run.end() - 1) for run in runs.finditer(every_character())))


def span(first: str, last: str) -> Letters:
    return Letters.between((ord(first), ord(last)))


def union(classes: Iterable[Letters]) -> Letters:
    return Letters.between(*(pair for letters in classes for pair in letters.ranges))


ASCII_WORD = union([span("a", "z"), span("A", "Z"), span("0", "9"), Letters.of("_")])
