"""Many rounds of a class, as in `(?=.*\\d).{8,100000}`, while other conditions watch each letter.

The watchers form an automaton with q states. The words of n letters from one state to another are entries
of the n-th power of its matrix, and squaring gives them in O(q³ log n) rules, where writing the count out
takes q·n states.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from ...model.languages import Builder, Item, Letters
from ...model.walk import Steps

State = TypeVar("State", bound=Hashable)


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
        self.edges: dict[State, list[tuple[Letters, State]]] = {}
        self.rows: dict[tuple[State, int, bool], dict[State, Item]] = {}

    def explore(self, start: State, limit: int) -> bool:
        """Whether at most `limit` states can be reached, which are then ready for `paths`."""
        seen, pending = {start}, [start]
        while pending and len(seen) <= limit:
            if (state := pending.pop()) not in self.edges:
                self.edges[state] = list(self.successors(state))
            self.spend(len(self.edges[state]))
            for _, target in self.edges[state]:
                if target not in seen:
                    seen.add(target)
                    pending.append(target)
        return not pending

    def paths(self, start: State, count: int, *, or_fewer: bool = False) -> Steps[dict[State, Item]]:
        """For each state, the words of `count` letters that lead there."""
        if (key := (start, count, or_fewer)) in self.rows:
            return self.rows[key]
        edges = self.edges[start]
        if len(edges) == 1 and edges[0][1] == start and count:
            return {start: Item(edges[0][0], 0 if or_fewer else count, count)}
        bodies: dict[State, list[list[Item]]] = {}
        if count <= 1:
            if or_fewer or not count:
                bodies[start] = [[]]
            for letters, end in edges * count:
                bodies.setdefault(end, []).append([Item(letters)])
        else:
            head = 1 << (count - 1).bit_length() - 1
            for middle, first in (yield self.paths(start, head, or_fewer=or_fewer)).items():
                for end, second in (yield self.paths(middle, count - head, or_fewer=or_fewer)).items():
                    bodies.setdefault(end, []).append([first, second])
        self.spend((20 + count.bit_length() // 64) * sum(map(len, bodies.values())))
        self.rows[key] = {end: Item(self.builder.choice(options)) for end, options in bodies.items()}
        return self.rows[key]
