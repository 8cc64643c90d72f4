"""What a grammar derives: the least sets, one for each nonterminal, that are closed under its rules."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, partial

from . import lassos
from .automata import Rule
from .core import Calls, run, spend
from .equations import System
from .sets import Algebra, Value, repeated


def _components(below: Callable[[int], Iterable[int]]) -> list[list[int]]:
    """Return the groups of mutually recursive nonterminals that 0 needs, each after those that it needs.

    This is Tarjan's algorithm (1972). A visit returns the lowest place on the stack that it can reach.
    """
    groups, stack = [], list[int]()
    places: dict[int, int | None] = {}  # None once the group is complete

    def visit(symbol: int) -> Calls[int]:
        places[symbol] = lowest = own = len(stack)
        stack.append(symbol)
        for other in below(symbol):
            place = places[other] if other in places else (yield visit(other))
            lowest = lowest if place is None else min(lowest, place)
        if lowest == own:
            groups.append(stack[own:])
            places.update(dict.fromkeys(stack[own:]))
            del stack[own:]
        return lowest

    run(visit(0))
    return groups


class _Grammar:
    def __init__(self, rules: Iterable[Rule], algebra: Algebra) -> None:
        self.algebra = algebra
        self.values: dict[int, Callable[[], Value]] = {}  # of a large group, only few are ever needed
        self.bodies: dict[int, list[tuple[int, list[tuple[int, int]]]]] = defaultdict(list)
        for head, letters, body in rules:
            spend(3 + len(body))
            self.bodies[head].append((letters, [(symbol, copies) for symbol, copies in body if copies]))

    def total(self, letters: int, body: Iterable[tuple[int, int]]) -> Value:
        """Return what a body derives whose nonterminals are all known."""
        parts = [self.algebra.repeat(self.values[symbol](), copies) for symbol, copies in body]
        return self.algebra.plus(lassos.point(letters), *parts)

    def solve_one(self, head: int) -> None:
        """Work out a nonterminal `X` that is recursive through no other.

        Lemma (Pilling, 1973): let `B` be what its rules without `X` derive, and `C` what the others derive
        if one `X` is left out and the rest are `B`. Then `X` is `B + star(C)`: all of that can be derived,
        and since sums commute, it is closed under the rules.
        """
        ends, loops = [], []
        for letters, body in self.bodies[head]:
            others = self.total(letters, [(symbol, copies) for symbol, copies in body if symbol != head])
            if again := sum(copies for symbol, copies in body if symbol == head):
                loops.append((others, again - 1))
            else:
                ends.append(others)
        algebra = self.algebra
        value = algebra.union(ends)
        if loops:
            turns = [algebra.plus(others, algebra.repeat(value, more)) for others, more in loops]
            value = algebra.plus(value, algebra.star(algebra.union(turns)))
        self.values[head] = lambda: value

    def solve_group(self, group: list[int]) -> None:
        """Work out mutually recursive nonterminals. What a rule has from outside the group is a constant."""
        system, numbers = System(len(group)), {symbol: index for index, symbol in enumerate(group)}
        constant = cache(lambda letters, body: system.constant(self.algebra.lasso(self.total(letters, body))))
        for head in group:
            for letters, body in self.bodies[head]:
                parts = [repeated(system.plus, numbers[s], copies) for s, copies in body if s in numbers]
                outside = tuple((symbol, copies) for symbol, copies in body if symbol not in numbers)
                if letters or outside or not parts:
                    parts.append(constant(letters, outside))
                system.include(numbers[head], parts)
        solution = self.algebra.solve(system)
        self.values.update({symbol: partial(solution, index) for symbol, index in numbers.items()})


def derived(rules: Iterable[Rule], algebra: Algebra) -> Value:
    """Return the set that nonterminal 0 derives."""
    grammar = _Grammar(rules, algebra)
    for group in _components(lambda head: (s for _, body in grammar.bodies[head] for s, _ in body)):
        if len(group) == 1:
            grammar.solve_one(group[0])
        else:
            grammar.solve_group(group)
    return grammar.values[0]()
