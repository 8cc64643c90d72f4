"""Compressed words of 0s and 1s, and the sets that they spell: `n` is a member if letter `n` is 1."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import reduce
from itertools import accumulate, chain

from .core import TooLarge, require, spend
from .lassos import MAX_RUNS, Runs, merged


class Word:
    """A word knows its length and its number of 1s. A *stretch* is `size` letters from `start` on."""

    length: int
    ones: int

    def ones_in(self, start: int, size: int) -> int | None:
        """Return the number of 1s in a stretch, or None if the stretch has to be split for that."""
        return self.ones if size == self.length else None

    def seam(self, start: int, size: int) -> tuple[int, int]:
        """Return how urgent it is to split a stretch that is not constant, and after how many letters."""
        return -MAX_RUNS, size // 2


class Plain(Word):
    """A word that is given by its runs of 1s."""

    def __init__(self, runs: Runs, length: int) -> None:
        self.runs, self.length, self._edges = runs, length, list(chain(*runs))
        self._before = list(accumulate((b - a for a, b in runs), initial=0))
        self.ones = self._before[-1]

    def _ones_below(self, end: int) -> int:
        passed = bisect_right(self._edges, end)
        return self._before[passed // 2] + (end - self._edges[passed - 1] if passed % 2 else 0)

    def ones_in(self, start: int, size: int) -> int:
        return self._ones_below(start + size) - self._ones_below(start)

    def seam(self, start: int, size: int) -> tuple[int, int]:
        first, last = bisect_right(self._edges, start), bisect_left(self._edges, start + size)
        return first - last, self._edges[(first + last) // 2] - start


class Concat(Word):
    def __init__(self, left: Word, right: Word) -> None:
        self.left, self.right = left, right
        self.length, self.ones = left.length + right.length, left.ones + right.ones

    def seam(self, start: int, size: int) -> tuple[int, int]:
        return self.length, self.left.length - start


class Power(Word):
    def __init__(self, base: Word, copies: int) -> None:
        self.base, self.copies = base, copies
        self.length, self.ones = base.length * copies, base.ones * copies

    def seam(self, start: int, size: int) -> tuple[int, int]:
        return self.base.length, max((start + size // 2) // self.base.length, 1) * self.base.length - start


class Opaque(Word):
    """A word that can be asked only for single letters and for its whole count."""

    def __init__(self, length: int, ones: int, letter: Callable[[int], bool]) -> None:
        self.length, self.ones, self._letter = length, ones, letter

    def ones_in(self, start: int, size: int) -> int | None:
        return int(self._letter(start)) if size == 1 else super().ones_in(start, size)


EMPTY, BITS = Plain([], 0), (Plain([], 1), Plain([(0, 1)], 1))


def _pair(left: Word, right: Word) -> Word:
    spend(3, left.length + right.length)
    if not left.length or not right.length:
        return left if left.length else right
    if isinstance(left, Plain) and isinstance(right, Plain) and len(left.runs) + len(right.runs) <= 4:
        moved = [(a + left.length, b + left.length) for a, b in right.runs]
        return Plain(merged([*left.runs, *moved]), left.length + right.length)
    return power(left, 2) if left is right else Concat(left, right)


def concat(*words: Word) -> Word:
    """Return the words in a row. A constant result is always `Plain`, so that it is seen at once."""
    return reduce(_pair, words) if words else EMPTY


def power(base: Word, copies: int) -> Word:
    spend(3, length := base.length * copies)
    if base.ones in (0, base.length) or not copies:
        return Plain([(0, length)] if base.ones and copies else [], length)
    return Power(base.base, base.copies * copies) if isinstance(base, Power) else Power(base, copies)


def narrowed(word: Word, start: int, size: int) -> tuple[Word, int]:
    """Return the smallest part of a word that holds a whole stretch, and where the stretch starts in it."""
    depth = 0
    while True:
        depth += 1
        if isinstance(word, Concat) and not start < (seam := word.left.length) < start + size:
            word, start = (word.left, start) if start < seam else (word.right, start - seam)
        elif isinstance(word, Power) and (start := start % word.base.length) + size <= word.base.length:
            word = word.base
        else:
            spend(5 + depth, word.length)
            return word, start


def runs_in(whole: Word) -> Runs:
    """Return the runs of 1s of a word, by splitting it into constant stretches."""
    runs, pending = [], [(whole, 0, 0, whole.length)]
    while pending:
        word, start, position, size = pending.pop()
        word, start = narrowed(word, start, size)
        require(not isinstance(word, Opaque), "large coins cannot be written out", TooLarge)
        if (ones := word.ones_in(start, size)) == size:
            runs.append((position, position + size))
        elif ones != 0:
            _, seam = word.seam(start, size)
            pending += [(word, start, position, seam), (word, start + seam, position + seam, size - seam)]
    return merged(runs)


class Spelled:
    """The set that is spelled by a prefix, and then a loop for ever."""

    def __init__(self, prefix: Word, loop: Word) -> None:
        require(loop.length, "a loop is empty")
        self.prefix, self.threshold = prefix, prefix.length
        self.loop = BITS[loop.ones > 0] if loop.ones in (0, loop.length) else loop
        self.period = self.loop.length
