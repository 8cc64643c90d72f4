"""Evaluates set expressions bottom-up, and answers questions from the result."""

from typing import Any

from ...model import sets
from ...model.automata import Automaton
from ...model.compressed import LISTABLE, is_irregular_word
from ...model.errors import TooLarge
from ...model.grammars import Grammar, trim
from ...model.positions import indicator_to_expression
from ...model.queries import Explicit, SetQuery
from ...model.results import Summary
from ...model.saturation import automaton_to_grammar
from ...model.sets import Indicator, SetExpr
from ...model.walk import postorder
from ..interface import SetEngine
from .arithmetic import semilinear
from .arithmetic.differences import differences
from .arithmetic.multiples import all_multiples
from .arithmetic.semilinear import Semilinear, Term
from .grammars.components import Computed, grammar_to_expression
from .piecewise import Piecewise, from_points, from_runs, intersect
from .representations.patterns import Pattern


class PeriodicEngine(SetEngine):
    takes = "sets, and formulas that can be rewritten as questions about sets"

    def __init__(self) -> None:
        self._values: dict[SetExpr, Semilinear] = {}
        self._lowered: dict[SetExpr, SetExpr] = {}
        self._declined: dict[SetExpr, str] = {}

    def cost(self, query: SetQuery[Any]) -> float:
        """It cannot tell before it tries, except that it works long on a word before it gives up."""
        pairs = (part for part in sets.subexpressions(*query.sets()) if isinstance(part, Indicator))
        long = any(pair.prefix.length + pair.loop.length > LISTABLE for pair in pairs)
        if any(map(is_irregular_word, query.sets())) or (long and not isinstance(query, Explicit)):
            return 10.0
        return 0.05

    def least(self, expr: SetExpr) -> int | None:
        return self.shape(expr).least

    def contains(self, expr: SetExpr, number: int) -> bool:
        return number in self.shape(expr)

    def is_finite(self, expr: SetExpr) -> bool:
        return self.shape(expr).finite

    def greatest(self, expr: SetExpr) -> int | None:
        return self.shape(expr).greatest

    def count(self, expr: SetExpr) -> int:
        return self.shape(expr).count()

    def explicit(self, expr: SetExpr) -> SetExpr | Summary:
        from .printing.expressions import describe

        return describe(self.shape(expr))

    def indicator(self, expr: SetExpr) -> Indicator:
        """The pair with the shortest prefix and loop."""
        from .printing.indicators import to_indicator

        return to_indicator(self.shape(expr))

    def lasso(self, expr: SetExpr) -> tuple[int, int, bool]:
        """The least threshold, a period, and whether that is known to be the least."""
        from .printing.minimal import least_tail

        threshold, tail = least_tail(self.shape(expr))
        return threshold, tail.period, isinstance(tail, Pattern)

    def shape(self, root: SetExpr) -> Piecewise:
        for expr in postorder([root], self._inputs, self._values):
            self._values[expr] = self._evaluate(expr, [self._values[part] for part in self._inputs(expr)])
        return self._values[root].piecewise

    def without_blocks(self, root: SetExpr) -> SetExpr:
        """An equal expression in which grammars and automata are spelled out."""
        return sets.rebuild(
            root, lambda expr: self._inputs(expr)[0] if isinstance(expr, Grammar | Automaton) else None
        )

    def _inputs(self, expr: SetExpr) -> tuple[SetExpr, ...]:
        if not isinstance(expr, Grammar | Automaton | Indicator):
            return expr.operands()
        if expr in self._declined:
            raise TooLarge(self._declined[expr])
        if expr not in self._lowered:
            if isinstance(expr, Indicator):
                self._lowered[expr] = indicator_to_expression(expr)
            else:
                grammar = trim(expr) if isinstance(expr, Grammar) else automaton_to_grammar(expr)
                try:
                    self._lowered[expr] = grammar_to_expression(grammar, self.shape)
                except TooLarge as error:
                    self._declined[expr] = str(error)
                    raise
        return (self._lowered[expr],)

    def _evaluate(self, expr: SetExpr, inputs: list[Semilinear]) -> Semilinear:
        match expr:
            case sets.Finite(members):
                return semilinear.finite(from_points(members))
            case sets.Span(low, high):
                run = from_runs([(low, (low if high is None else high) + 1)])
                return Semilinear([Term((run,), (1,) if high is None else ())])
            case sets.Union():
                return semilinear.union(inputs)
            case sets.Sum(parts):
                return _sum(parts, inputs)
            case sets.Repeat(_, factor):
                return inputs[0].repeat(factor)
            case sets.Scale(_, factor):
                return inputs[0].scale(factor)
            case sets.Star():
                return inputs[0].star()
            case sets.Multiples(sets.Finite(members)):
                return semilinear.multiples(members)
            case sets.Multiples():
                piecewise = all_multiples(inputs[0].piecewise)
            case sets.Intersection():
                piecewise = intersect(part.piecewise for part in inputs)
            case sets.Complement():
                piecewise = ~inputs[0].piecewise
            case sets.Minus():
                piecewise = differences(inputs[0], inputs[1].piecewise)
            case sets.Divide(_, factor):
                piecewise = inputs[0].piecewise.divide(factor)
            case Computed():
                piecewise = expr.piecewise
            case _:
                return inputs[0]  # a grammar, an automaton or an indicator pair, lowered
        return Semilinear(computed=[piecewise])


def _sum(parts: tuple[SetExpr, ...], inputs: list[Semilinear]) -> Semilinear:
    """Adding a single number is a shift, which needs no terms."""
    offset, result = 0, None
    for part, value in zip(parts, inputs, strict=True):
        if isinstance(part, sets.Finite) and len(part.members) == 1:
            offset += part.members[0]
        else:
            result = value if result is None else result + value
    result = semilinear.ZERO if result is None else result
    return result.shift(offset) if offset else result
