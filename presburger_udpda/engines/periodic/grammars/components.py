"""From a grammar to an expression, one strongly connected component of nonterminals at a time.

A recursive component is solved on bitsets (`fixpoint`), or by Newton's iteration, which over one letter
is exact after as many steps as there are nonterminals (Hopkins and Kozen, LICS 1999; Esparza, Kiefer and
Luttenberger, JACM 2010) and never looks at the size of a constant.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from ....model import sets
from ....model.errors import TooLarge
from ....model.grammars import Grammar, Rule
from ....model.sets import NOTHING, SetExpr
from ....model.walk import components
from .. import budget
from ..piecewise import Piecewise
from .fixpoint import Fixpoint
from .linear_systems import solve_linear
from .normal_form import inline, normalise


class Computed(SetExpr):
    """A leaf whose set is known already."""

    def __init__(self, piecewise: Piecewise) -> None:
        self.piecewise = piecewise


def grammar_to_expression(grammar: Grammar, evaluate: Callable[[SetExpr], Piecewise]) -> SetExpr:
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
            whole = Computed(Fixpoint(rules, {}).solve([0], budget.WHOLE_GRAMMAR_BITS)[0])
            return sets.plus(sets.scale(whole, stride), sets.point(offset))
    needed = {0}.union(*({s for head in part for s in below(head)}.difference(part) for part in parts))
    values: dict[int, SetExpr] = {}
    for part in parts:
        rules = [rule for head in part for rule in groups[head]]
        if len(part) == 1 and part[0] not in below(part[0]):
            values[part[0]] = sets.union(*(_sum(rule.letters, rule.body, values) for rule in rules))
        else:
            _Component(part, rules, [head for head in part if head in needed], values, evaluate).solve()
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
        evaluate: Callable[[SetExpr], Piecewise],
    ) -> None:
        self.heads = set(heads)
        self.rules = rules
        self.wanted = wanted
        self.values = values
        self.evaluate = evaluate

    def solve(self) -> None:
        """Put the wanted nonterminals in `values`."""
        linear = all(sum(copies for s, copies in rule.body if s in self.heads) <= 1 for rule in self.rules)
        if linear and len(self.rules) <= budget.SPARSE_RULES * len(self.heads) + budget.SMALL_COMPONENT:
            with suppress(TooLarge):
                return self.newton(1, min(budget.CHEAP_ELIMINATION, 2 * len(self.rules)) + len(self.rules))
        rounds = 1 if linear else len(self.heads)
        large = max(rule.letters for rule in self.rules) > budget.SMALL_CONSTANT
        methods: list[Callable[[], None]]
        methods = [self.on_bits, lambda: self.newton(rounds, budget.MAX_ELIMINATION)]
        if len(self.heads) <= (budget.SMALL_COMPONENT if large else min(1, budget.SMALL_COMPONENT)):
            methods.reverse()
        with suppress(TooLarge):
            return methods[0]()
        return methods[1]()

    def on_bits(self) -> None:
        outside = {symbol for rule in self.rules for symbol, _ in rule.body} - self.heads
        known = {symbol: self.evaluate(self.values[symbol]) for symbol in outside}
        computed = Fixpoint(self.rules, known).solve(self.wanted, budget.MAX_PRODUCT_BITS)
        self.values.update(zip(self.wanted, map(Computed, computed), strict=True))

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
            values.update(solve_linear(slopes, base, set(self.wanted), most_steps))
            if done < rounds and all(
                self.evaluate(sets.difference(image, values[head])).least is None
                for head, image in self.apply().items()
            ):
                return

    def apply(self) -> dict[int, SetExpr]:
        images: dict[int, list[SetExpr]] = {head: [] for head in self.heads}
        for head, letters, body in self.rules:
            images[head].append(_sum(letters, body, self.values))
        return {head: sets.union(*parts) for head, parts in images.items()}
