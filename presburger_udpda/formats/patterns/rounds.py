"""Many rounds of a class, as in `(?=.*\\d).{8,100000}`, while other conditions watch each letter.

The watchers form an automaton with q states. The words of n letters from one state to another are entries
of the n-th power of its matrix, and squaring gives them in O(q³ log n) rules, where writing the count out
takes q·n states. Where the rows stay narrow, as under a limit on the length, it is O(q log n).
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from typing import Generic, TypeVar

from ...base.walk import Steps
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Builder, Item

State = TypeVar("State", bound=Hashable)


class TooWide(Exception):
    """Too many states watch a repeat for its matrix to be worth squaring."""


class Rounds(Generic[State]):
    def __init__(
        self,
        builder: Builder,
        successors: Callable[[State], Iterable[tuple[Letters, State]]],
        spend: Callable[[int], None],
    ) -> None:
        self.builder = builder
        self.successors = successors
        self.spend = spend
        self.known: dict[State, list[tuple[Letters, State]]] = {}
        self.rows: dict[tuple[State, int], dict[State, Item]] = {}

    def edges(self, state: State) -> list[tuple[Letters, State]]:
        if state not in self.known:
            self.known[state] = list(self.successors(state))
        self.spend(len(self.known[state]))
        return self.known[state]

    def reaches_few(self, start: State, limit: int) -> bool:
        return len(list(islice(self._reached(start), limit + 1))) <= limit

    def _reached(self, start: State) -> Iterator[State]:
        seen, pending = {start}, [start]
        while pending:
            yield (state := pending.pop())
            fresh = [target for _, target in self.edges(state) if target not in seen]
            seen.update(fresh)
            pending += fresh

    def paths(self, start: State, count: int, width: int) -> Steps[dict[State, Item]]:
        """Return, for each state, the words of `count` ≥ 1 letters that lead there from `start`.

        Raises `TooWide` on meeting a row of more than `width` states.
        """
        if (start, count) in self.rows:
            return self.rows[start, count]
        edges = self.edges(start)
        if len(edges) == 1 and edges[0][1] == start:
            return {start: Item(edges[0][0], count, count)}
        bodies: dict[State, list[list[Item]]] = {}
        if count == 1:
            for letters, end in edges:
                bodies.setdefault(end, []).append([Item(letters)])
        else:
            head = 1 << (count - 1).bit_length() - 1
            for middle, first in (yield self.paths(start, head, width)).items():
                for end, second in (yield self.paths(middle, count - head, width)).items():
                    bodies.setdefault(end, []).append([first, second])
        if len(bodies) > width:
            raise TooWide
        self.spend((10 + count.bit_length() // 64) * sum(map(len, bodies.values())))
        self.rows[start, count] = {end: self._entry(options) for end, options in bodies.items()}
        return self.rows[start, count]

    def _entry(self, options: list[list[Item]]) -> Item:
        if len(options) == 1 and all(item.symbol == options[0][0].symbol for item in options[0]):
            count = sum(item.least for item in options[0])
            return Item(options[0][0].symbol, count, count)
        return Item(self.builder.choice(options))
