"""The sets of all nonterminals of one grammar, for little more than the cost of one."""

from collections.abc import Callable

from ....base.errors import TooLarge
from ....base.walk import components
from ....terms import sets
from ....terms.grammars import Grammar, Rule, make_rule
from ....terms.sets import SetExpr
from .. import budget
from ..piecewise import Computed, Piecewise
from .fixpoint import Fixpoint


def restarted(grammar: Grammar, start: int) -> Grammar:
    """Return a grammar for the set of one nonterminal of another."""
    rules = (make_rule(head + 1, n, ((s + 1, k) for s, k in body)) for head, n, body in grammar.rules)
    return Grammar(("S", *grammar.names), (make_rule(0, 0, [(start + 1, 1)]), *rules))


class EveryNonterminal:
    """Solves each strongly connected component of a trim grammar once, when it is first needed."""

    def __init__(self, grammar: Grammar, evaluate: Callable[[SetExpr], Piecewise]) -> None:
        self.grammar = grammar
        self.groups = grammar.by_head()
        self.evaluate = evaluate
        self.values: dict[int, SetExpr] = {}
        self.unions: dict[frozenset[object], SetExpr] = {}  # most groups of a large grammar are alike

    def set_of(self, head: int) -> SetExpr:
        """Return an expression for the lengths that a nonterminal derives."""
        for part in list(components([head], self._unsolved)) if head not in self.values else ():
            rules = [rule for symbol in part for rule in self.groups[symbol]]
            if len(part) == 1 and part[0] not in self._unsolved(part[0]):
                self.values[part[0]] = self._union(rules)
            else:
                self.values.update(zip(part, self._recursive(part, rules), strict=True))
        return self.values[head]

    def _unsolved(self, head: int) -> set[int]:
        return {symbol for rule in self.groups[head] for symbol, _ in rule.body if symbol not in self.values}

    def _union(self, rules: list[Rule]) -> SetExpr:
        """Return the value of a nonterminal that is not recursive. Equal rules give the same node."""
        sums = dict.fromkeys(
            (rule.letters, tuple((self.values[s], n) for s, n in rule.body)) for rule in rules
        )
        if (key := frozenset(sums)) not in self.unions:
            self.unions[key] = sets.union(
                *(
                    sets.plus(*(sets.repeat(*item) for item in body), sets.point(letters))
                    for letters, body in sums
                )
            )
        return self.unions[key]

    def _recursive(self, part: list[int], rules: list[Rule]) -> list[SetExpr]:
        """Return the values of a recursive component: computed on bitsets, or else as grammars."""
        outside = {symbol for rule in rules for symbol, _ in rule.body}.difference(part)
        try:
            known = {symbol: self.evaluate(self.values[symbol]) for symbol in outside}
            return [*map(Computed, Fixpoint(rules, known).solve(part, budget.SURVEY_BITS))]
        except TooLarge:
            return [restarted(self.grammar, head) for head in part]
