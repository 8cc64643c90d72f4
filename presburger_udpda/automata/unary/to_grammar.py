"""From a set expression to one grammar, of linear size unless a part is scaled in many ways."""

from collections.abc import Callable, Iterable

from ...base.errors import TooLarge
from ...terms.automata import Automaton
from ...terms.grammars import Grammar, Rule, make_rule
from ...terms.sets import (
    Finite,
    Indicator,
    Multiples,
    Repeat,
    Scale,
    SetExpr,
    Span,
    Star,
    Sum,
    Union,
    finite,
    point,
    union,
)
from .grammars import trim
from .positions import indicator_to_expression
from .saturation import automaton_to_grammar

MAX_RULES = 5_000_000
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
        if isinstance(expr, Automaton):
            return automaton_to_grammar(expr)
        if isinstance(expr, Indicator):
            return indicator_to_expression(expr)
        if isinstance(expr, Multiples) and isinstance(expr.part, Finite):
            return union(*(Star(point(member)) for member in expr.part.members))
        return self.resolve(expr)

    def define(self, expr: SetExpr, weight: int) -> None:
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
            constants = [p.members[0] for p in expr.parts if _is_point(p) and isinstance(p, Finite)]
            rule(sum(constants), [(part, 1) for part in expr.parts if not _is_point(part)])
        elif isinstance(expr, Repeat):
            rule(0, [(expr.part, expr.factor)])
        elif isinstance(expr, Scale):
            self.rules.append(Rule(head, 0, ((self.symbol(expr.part, weight * expr.factor), 1),)))
        elif isinstance(expr, Star):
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


def _is_point(expr: SetExpr) -> bool:
    return isinstance(expr, Finite) and len(expr.members) == 1


def expression_to_grammar(expr: SetExpr, resolve: Callable[[SetExpr], SetExpr]) -> Grammar:
    """A trim grammar for a set.

    Grammars have no complement, intersection or multiples of an arbitrary set, so `resolve` must
    return an equal expression without the operation at its root.
    """
    builder = _Builder(resolve)
    builder.symbol(expr, 1)
    while builder.pending:
        builder.define(*builder.pending.pop())
        if len(builder.rules) > MAX_RULES:
            raise TooLarge(f"the grammar would have more than {MAX_RULES} rules")
    return trim(Grammar(tuple(builder.names), tuple(builder.rules)))
