"""From formulas and memberships to Z3 terms. Subclasses choose what to do with quantifiers and hard sets."""

from typing import Any

import z3

from ...base.walk import Steps, each, run
from ...terms import formulas, sets
from ...terms.formulas import Formula
from ...terms.linear import Division, Linear, Unknown, Variable, unknowns_within
from ...terms.sets import BOOLEAN, SetExpr
from .catalogue import Catalogue
from .solving import Term, number
from .stripes import within


class Encoder:
    """Writes each part in the polarity in which it occurs, so that negation reaches the leaves."""

    def __init__(self, catalogue: Catalogue, constants: dict[Variable, Term] | None = None) -> None:
        self.catalogue = catalogue
        self.constants = {} if constants is None else constants
        self._divisions: dict[Unknown, Term] = {}
        self._made: dict[Any, Term] = {}

    def constant(self, variable: Variable) -> Term:
        """Return the Z3 constant that stands for a variable."""
        if variable not in self.constants:
            self.constants[variable] = z3.FreshInt("x")
        return self.constants[variable]

    def encode(self, formula: Formula) -> Term:
        return run(self.formula(formula, True))

    def term(self, linear: Linear) -> Term:
        for unknown in unknowns_within(linear):
            if isinstance(unknown, Division) and unknown not in self._divisions:
                # On integers, Z3's `/` and `%` are SMT-LIB's `div` and `mod`.
                dividend, divisor = self._sum(unknown.dividend), number(unknown.divisor)
                self._divisions[unknown] = dividend % divisor if unknown.remainder else dividend / divisor
        return self._sum(linear)

    def _sum(self, linear: Linear) -> Term:
        terms = [
            (self.constant(u) if isinstance(u, Variable) else self._divisions[u], c) for u, c in linear.terms
        ]
        parts = [term if c == 1 else number(c) * term for term, c in terms]
        if linear.constant or not parts:
            parts.append(number(linear.constant))
        return z3.Sum(parts) if len(parts) > 1 else parts[0]

    def formula(self, formula: Formula, positive: bool) -> Steps[Term]:
        """Return a formula if `positive`, and else its negation."""
        if (formula, positive) in self._made:
            return self._made[formula, positive]
        match formula:
            case formulas.AtMostZero():
                made = self.term(formula.term) <= 0 if positive else self.term(formula.term) > 0
            case formulas.IsZero():
                made = self.term(formula.term) == 0 if positive else self.term(formula.term) != 0
            case formulas.Member():
                term = self.term(formula.term)
                inside = yield self._natural(term, formula.set, positive)
                made = z3.And(term >= 0, inside) if positive else z3.Or(term < 0, inside)
            case formulas.Not(part):
                made = yield self.formula(part, not positive)
            case formulas.Exists():
                made = yield self.quantifier(formula, positive)
            case _:
                assert isinstance(formula, formulas.Connective)
                parts = yield each(self.formula(part, positive) for part in formula.parts)
                made = (z3.And if isinstance(formula, formulas.And) == positive else z3.Or)(parts)
        self._made[formula, positive] = made
        return made

    def _natural(self, term: Term, expr: SetExpr, positive: bool) -> Steps[Term]:
        """Return membership or its negation, for a term that is known not to be negative."""
        key = term.get_id(), expr, positive
        if key not in self._made:
            if isinstance(expr, sets.Complement):
                made = yield self._natural(term, expr.part, not positive)
            elif isinstance(expr, BOOLEAN):
                parts = yield each(self._natural(term, part, positive) for part in expr.operands())
                made = (z3.And if isinstance(expr, sets.Intersection) == positive else z3.Or)(parts)
            elif (stripes := self.catalogue.known(expr)) is not None:
                made = within(stripes, term) if positive else z3.Not(within(stripes, term))
            elif isinstance(expr, sets.Indicator) and not positive:
                made = self.member(term, expr.complement(), True)
            else:
                made = self.member(term, expr, positive)
            self._made[key] = made, term  # an id is only unique while its term lives
        return self._made[key][0]

    def member(self, term: Term, expr: SetExpr, positive: bool) -> Term:
        """Return membership or its negation, for a set whose stripes are not yet known."""
        inside = self.catalogue.exact(expr, term)[0]
        return inside if positive else z3.Not(inside)

    def quantifier(self, formula: formulas.Exists, positive: bool) -> Steps[Term]:
        """Return a quantified formula or its negation."""
        body = yield self.formula(formula.body, True)
        found = z3.Exists([self.constant(variable) for variable in formula.variables], body)
        return found if positive else z3.Not(found)
