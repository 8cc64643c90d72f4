"""Letters, which are code points or tokens, and classes of them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from ...base.records import record

LAST_CODE_POINT = 0x10FFFF
_READABLE = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_-.+"


class Token(NamedTuple):
    """A letter of a grammar that has a lexer. Within one language, the name tells which token it is."""

    name: str  # as the grammar calls it; for a token without a name, its text
    spellings: tuple[str, ...] = ()  # its literal texts, without quotes; a witness shows the first

    def text(self) -> str:
        return self.spellings[0] if self.spellings else self.name


@record
class Letters:
    """Any one letter of a class. The empty class matches nothing."""

    ranges: tuple[tuple[int, int], ...] = ()  # code points: inclusive, sorted, with gaps between them
    tokens: frozenset[Token] = frozenset()
    preferred: str | None = None  # the character for a witness to show; equal classes may differ in it
    marks: frozenset[int] = frozenset()  # the stretches of patterns that it lies in; operators drop them

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Letters)
            and self.ranges == other.ranges
            and self.tokens == other.tokens
            and self.marks == other.marks
        )

    def __hash__(self) -> int:
        return hash((self.ranges, self.tokens, self.marks))

    @staticmethod
    def between(*ranges: tuple[int, int]) -> "Letters":
        """Return the class of some inclusive ranges of code points, which may overlap or be empty."""
        merged: list[tuple[int, int]] = []
        for low, high in sorted(pair for pair in ranges if pair[0] <= pair[1]):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(merged[-1][1], high)
            else:
                merged.append((low, high))
        return Letters(tuple(merged))

    @staticmethod
    def of(characters: str) -> "Letters":
        """Return the class of some characters, of which a witness shows the first."""
        ranges = Letters.between(*((ord(c), ord(c)) for c in characters)).ranges
        return Letters(ranges, preferred=characters[:1] or None)

    def __bool__(self) -> bool:
        return bool(self.ranges or self.tokens)

    def __invert__(self) -> "Letters":
        """Return the other code points. A class of tokens is negated by `all_tokens - it`."""
        ends = [-1, *(end for pair in self.ranges for end in pair), LAST_CODE_POINT + 1]
        return Letters.between(*((a + 1, b - 1) for a, b in zip(ends[::2], ends[1::2], strict=True)))

    def __or__(self, other: "Letters") -> "Letters":
        return Letters(Letters.between(*self.ranges, *other.ranges).ranges, self.tokens | other.tokens)

    def __sub__(self, other: "Letters") -> "Letters":
        return Letters((~(~self | other)).ranges, self.tokens - other.tokens)

    def __and__(self, other: "Letters") -> "Letters":
        return Letters((~(~self | ~other)).ranges, self.tokens & other.tokens)

    def has(self, letter: "Letters") -> bool:
        """Return whether a single letter is in the class."""
        if letter.tokens:
            return letter.tokens <= self.tokens
        code = letter.ranges[0][0]
        index = bisect_right(self.ranges, (code, LAST_CODE_POINT + 1))
        return index > 0 and code <= self.ranges[index - 1][1]

    def size(self) -> int:
        return len(self.tokens) + sum(high - low + 1 for low, high in self.ranges)

    def readable(self) -> "Letters":
        """Return the plainest letter of a class, which must not be empty."""
        if not self.ranges:
            return Letters(tokens=frozenset([min(self.tokens, key=lambda t: (not t.spellings, t.name))]))
        wishes = (ord(c) for c in (self.preferred or "") + _READABLE)
        listed = (code for code in wishes if any(low <= code <= high for low, high in self.ranges))
        early = (code for low, high in self.ranges for code in range(low, min(high, low + 255) + 1))
        visible = (code for code in early if chr(code).isprintable() and code != ord(" "))
        space = (ord(" ") for low, high in self.ranges if low <= ord(" ") <= high)
        encodable = (code for pair in self.ranges for code in pair if not 0xD800 <= code <= 0xDFFF)
        return Letters.of(chr(next(chain(listed, visible, space, encodable), self.ranges[0][0])))


ANY_CHARACTER = Letters.between((0, LAST_CODE_POINT))
THE_LETTER = Letters.of("a")
"""A set of numbers is a language over this letter."""


def all_letters(classes: Iterable[Letters]) -> Letters:
    """Return the union of some classes."""
    distinct = set(classes)
    ranges = Letters.between(*(pair for letters in distinct for pair in letters.ranges)).ranges
    return Letters(ranges, frozenset().union(*(letters.tokens for letters in distinct)))


def joined(word: Sequence[Letters]) -> str:
    """Return the text of some single letters, with spaces between them if there are tokens."""
    if not any(letter.tokens for letter in word):
        return "".join([chr(letter.ranges[0][0]) for letter in word])
    return " ".join(min(x.tokens).text() if x.tokens else chr(x.ranges[0][0]) for x in word)


@lru_cache(maxsize=4096)
def strangeness(letters: Letters) -> int:
    """Return 0 if a class has a visible letter, 1 if it has at least a space, and 2 if it has neither."""
    text = joined([letters.readable()])
    return int(text.isspace()) if text.isprintable() else 2
