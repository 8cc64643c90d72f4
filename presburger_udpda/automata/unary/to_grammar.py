"""From a set expression to one grammar, of linear size unless a part is scaled in many ways."""

from collections.abc import Callable, Iterable

from ...base.errors import TooLarge
from ...terms.automata import Automaton
from ...terms.grammars import Grammar, Rule, make_rule
from ...terms.sets import (
    STARS,
    Finite,
    Indicator,
    Multiples,
    Repeat,
    Scale,
    SetExpr,
    Span,
    Sum,
    Union,
    finite,
    point,
    star,
    union,
)
from . import budget
from .grammars import trim
from .positions import indicator_to_expression
from .saturation import automaton_to_grammar

_BIT = finite([0, 1])


class _Builder:
    """One nonterminal for each subexpression and each factor by which it is scaled."""

    def __init__(self, resolve: Callable[[SetExpr], SetExpr]) -> None:
        self.resolve = resolve
        self.names: list[str] = []
        self.rules: list[Rule] = []
        self.symbols: dict[tuple[SetExpr, int], int] = {}
        self.pending: list[tuple[SetExpr, int]] = []
        self.lowered: dict[SetExpr, SetExpr] = {}

    def symbol(self, expr: SetExpr, weight: int) -> int:
        if (expr, weight) not in self.symbols:
            self.symbols[expr, weight] = len(self.names)
            self.names.append(expr.names[0] if isinstance(expr, Grammar) else "X")
            self.pending.append((expr, weight))
        return self.symbols[expr, weight]

    def lower(self, expr: SetExpr) -> SetExpr:
        """Return an equal set for a node that has no rules of its own."""
        if isinstance(expr, Automaton):
            return automaton_to_grammar(expr)
        if isinstance(expr, Indicator):
            return indicator_to_expression(expr)
        if isinstance(expr, Multiples) and isinstance(expr.part, Finite):
            return union(*(star(point(member)) for member in expr.part.members))
        return self.resolve(expr)

    def define(self, expr: SetExpr, weight: int) -> None:
        """Add the rules for a set, with each member multiplied by `weight`."""
        head = self.symbols[expr, weight]

        def rule(letters: int, body: Iterable[tuple[SetExpr, int]] = ()) -> None:
            symbols = [(self.symbol(part, weight), copies) for part, copies in body]
            self.rules.append(make_rule(head, letters * weight, symbols))

        if isinstance(expr, Finite):
            for member in expr.members:
                rule(member)
        elif isinstance(expr, Span) and expr.high is not None:
            rule(expr.low, [(_BIT, expr.high - expr.low)])
        elif isinstance(expr, Span):
            rule(expr.low)
            rule(1, [(expr, 1)])
        elif isinstance(expr, Union):
            for part in expr.parts:
                rule(0, [(part, 1)])
        elif isinstance(expr, Sum):
            points = [p for p in expr.parts if isinstance(p, Finite) and len(p.members) == 1]
            others = [p for p in expr.parts if not isinstance(p, Finite) or len(p.members) != 1]
            rule(sum(p.members[0] for p in points), [(part, 1) for part in others])
        elif isinstance(expr, Repeat):
            rule(0, [(expr.part, expr.factor)])
        elif isinstance(expr, Scale):
            self.rules.append(Rule(head, 0, ((self.symbol(expr.part, weight * expr.factor), 1),)))
        elif isinstance(expr, STARS):
            rule(0)
            if isinstance(expr.part, Finite):
                for member in expr.part.members:
                    rule(member, [(expr, 1)])
            else:
                rule(0, [(expr.part, 1), (expr, 1)])
        elif isinstance(expr, Grammar):
            number = [head, *range(len(self.names), len(self.names) + len(expr.names) - 1)]
            self.names += expr.names[1:]
            self.rules += [
                make_rule(number[old], letters * weight, ((number[s], copies) for s, copies in body))
                for old, letters, body in expr.rules
            ]
        else:
            if expr not in self.lowered:
                self.lowered[expr] = self.lower(expr)
            rule(0, [(self.lowered[expr], 1)])


def require_rules(count: int) -> None:
    """Raise `TooLarge` if a grammar that is being built has passed the limit."""
    if count > budget.MAX_RULES:
        raise TooLarge(
            f"the grammar would have more than {budget.MAX_RULES} rules; "
            "try smaller numbers, or a part of the set"
        )


def expression_to_grammar(expr: SetExpr, resolve: Callable[[SetExpr], SetExpr]) -> Grammar:
    """Return a trim grammar for a set.

    Grammars have no complement, intersection or multiples of an arbitrary set, so `resolve` must
    return an equal expression without the operation at its root.
    """
    builder = _Builder(resolve)
    builder.symbol(expr, 1)
    while builder.pending:
        builder.define(*builder.pending.pop())
        require_rules(len(builder.rules))
    return trim(Grammar(tuple(builder.names), tuple(builder.rules)))
