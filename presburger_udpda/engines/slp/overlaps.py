"""Cuts two compressed words that lie side by side into smaller ones that do, without expanding either."""

from math import lcm
from typing import TypeAlias

from ...terms.words import Concat, Power, Word, power

Overlap: TypeAlias = tuple[Word, Word, int]
"""Two words, the second starting so many letters after the first. Only the shared positions count."""


class Splitter:
    """Cuts words in two. Equal powers come out as the same object, so that memos recognise them."""

    def __init__(self) -> None:
        self._powers: dict[tuple[Word, int], Word] = {}

    def _power(self, base: Word, count: int) -> Word:
        if (base, count) not in self._powers:
            self._powers[base, count] = power(base, count)
        return self._powers[base, count]

    def halves(self, word: Word) -> tuple[Word, Word]:
        """Return two words whose concatenation is this one, which must have at least two letters."""
        if isinstance(word, Concat):
            return word.left, word.right
        assert isinstance(word, Power)
        half = word.count // 2
        return self._power(word.base, half), self._power(word.base, word.count - half)

    def _parts(self, word: Word, lo: int, hi: int) -> list[tuple[Word, int]]:
        """Return one or two smaller words that cover `word[lo:hi]`, each with its position."""
        if isinstance(word, Power):
            size = word.base.length
            first, last = max(lo, 0) // size, (min(hi, word.length) - 1) // size
            if last - first <= 1:
                return [(word.base, copy * size) for copy in range(first, last + 1)]
        left, right = self.halves(word)
        if hi <= left.length:
            return [(left, 0)]
        return [(right, left.length)] if lo >= left.length else [(left, 0), (right, left.length)]

    def shortened(self, x: Power, y: Power, offset: int, *, equality: bool) -> tuple[Overlap, int] | None:
        """Return the start of a long overlap of two powers and its position in `x`, or None if it is short.

        If the powers clash at all, they do so within one common period. For equality the sum of the two
        periods is enough (Fine and Wilf, 1965).
        """
        p, q = x.base.length, y.base.length
        enough = p + q if equality else lcm(p, q)
        if min(x.length, offset + y.length) - max(0, offset) <= 2 * (enough + 2 * p + 2 * q):
            return None
        skipped = max(0, offset) // p * p
        rest = offset - skipped + max(0, -offset) // q * q
        return (self._power(x.base, enough // p + 2), self._power(y.base, enough // q + 2), rest), skipped

    def split(self, x: Word, y: Word, offset: int) -> list[tuple[Overlap, int]]:
        """Return smaller overlaps from left to right, each with how far into `x` its first word starts.

        The longer word is cut, unless it repeats a single letter. One of the two must have different letters.
        """
        if len(y.letters) == 1 or (x.length >= y.length and len(x.letters) > 1):
            return [((part, y, offset - at), at) for part, at in self._parts(x, offset, offset + y.length)]
        return [((x, part, offset + at), 0) for part, at in self._parts(y, -offset, x.length - offset)]
