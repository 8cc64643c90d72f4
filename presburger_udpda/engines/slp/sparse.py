"""Clashes where one word has its clashing letters on a few arithmetic progressions.

The other word's DAG is cut where a rule holds about the square root of its clashing letters. The rules
below the cut are indexed by residue, and each place above it takes one look-up: a meet in the middle.
"""

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from ...base.errors import TooLarge
from ...terms.questions import Clashes
from ...terms.words import Power, Word, nodes, occurrences
from . import budget
from .pieces import Splitter


class _Progression(NamedTuple):
    start: int
    step: int  # 0 for a single position
    size: int


def first_sparse_clash(left: Word, right: Word, clashes: Clashes) -> int | None:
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
            raise TooLarge("neither word is regular enough")
        found += [n for progression in regular if (n := search.first_on(progression)) is not None]
    return min(found, default=None)


def _progressions(word: Word, letters: frozenset[str]) -> list[_Progression] | None:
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
                    starts = (start + step * i for i in range(min(size, budget.MAX_PROGRESSIONS + 1)))
                    parts += [_Progression(n, node.base.length, node.count) for n in starts]
        else:
            left, right = node.children()
            parts = list(found[left])
            for part in found[right]:
                _append(parts, part._replace(start=part.start + left.length))
        if len(parts) > budget.MAX_PROGRESSIONS:
            return None
        found[node] = parts
    return found[word]


def _append(parts: list[_Progression], new: _Progression) -> None:
    for index, old in enumerate(parts):
        step = old.step or new.step or new.start - old.start
        if new.step in (0, step) and new.start == old.start + step * old.size:
            parts[index] = _Progression(old.start, step, old.size + new.size)
            return
    parts.append(new)


class _Search:
    def __init__(self, word: Word, letters: frozenset[str]) -> None:
        self.word = word
        self.counts = occurrences(word, letters)
        self.splitter = Splitter()
        self.forks: dict[Word, list[tuple[Word, int]]] = {}
        self.work = 0
        if self.counts[word] > budget.MAX_INDEXED * budget.MAX_WORK:
            raise TooLarge("the word has too many clashing letters to meet in the middle")

    def _count(self, word: Word) -> int:
        return self.counts[word.base] * word.count if isinstance(word, Power) else self.counts[word]

    def _fork(self, word: Word) -> list[tuple[Word, int]]:
        """The first two parts that both hold a letter, the later first; or the one letter."""
        if word not in self.forks:
            parts = [(word, 0)]
            while len(parts) == 1 and parts[0][0].length > 1:
                (left, right), at = self.splitter.halves(parts[0][0]), parts[0][1]
                parts = [part for part in ((right, at + left.length), (left, at)) if self._count(part[0])]
            self.forks[word] = parts
        return self.forks[word]

    def _cut(self, word: Word, most: int) -> Iterator[tuple[Word, int]]:
        """From left to right, the largest parts with at most so many letters, and their positions."""
        stack = [(word, 0)]
        while stack:
            part, position = stack.pop()
            self.work += 1
            if self.work > budget.MAX_WORK:
                raise TooLarge("the word has too many clashing letters to meet in the middle")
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
        for part, position in self._cut(self.word, min(budget.MAX_INDEXED, isqrt(self.counts[self.word]))):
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
