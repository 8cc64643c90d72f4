"""From a grammar to an expression, one strongly connected component of nonterminals at a time.

A recursive component is solved on bitsets (`fixpoint`), or by Newton's iteration, which over one letter
is exact after as many steps as there are nonterminals (Hopkins and Kozen, LICS 1999; Esparza, Kiefer and
Luttenberger, JACM 2010) and never looks at the size of a constant.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from heapq import heapify, heappop, heappush

from ...model import sets
from ...model.errors import TooLarge
from ...model.grammars import Grammar, Rule
from ...model.sets import NOTHING, SetExpr
from ...model.walk import components
from . import budget
from .fixpoint import Fixpoint
from .reduction import inline, normalise
from .shapes import Shape


class Computed(SetExpr):
    """A leaf whose set is known already."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape


def grammar_to_expression(grammar: Grammar, shape_of: Callable[[SetExpr], Shape]) -> SetExpr:
    """The grammar is trim."""
    if not grammar.rules:
        return NOTHING
    offset, stride, groups = normalise(grammar)

    def below(head: int) -> set[int]:
        return {symbol for rule in groups[head] for symbol, _ in rule.body}

    parts = list(components([0], below))
    tangled = [part for part in parts if 1 < len(part) <= budget.INLINED_COMPONENT]
    if tangled and any(rule.letters > budget.SMALL_CONSTANT for rules in groups for rule in rules):
        for part in tangled:
            inline(part, groups)
        parts = list(components([0], below))
    if max(map(len, parts)) > budget.LARGE_COMPONENT:
        with suppress(TooLarge):  # the many small components around a large one cost more apart than with it
            rules = [rule for part in parts for head in part for rule in groups[head]]
            whole = Computed(Fixpoint(rules, {}).solve([0], 8 * budget.SMALL_CONSTANT)[0])
            return sets.plus(sets.scale(whole, stride), sets.point(offset))
    needed = {0}.union(*({s for head in part for s in below(head)}.difference(part) for part in parts))
    values: dict[int, SetExpr] = {}
    for part in parts:
        rules = [rule for head in part for rule in groups[head]]
        if len(part) == 1 and part[0] not in below(part[0]):
            values[part[0]] = sets.union(*(_sum(rule.letters, rule.body, values) for rule in rules))
        else:
            _Component(part, rules, [head for head in part if head in needed], values, shape_of).solve()
    return sets.plus(sets.scale(values[0], stride), sets.point(offset))


def _sum(letters: int, body: Sequence[tuple[int, int]], values: Mapping[int, SetExpr]) -> SetExpr:
    return sets.plus(*(sets.repeat(values[symbol], copies) for symbol, copies in body), sets.point(letters))


class _Component:
    def __init__(
        self,
        heads: list[int],
        rules: list[Rule],
        wanted: list[int],
        values: dict[int, SetExpr],
        shape_of: Callable[[SetExpr], Shape],
    ) -> None:
        self.heads = set(heads)
        self.rules = rules
        self.wanted = wanted
        self.values = values
        self.shape_of = shape_of

    def solve(self) -> None:
        """Put the wanted nonterminals in `values`."""
        linear = all(sum(copies for s, copies in rule.body if s in self.heads) <= 1 for rule in self.rules)
        if linear and len(self.rules) <= 3 * len(self.heads) + budget.SMALL_COMPONENT:
            with suppress(TooLarge):
                return self.newton(1, min(budget.CHEAP_ELIMINATION, 2 * len(self.rules)) + len(self.rules))
        rounds = 1 if linear else len(self.heads)
        large = max(rule.letters for rule in self.rules) > budget.SMALL_CONSTANT
        methods: list[Callable[[], None]]
        methods = [self.on_bits, lambda: self.newton(rounds, 50 * budget.CHEAP_ELIMINATION)]
        if len(self.heads) <= (budget.SMALL_COMPONENT if large else min(1, budget.SMALL_COMPONENT)):
            methods.reverse()
        with suppress(TooLarge):
            return methods[0]()
        return methods[1]()

    def on_bits(self) -> None:
        outside = {symbol for rule in self.rules for symbol, _ in rule.body} - self.heads
        known = {symbol: self.shape_of(self.values[symbol]) for symbol in outside}
        shapes = Fixpoint(self.rules, known).solve(self.wanted, budget.MAX_PRODUCT_BITS)
        self.values.update(zip(self.wanted, map(Computed, shapes), strict=True))

    def newton(self, rounds: int, most_steps: int) -> None:
        """Iterate `v ↦ Df(v)* + f(∅)` from `f(∅)`."""
        values = self.values
        values.update(dict.fromkeys(self.heads, NOTHING))
        base = self.apply()
        values.update(base)
        for done in range(1, rounds + 1):
            slopes: dict[int, dict[int, list[SetExpr]]] = {head: {} for head in self.heads}
            for head, letters, body in self.rules:
                for symbol in self.heads.intersection(s for s, _ in body):
                    rest = [(s, copies - (s == symbol)) for s, copies in body]
                    slopes[head].setdefault(symbol, []).append(_sum(letters, rest, values))
            values.update(_solve_linear(slopes, base, set(self.wanted), most_steps))
            if done < rounds and all(
                self.shape_of(sets.difference(image, values[head])).least is None
                for head, image in self.apply().items()
            ):
                return

    def apply(self) -> dict[int, SetExpr]:
        images: dict[int, list[SetExpr]] = {head: [] for head in self.heads}
        for head, letters, body in self.rules:
            images[head].append(_sum(letters, body, self.values))
        return {head: sets.union(*parts) for head, parts in images.items()}


def _solve_linear(
    slopes: Mapping[int, Mapping[int, list[SetExpr]]],
    base: Mapping[int, SetExpr],
    last: set[int],
    most_steps: int,
) -> dict[int, SetExpr]:
    """The least solution of `X = base[X] | ⋃ slopes[X][Y] + Y`, eliminating the least connected first."""
    rows = {x: {y: sets.union(*parts) for y, parts in row.items()} for x, row in slopes.items()}
    constants = dict(base)
    users: dict[int, set[int]] = {x: set() for x in rows}
    for x, row in rows.items():
        for y in row:
            users[y].add(x)
    merges = dict.fromkeys(rows, 0)  # breaks ties, so that a long cycle is halved rather than peeled

    def priority(x: int) -> tuple[int, bool, int, int]:
        return len(rows[x]) * len(users[x]), x in last, merges[x], x

    queue = [priority(x) for x in rows]
    heapify(queue)
    eliminated: dict[int, None] = {}
    while queue:
        entry = heappop(queue)
        x = entry[-1]
        if x in eliminated or entry != priority(x):
            continue
        eliminated[x] = None
        loop = sets.star(rows[x].pop(x, NOTHING))
        rows[x] = {y: sets.plus(loop, slope) for y, slope in rows[x].items()}
        constants[x] = sets.plus(loop, constants[x])
        users[x].discard(x)
        most_steps -= len(rows[x]) * len(users[x])
        if most_steps < 0:
            raise TooLarge("the recursive rules have large constants and are too entangled to eliminate")
        for user in users[x]:
            through = rows[user].pop(x)
            constants[user] = sets.union(constants[user], sets.plus(through, constants[x]))
            for y, slope in rows[x].items():
                rows[user][y] = sets.union(rows[user].get(y, NOTHING), sets.plus(through, slope))
                users[y].add(user)
        for y in rows[x]:
            users[y].discard(x)
        for neighbour in {*users[x], *rows[x]}:
            merges[neighbour] = max(merges[neighbour], merges[x] + 1)
            heappush(queue, priority(neighbour))
    solution: dict[int, SetExpr] = {}
    for x in reversed(eliminated):
        solution[x] = sets.union(
            constants[x], *(sets.plus(slope, solution[y]) for y, slope in rows[x].items())
        )
    return solution
