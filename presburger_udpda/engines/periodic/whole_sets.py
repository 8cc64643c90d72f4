"""Evaluates set expressions from the leaves up, and keeps every value."""

from ...automata.unary.grammars import trim
from ...automata.unary.positions import indicator_to_expression
from ...automata.unary.saturation import automaton_to_grammar
from ...base.errors import TooLarge
from ...base.turns import checkpoint
from ...base.walk import postorder
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.sets import Indicator, SetExpr
from .arithmetic import semilinear
from .arithmetic.common_factors import CommonFactors
from .arithmetic.differences import differences
from .arithmetic.multiples import all_multiples
from .arithmetic.semilinear import LinearPart, Semilinear
from .piecewise import Computed, Piecewise, from_points, from_runs, intersect


class WholeSets:
    """The values of all expressions that have been asked for, and of their parts."""

    def __init__(self) -> None:
        self.factors = CommonFactors()
        self._values: dict[SetExpr, Semilinear] = {}
        self._grammars: dict[SetExpr, Grammar] = {}
        self._spelled_out: dict[SetExpr, SetExpr] = {}
        self._declined: dict[SetExpr, str] = {}

    def piecewise(self, root: SetExpr) -> Piecewise:
        """Return the set, in the form that answers questions."""
        return self.semilinear(root).piecewise

    def has(self, expr: SetExpr) -> bool:
        """Return whether `piecewise` would return at once."""
        return expr in self._values and self._values[expr].computed

    def semilinear(self, root: SetExpr) -> Semilinear:
        """Return the set, with its sums and stars still symbolic."""
        for expr in postorder([root], self._inputs, self._values):
            checkpoint()
            parts = self._inputs(expr)
            inputs = [self._values[part] for part in parts]
            self._values[expr] = _evaluate(expr, inputs) if parts == expr.operands() else inputs[0]
        return self._values[root]

    def _inputs(self, expr: SetExpr) -> tuple[SetExpr, ...]:
        """Return the sets to evaluate first: the operands, or else one equal expression that is easier."""
        if isinstance(expr, Grammar | Automaton | Indicator):
            return (self.spelled_out(expr),)
        factored = self.factors.factored(expr)
        return expr.operands() if factored is expr else (factored,)

    def grammar(self, expr: Grammar | Automaton) -> Grammar:
        """Return a trim grammar for a grammar or an automaton."""
        if expr not in self._grammars:
            self._grammars[expr] = trim(expr) if isinstance(expr, Grammar) else automaton_to_grammar(expr)
        return self._grammars[expr]

    def spelled_out(self, expr: Grammar | Automaton | Indicator) -> SetExpr:
        """Return an equal expression that is made of operations on sets. A refusal is remembered too."""
        if expr in self._declined:
            raise TooLarge(self._declined[expr])
        if expr not in self._spelled_out:
            from .grammars.components import grammar_to_expression

            try:
                found = (
                    indicator_to_expression(expr)
                    if isinstance(expr, Indicator)
                    else grammar_to_expression(self.grammar(expr), self.piecewise)
                )
            except TooLarge as error:
                self._declined[expr] = str(error)
                raise
            self._spelled_out.setdefault(expr, found)
        return self._spelled_out[expr]


def _evaluate(expr: SetExpr, inputs: list[Semilinear]) -> Semilinear:
    """Return the value of one operation, given those of its operands."""
    match expr:
        case sets.Finite(members):
            return semilinear.finite(from_points(members))
        case sets.Span(low, high):
            run = from_runs([(low, (low if high is None else high) + 1)])
            return Semilinear([LinearPart((run,), (1,) if high is None else ())])
        case sets.Union():
            return semilinear.union(inputs)
        case sets.Sum(parts):
            return _sum(parts, inputs)
        case sets.Star(part) | sets.Repeat(part) if isinstance(part, sets.STARS):
            return inputs[0]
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
        case _:
            assert isinstance(expr, Computed)
            piecewise = expr.piecewise
    return Semilinear(whole=[piecewise])


def _sum(parts: tuple[SetExpr, ...], inputs: list[Semilinear]) -> Semilinear:
    """Return the value of a sum. A single number is added as a shift, which leaves computed sets computed."""
    offset, result = 0, None
    for part, value in zip(parts, inputs, strict=True):
        if isinstance(part, sets.Finite) and len(part.members) == 1:
            offset += part.members[0]
        else:
            result = value if result is None else result + value
    result = semilinear.ZERO if result is None else result
    return result.shift(offset) if offset else result
