"""Turns a grammar into an expression, one strongly connected component of nonterminals at a time.

A recursive component is solved on bitsets (`fixpoint`), or by Newton's iteration (`newton`).
"""

from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import TypeAlias

from ....base.errors import TooLarge
from ....base.turns import Rival, race
from ....base.walk import components
from ....terms import sets
from ....terms.grammars import Grammar, Rule
from ....terms.sets import NOTHING, SetExpr
from .. import budget
from ..piecewise import Computed, Piecewise
from .fixpoint import Fixpoint
from .newton import is_linear, least_solution
from .normal_form import inline, normalise

Values: TypeAlias = dict[int, SetExpr]


def grammar_to_expression(grammar: Grammar, evaluate: Callable[[SetExpr], Piecewise]) -> SetExpr:
    """Return an expression for the set of a trim grammar. `evaluate` computes the set of any expression."""
    if not grammar.rules:
        return NOTHING
    offset, stride, groups = normalise(grammar)
    return sets.plus(sets.scale(_System(groups, evaluate).solve(), stride), sets.point(offset))


class _System:
    """The rules of a grammar in normal form, by head, and the values of the nonterminals that are solved."""

    def __init__(self, groups: list[list[Rule]], evaluate: Callable[[SetExpr], Piecewise]) -> None:
        self.groups = groups
        self.evaluate = evaluate
        self.large = any(rule.letters > budget.SMALL_CONSTANT for rules in groups for rule in rules)
        self.values: dict[int, SetExpr] = {}

    def below(self, head: int) -> set[int]:
        """Return the nonterminals that the rules of one name."""
        return {symbol for rule in self.groups[head] for symbol, _ in rule.body}

    def rules(self, heads: Iterable[int]) -> list[Rule]:
        return [rule for head in heads for rule in self.groups[head]]

    def solve(self) -> SetExpr:
        """Return the value of the start symbol."""
        parts = list(components([0], self.below))
        if max(map(len, parts)) > budget.LARGE_COMPONENT:
            with suppress(
                TooLarge
            ):  # the many small components around a large one cost more apart than with it
                fixpoint = Fixpoint(self.rules(head for part in parts for head in part), {})
                return Computed(fixpoint.solve([0], budget.WHOLE_GRAMMAR_BITS)[0])
        for part, wanted in self._with_wanted(parts, [0]):
            self.values.update(self._component(part, wanted))
        return self.values[0]

    def _with_wanted(
        self, parts: list[list[int]], roots: Sequence[int]
    ) -> Iterator[tuple[list[int], list[int]]]:
        """Yield each component, with those of its nonterminals that are roots or are named outside it."""
        needed = set(roots).union(
            *({s for h in part for s in self.below(h)}.difference(part) for part in parts)
        )
        return ((part, [head for head in part if head in needed]) for part in parts)

    def _component(self, part: list[int], wanted: list[int]) -> Values:
        """Return the values of the wanted nonterminals of a component. All below it must be solved.

        Newton's iteration is slow on many rules, and bitsets are slow if the last gap comes late. Where both
        may well happen, the two race.
        """
        rules, heads = self.rules(part), set(part)
        newton = partial(self._by_newton, part, wanted)
        if len(part) == 1 and part[0] not in self.below(part[0]):
            return newton(0)

        @cache
        def fixpoint() -> Fixpoint:
            outside = {symbol for rule in rules for symbol, _ in rule.body} - heads
            return Fixpoint(rules, {symbol: self.evaluate(self.values[symbol]) for symbol in outside})

        def on_bits() -> Values:
            return dict(zip(wanted, map(Computed, fixpoint().solve(wanted, budget.MAX_WINDOW)), strict=True))

        def evaluated() -> Values:
            found = newton(budget.MAX_ELIMINATION)
            for head in wanted:
                self.evaluate(found[head])
            return found

        linear = is_linear(rules)
        if linear and len(rules) <= budget.SPARSE_RULES * (len(part) + 1):
            with suppress(TooLarge):
                return newton(min(budget.CHEAP_ELIMINATION, 2 * len(rules)) + len(rules))
        if linear and len(part) <= (budget.SMALL_COMPONENT if self.large else budget.TINY_COMPONENT):
            with suppress(TooLarge):
                return newton(budget.MAX_ELIMINATION)
        if self.large or len(part) <= budget.TINY_COMPONENT:
            rival = Rival(on_bits, budget.NEWTON_LEAD)
            try:
                return race(evaluated, rival)
            except TooLarge:
                return rival.answer()
        with suppress(TooLarge):
            return on_bits()
        return newton(budget.MAX_ELIMINATION)

    def _by_newton(self, part: list[int], wanted: list[int], most_steps: int) -> Values:
        """Return the wanted values by Newton's iteration. Inlining may first split the component."""
        if self.large and 1 < len(part) <= budget.INLINED_COMPONENT:
            inline(part, self.groups)
        heads, values = set(part), ChainMap[int, SetExpr]({}, self.values)
        parts = list(components(wanted, lambda head: self.below(head) & heads))
        for inner, last in self._with_wanted(parts, wanted):
            least_solution(self.rules(inner), values, set(last), most_steps, self.evaluate)
        return {head: values[head] for head in wanted}
