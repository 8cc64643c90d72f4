"""Seeing powers as concatenations, and pairs of words as overlapping pieces."""

from collections.abc import Sequence
from math import lcm
from typing import TypeAlias

from ...base.errors import TooLarge
from ...base.walk import by_doubling
from ...terms.words import Concat, Letter, Power, Word, nodes, power
from . import budget

Overlap: TypeAlias = tuple[Word, Word, int]
"""Two words, the second starting so many letters after the first. Only the shared positions count."""


def binary_rules(roots: Sequence[Word]) -> tuple[list[Letter | tuple[int, int]], list[int]]:
    """Chomsky normal form, children first, and the index of each root. No root is empty."""
    rules: list[Letter | tuple[int, int]] = []
    shared: dict[str | tuple[int, int], int] = {}
    number: dict[Word, int] = {}

    def add(key: str | tuple[int, int], rule: Letter | tuple[int, int]) -> int:
        if key not in shared:
            shared[key] = len(rules)
            rules.append(rule)
        return shared[key]

    def pair(left: int, right: int) -> int:
        return add((left, right), (left, right))

    for node in nodes(*roots):
        if isinstance(node, Letter):
            number[node] = add(node.letter, node)
        elif isinstance(node, Power):
            if len(rules) + node.count.bit_length() > budget.MAX_RULES:
                raise TooLarge(
                    f"writing the exponents in binary would take more than {budget.MAX_RULES} rules"
                )
            number[node] = by_doubling(pair, number[node.base], node.count)
        else:
            number[node] = pair(*(number[child] for child in node.children()))
    return rules, [number[root] for root in roots]


class Splitter:
    """Cuts words in two. Equal powers come out as the same object, so that memos recognise them."""

    def __init__(self) -> None:
        self._powers: dict[tuple[Word, int], Word] = {}

    def _power(self, base: Word, count: int) -> Word:
        if (base, count) not in self._powers:
            self._powers[base, count] = power(base, count)
        return self._powers[base, count]

    def halves(self, word: Word) -> tuple[Word, Word]:
        if isinstance(word, Concat):
            return word.left, word.right
        assert isinstance(word, Power)
        half = word.count // 2
        return self._power(word.base, half), self._power(word.base, word.count - half)

    def _parts(self, word: Word, lo: int, hi: int) -> list[tuple[Word, int]]:
        """Smaller words that cover `word[lo:hi]`, each with its position."""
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
        """The start of a long overlap of two powers, which holds the first clash if there is any.

        That is one common period, or for equality the sum of the periods (Fine and Wilf, 1965).
        """
        p, q = x.base.length, y.base.length
        enough = p + q if equality else lcm(p, q)
        if min(x.length, offset + y.length) - max(0, offset) <= 2 * (enough + 2 * p + 2 * q):
            return None
        skipped = max(0, offset) // p * p
        rest = offset - skipped + max(0, -offset) // q * q
        return (self._power(x.base, enough // p + 2), self._power(y.base, enough // q + 2), rest), skipped

    def split(self, x: Word, y: Word, offset: int) -> list[tuple[Overlap, int]]:
        """Smaller overlaps from left to right, each with how far into `x` its first word starts.

        The longer word is cut, unless it has one letter only. One of the two must have several.
        """
        if len(y.letters) == 1 or (x.length >= y.length and len(x.letters) > 1):
            return [((part, y, offset - at), at) for part, at in self._parts(x, offset, offset + y.length)]
        return [((x, part, offset + at), 0) for part, at in self._parts(y, -offset, x.length - offset)]
