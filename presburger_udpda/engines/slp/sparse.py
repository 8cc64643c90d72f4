"""Clashes where one word has its clashing letters on a few arithmetic progressions.

Say that the other word has `k` clashing letters. It is cut into parts with at most `√k` of them. The letters
of each different part are indexed by their position modulo the progression's step, and each occurrence of a
part then takes one look-up. If few parts are different, that is about `√k` steps: a meet in the middle.
"""

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from ...base.errors import TooLarge
from ...base.work import Work
from ...terms.questions import Clashes
from ...terms.words import Power, Word, nodes, occurrences
from . import budget
from .overlaps import Splitter


class _Progression(NamedTuple):
    start: int
    step: int  # 0 for a single position
    size: int


def first_sparse_clash(left: Word, right: Word, clashes: Clashes) -> int | None:
    """Return the first clash of two words of one length, or None. It may raise `TooLarge`."""
    found = []
    for letter in sorted(left.letters):
        these, those = frozenset(letter), frozenset(b for a, b in clashes if a == letter) & right.letters
        if not those:
            continue
        if (regular := _progressions(right, those)) is not None:
            search = _Search(left, these)
        elif (regular := _progressions(left, these)) is not None:
            search = _Search(right, those)
        else:
            raise TooLarge("neither word has its clashing letters on a few progressions")
        found += [n for progression in regular if (n := search.first_on(progression)) is not None]
    return min(found, default=None)


def _progressions(word: Word, letters: frozenset[str]) -> list[_Progression] | None:
    """Return the positions of some letters as progressions, or None if that takes too many."""
    found: dict[Word, list[_Progression]] = {}
    for node in nodes(word):
        if node.letters.isdisjoint(letters):
            parts = []
        elif node.letters <= letters:
            parts = [_Progression(0, min(1, node.length - 1), node.length)]
        elif isinstance(node, Power):
            parts = []
            for start, step, size in found[node.base]:
                if step * size == node.base.length:
                    parts.append(_Progression(start, step, size * node.count))
                else:
                    starts = (start + step * i for i in range(min(size, budget.FEW_PROGRESSIONS + 1)))
                    parts += [_Progression(n, node.base.length, node.count) for n in starts]
        else:
            left, right = node.children()
            parts = list(found[left])
            for part in found[right]:
                _append(parts, part._replace(start=part.start + left.length))
        if len(parts) > budget.FEW_PROGRESSIONS:
            return None
        found[node] = parts
    return found[word]


def _append(parts: list[_Progression], new: _Progression) -> None:
    """Add a progression that lies after the others, as the continuation of one of them if it is that."""
    for index, old in enumerate(parts):
        step = old.step or new.step or new.start - old.start
        if new.step in (0, step) and new.start == old.start + step * old.size:
            parts[index] = _Progression(old.start, step, old.size + new.size)
            return
    parts.append(new)


class _Search:
    """Finds the first of some letters in a word that lies on a given progression."""

    def __init__(self, word: Word, letters: frozenset[str]) -> None:
        self.word = word
        self.counts = occurrences(word, letters)
        self.splitter = Splitter()
        self.forks: dict[Word, list[tuple[Word, int]]] = {}
        self.work = Work(budget.MAX_SPARSE_STEPS, "a word has too many clashing letters")
        self.work.require(self.counts[word] // budget.INDEXED_LETTERS)

    def _count(self, word: Word) -> int:
        """Return how many of the letters a part has. It may be a power that the splitter has made."""
        return self.counts[word.base] * word.count if isinstance(word, Power) else self.counts[word]

    def _fork(self, word: Word) -> list[tuple[Word, int]]:
        """Return two parts that share the word's letters between them, the later first, with their positions.

        Halves without any of the letters are passed over. If there is only one letter, that is returned.
        """
        if word not in self.forks:
            parts = [(word, 0)]
            while len(parts) == 1 and parts[0][0].length > 1:
                (left, right), at = self.splitter.halves(parts[0][0]), parts[0][1]
                parts = [part for part in ((right, at + left.length), (left, at)) if self._count(part[0])]
            self.forks[word] = parts
        return self.forks[word]

    def _cut(self, word: Word, most: int) -> Iterator[tuple[Word, int]]:
        """Yield from left to right the largest parts with at most so many letters, and their positions."""
        stack = [(word, 0)]
        while stack:
            part, position = stack.pop()
            self.work.spend()
            if part.length == 1 or self._count(part) <= most:
                yield part, position
            else:
                stack += [(smaller, position + at) for smaller, at in self._fork(part)]

    def first_on(self, progression: _Progression) -> int | None:
        if not self.counts[self.word]:
            return None
        start, step = progression.start, progression.step or self.word.length
        last = start + step * (progression.size - 1)
        indexes: dict[Word, dict[int, list[int]]] = {}
        most = min(budget.INDEXED_LETTERS, isqrt(self.counts[self.word]))
        for part, position in self._cut(self.word, most):
            if position > last:
                break
            if position + part.length <= start:
                continue
            if part not in indexes:
                indexes[part] = {}
                for _, at in self._cut(part, 0):
                    indexes[part].setdefault(at % step, []).append(at)
            for at in indexes[part].get((start - position) % step, ()):
                if start <= position + at <= last:
                    return position + at
        return None
