"""Ever wider choices from a class of letters, starting with the letters that are easiest to read."""

from collections.abc import Callable
from itertools import islice
from string import ascii_letters, digits

from ...terms.languages.alphabets import Letters

_ALPHANUMERIC = Letters.of(ascii_letters + digits)
_ASCII = Letters.between((0x20, 0x7E))
_SURROGATES = Letters.between((0xD800, 0xDFFF))
_WILDCARD = 85  # of the 95 printable ASCII characters; a class with so many stands for "anything but ..."
_SEARCHED, _KEPT = 2000, 100  # of the characters outside ASCII


def plainest(letters: Letters) -> Letters:
    """Return the tokens of a class and its plainest kind of characters. Control characters are dropped."""
    common = letters & _ASCII
    if common.size() >= _WILDCARD:
        common &= _ALPHANUMERIC
    found = common or letters & Letters.of("\n") or _foreign(letters) or letters & Letters.of("\t\r")
    return Letters(found.ranges, letters.tokens)


def _legible(letters: Letters) -> Letters:
    found = letters & (_ASCII | Letters.of("\t\r\n")) | _foreign(letters)
    return Letters(found.ranges, letters.tokens)


def _foreign(letters: Letters) -> Letters:
    """Return the first few printable characters of a class that are not ASCII."""
    characters = (chr(code) for low, high in letters.ranges for code in range(max(low, 0x80), high + 1))
    return Letters.of("".join(islice(filter(str.isprintable, islice(characters, _SEARCHED)), _KEPT)))


LEVELS: tuple[Callable[[Letters], Letters], ...] = (
    plainest,
    _legible,
    lambda letters: letters - _SURROGATES,  # which no file in UTF-8 can hold
    lambda letters: letters,
)
