"""Finds the words of an expression, shortest first.

This is A* search, whose estimate is each state's lower bound on the length. Of equally good states it takes
the deepest, so where the bound is right it walks straight to a word. A state is dropped if one that was
reached no later has all of its words, which keeps an antichain (De Wulf, Doyen, Henzinger and Raskin, 2006).
"""

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple, Optional

from ...terms.languages.alphabets import Letters, strangeness
from . import budget
from .derivatives import Derivatives
from .nodes import Expression, Meet, alternatives, includes


class Path(NamedTuple):
    """A way from one of the starts to a state."""

    state: Expression
    length: int
    counts: tuple[int, ...]  # of the letters in each counted class
    start: int  # which of them
    last: int = 0  # the mask of the last letter
    before: Optional["Path"] = None


class Search:
    """With `counted`, it finds a word for each length and counts of those classes, not just a shortest one.

    It can be taken up again after its meter has run out and has been given more.
    """

    def __init__(
        self, derivatives: Derivatives, starts: Sequence[Expression], counted: Sequence[int] | None = None
    ) -> None:
        self.derivatives = derivatives
        self.counted = counted
        self._queue: list[tuple[int, int, int, int, int, Path]] = []
        self._reached: dict[object, int] = {}
        self._pushed = 0
        self._antichains: dict[object, list[tuple[Path, frozenset[Expression]]]] = {}
        self._found: set[tuple[int, tuple[int, ...]]] = set()
        letters = derivatives.expressions.minterms.letters
        self._letter = cache(lambda mask: letters(mask).readable())
        self._strangeness = cache(lambda mask: strangeness(letters(mask)))
        for index, start in enumerate(starts):
            self._push(Path(start, 0, (0,) * len(counted or ()), index))

    @property
    def cleared(self) -> int:
        """All words that are shorter than this have been seen. Ask only while the search is unfinished."""
        return self._queue[0][0]

    def word(self, path: Path) -> list[Letters]:
        """Return the letters along a path, each as plain as it can be."""
        letters = []
        while path.before:
            letters.append(self._letter(path.last))
            path = path.before
        return letters[::-1]

    def paths(self) -> Iterator[Path]:
        """Yield paths that spell words, by ascending length."""
        work = self.derivatives.expressions.work
        while self._queue:
            path = self._queue[0][-1]
            state, length, counts, start, _, _ = path
            if not state.shortest and (length, counts) not in self._found:
                self._found.add((length, counts))
                yield path
            moves = self.derivatives.moves(state)
            work.spend(2 + len(moves))
            heappop(self._queue)
            for target, mask in moves.items():
                for letters, more in self._split(mask, counts) if self.counted else ((mask, counts),):
                    self._push(Path(target, length + 1, more, start, letters, path))

    def _split(self, mask: int, counts: tuple[int, ...]) -> list[tuple[int, tuple[int, ...]]]:
        cells: list[tuple[int, tuple[int, ...]]] = [(mask, ())]
        for counted, count in zip(self.counted or (), counts, strict=True):
            halves = (~counted, count), (counted, count + 1)
            cells = [(cell & half, (*found, n)) for cell, found in cells for half, n in halves if cell & half]
        return cells

    def _push(self, path: Path) -> None:
        state, length = path.state, path.length
        key = state if self.counted is None else (state, length, path.counts)
        if self._reached.get(key, length + 1) <= length or (self.counted is None and self._is_covered(path)):
            return
        self._reached[key] = length
        self._pushed += 1
        remaining = sum([part.shortest for part in state.parts]) if type(state) is Meet else state.shortest
        strange = path.last and self._strangeness(path.last)
        heappush(self._queue, (length + state.shortest, -length, strange, remaining, self._pushed, path))

    def _is_covered(self, path: Path) -> bool:
        """Return whether an earlier state has all the words of this one. If none has, note this one."""
        parts, without = _sides(path.state)
        if without is None and not path.state.counted:
            return False
        shapes, taken = (
            tuple([part.shape for part in parts]),
            frozenset(alternatives(without) if without else ()),
        )
        chains = [self._antichains.setdefault(shapes, [])]
        if path.state.counted:
            chains.append(self._antichains.setdefault((shapes, without), []))
        for chain in chains:
            for earlier, fewer in chain:
                if (
                    fewer <= taken
                    and earlier.length <= path.length
                    and all(map(includes, _sides(earlier.state)[0], parts))
                ):
                    return True
        for chain in chains:
            chain[budget.ANTICHAIN - 1 :] = [(path, taken)]
        return False


def _sides(state: Expression) -> tuple[tuple[Expression, ...], Expression | None]:
    return (state.parts, state.without) if type(state) is Meet else ((state,), None)
