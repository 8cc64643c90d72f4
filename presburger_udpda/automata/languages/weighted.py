"""Grammars whose rules have vectors of weights: what each adds to the length and to some sums of counts."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from ...base.walk import components, postorder
from ...terms.grammars import Grammar, Rule, make_rule
from ...terms.languages.alphabets import Letters, strangeness
from ...terms.languages.rules import Item, Language
from ..rules import shortest_derivations, useful_rules
from . import budget

Measure: TypeAlias = tuple[tuple[Letters | int | None, int], ...]
"""A sum of counts, each with its coefficient. None stands for all letters, and a number for a mark."""

Vector: TypeAlias = tuple[int, ...]
Body: TypeAlias = tuple[tuple[int, int], ...]


class Step(NamedTuple):
    head: int
    weights: Vector  # the length first
    body: Body
    origin: int  # the rule of the language


def weighted(language: Language, measures: Sequence[Measure]) -> "Weighted":
    """Return the grammar whose weights are the length and the measures.

    The language must be trim, and `exact` for the classes in the measures. Of the rules that have the same
    effect, the one with the most readable letters is kept.
    """

    @cache
    def weights(letters: Letters) -> Vector:
        return 1, *(sum(c for of, c in measure if _is_counted(letters, of)) for measure in measures)

    strange = cache(lambda rule: strangeness_of(language.rules[rule].body))
    steps: dict[tuple[int, Vector, Body], Step] = {}
    for origin, (head, body) in enumerate(language.rules):
        total = (0,) * (len(measures) + 1)
        for symbol, copies, _ in body:
            total = plus(total, weights(symbol), copies) if isinstance(symbol, Letters) else total
        key = head, total, make_rule(head, 0, ((s, n) for s, n, _ in body if isinstance(s, int))).body
        if key not in steps or strange(origin) < strange(steps[key].origin):
            steps[key] = Step(*key, origin)
    return Weighted(len(language.names), list(steps.values()))


def _is_counted(letters: Letters, of: Letters | int | None) -> bool:
    return of in letters.marks if isinstance(of, int) else of is None or bool(of & letters)


def strangeness_of(body: Iterable[Item]) -> int:
    """Return the greatest `strangeness` of a rule's letters."""
    return max((strangeness(s) for s, _, _ in body if isinstance(s, Letters)), default=0)


def plus(vector: Vector, other: Vector, times: int) -> Vector:
    return tuple([a + b * times for a, b in zip(vector, other, strict=True)])


class Weighted:
    """A trim grammar. Nonterminals are the numbers below `size`, and 0 is the start."""

    def __init__(self, size: int, steps: list[Step]) -> None:
        self.size = size
        self.steps = steps

    def grammar(self, coordinate: int = 0) -> Grammar:
        """Return the unary grammar of one of the weights, which must not be negative."""
        rules = (Rule(step.head, step.weights[coordinate], step.body) for step in self.steps)
        return Grammar(("X",) * self.size, tuple(rules))

    @cached_property
    def shortest(self) -> dict[int, tuple[Vector, int]]:
        """The weights and the first step of each nonterminal's shortest word. Its parts come before it."""
        found: dict[int, tuple[Vector, int]] = {}
        for head, (_, index) in shortest_derivations(self.steps, [s.weights[0] for s in self.steps]).items():
            found[head] = self._total(self.steps[index], found), index
        return found

    @staticmethod
    def _total(step: Step, shortest: dict[int, tuple[Vector, int]]) -> Vector:
        total = step.weights
        for symbol, copies in step.body:
            total = plus(total, shortest[symbol][0], copies)
        return total

    @cached_property
    def excess(self) -> list[Vector]:
        """What each step adds to the shortest word. A derivation weighs that word and its steps' excess."""
        return [plus(self._total(s, self.shortest), self.shortest[s.head][0], -1) for s in self.steps]

    def shortest_derivation(self) -> list[int]:
        """Return how often the derivation of a shortest word takes each step."""
        counts, needed = [0] * len(self.steps), [1] + [0] * self.size
        for head, (_, index) in reversed(self.shortest.items()):
            counts[index] = needed[head]
            for symbol, copies in self.steps[index].body:
                needed[symbol] += copies * needed[head]
        return counts

    @cached_property
    def groups(self) -> list[list[int]]:
        groups: list[list[int]] = [[] for _ in range(self.size)]
        for index, step in enumerate(self.steps):
            groups[step.head].append(index)
        return groups

    def below(self, head: int) -> Iterator[int]:
        return (symbol for index in self.groups[head] for symbol, _ in self.steps[index].body)

    @cached_property
    def _detours(self) -> tuple[list[int], dict[int, int]]:
        """The length of the shortest word through each step, and the step that leads it to each head."""
        lengths, ways = [0] * len(self.steps), dict[int, int]()
        queue = [(self.shortest[0][0][0], 0, -1)]
        while queue:
            length, head, way = heappop(queue)
            if head not in ways:
                ways[head] = way
                for index in self.groups[head]:
                    lengths[index] = length + self.excess[index][0]
                    for symbol, _ in self.steps[index].body:
                        heappush(queue, (lengths[index], symbol, index))
        return lengths, ways

    def _around(self, chosen: Iterable[int]) -> "Weighted":
        """Return the part that has the shortest word through each of some steps."""
        ways = self._detours[1]

        def needs(index: int) -> list[int]:
            head, _, body, _ = self.steps[index]
            return [ways[head]] * bool(head) + [self.shortest[symbol][1] for symbol, _ in body]

        return _renumbered([self.steps[i] for i in sorted(postorder([self.shortest[0][1], *chosen], needs))])

    def only(self, steps: Iterable[Step]) -> "Weighted":
        """Return the part that can be derived with some of the steps."""
        return _renumbered([step for group in useful_rules(list(steps)).values() for step in group])

    def up_to(self, length: int) -> "Weighted":
        """Return a part that has all the words up to a length."""
        return self._around(i for i, least in enumerate(self._detours[0]) if least <= length)

    def samples(self) -> Iterator["Weighted"]:
        """Yield growing parts of a large grammar, with the first steps of each kind of effect."""
        if len(self.steps) <= budget.SMALL_GRAMMAR:
            return
        parts = components([0], self.below)
        cycle = {symbol: part[0] for part in parts for symbol in part}
        kinds: dict[object, list[int]] = {}
        for index in sorted(range(len(self.steps)), key=self._detours[0].__getitem__):
            (length, *counts), (head, _, body, _) = self.excess[index], self.steps[index]
            loops = any(s == head for s, _ in body), any(cycle[s] == cycle[head] for s, _ in body)
            kinds.setdefault((min(length, 3), *(max(-2, min(n, 2)) for n in counts), loops), []).append(index)
        each = 1
        while 2 * len((part := self._around(i for kind in kinds.values() for i in kind[:each])).steps) < len(
            self.steps
        ):
            yield part
            each *= 4


def _renumbered(kept: list[Step]) -> Weighted:
    number = {head: new for new, head in enumerate(sorted({step.head for step in kept}))}
    steps = [Step(number[h], w, tuple((number[s], n) for s, n in body), at) for h, w, body, at in kept]
    return Weighted(len(number), steps)
