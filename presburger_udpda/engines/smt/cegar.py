"""Decides `∃*∀*` formulas, and so `∀*∃*` claims, by counterexample-guided abstraction refinement (CEGAR).

Each part that says "there is no derivation" or "there are no values" is abstracted to a Boolean guess. If a
model relies on a wrong guess, the derivation or the values that refute it are generalised to a region, which
a lemma then excludes. Values are generalised by model-based projection (Bjørner and Janota, LPAR 2015). All
calls to Z3 are free of quantifiers.
"""

import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import inf

import z3

from ...base.errors import Fault
from ...base.methods import credit
from ...base.walk import Steps
from ...logic.analysis.quotients import Quotients
from ...terms import formulas
from ...terms.formulas import Exists, Formula
from ...terms.linear import Division, Linear, Variable
from ...terms.sets import SetExpr
from . import budget
from .catalogue import Catalogue
from .congruences import normalised
from .covers import Cover
from .encoding import Encoder
from .parikh import Parikh
from .solving import Model, OutOfTime, Solver, Term, holds_in, number, value_of
from .stripes import within


class TooDeep(Exception):
    """The quantifiers alternate more than once."""


class _Existential(Encoder):
    """Leaves existential variables free, and lists them in `hidden`."""

    def __init__(self, catalogue: Catalogue, constants: dict[Variable, Term] | None = None) -> None:
        super().__init__(catalogue, constants)
        self.hidden: list[Term] = []
        self.derivations: list[Parikh] = []

    def member(self, term: Term, expr: SetExpr, positive: bool) -> Term:
        if not positive:
            return super().member(term, expr, positive)
        parikh = Parikh(self.catalogue.cover(expr).grammar)
        credit("Parikh formula")
        self.derivations.append(parikh)
        self.hidden += parikh.variables
        return z3.And(parikh.derivation, parikh.length == term)

    def quantifier(self, formula: Exists, positive: bool) -> Steps[Term]:
        if not positive:
            raise TooDeep
        self.hidden += map(self.constant, formula.variables)
        return (yield self.formula(formula.body, True))


class _Inner(_Existential):
    """One `∃` that the outer formula denies. Its `parameters` are the outer constants that it speaks of."""

    def __init__(self, formula: Exists, outer: Encoder) -> None:
        free = sorted(formula.free, key=lambda variable: variable.serial)
        super().__init__(outer.catalogue, {variable: outer.constant(variable) for variable in free})
        self.denied = formula
        self.parameters = list(self.constants.values())
        self.quotients = Quotients()
        self.body = z3.And(self.encode(formula), *map(self.encode, self.quotients.definitions()))
        self.hidden += map(self.constant, self.quotients.variables())
        self.solver = Solver(self.body)
        self.rounds = 0
        self.plain = Encoder(outer.catalogue, self.constants)

    def term(self, linear: Linear) -> Term:
        """Return a term without `div` and `mod`, since Z3's projection is reliable on linear constraints."""
        return super().term(self.quotients.linear(linear))

    def regions(self, outer: Model) -> list[Term]:
        """Conditions on the parameters, true in `outer`, under which there are values, if `outer` has any.

        The first is a projection, and any other a hunch.
        """
        model = self.solver.model(p == outer.eval(p, model_completion=True) for p in self.parameters)
        if model is None:
            return []
        values = [(constant, model.eval(constant, model_completion=True)) for constant in self.hidden]
        bound = (z3.Ast * len(self.hidden))(*(constant.as_ast() for constant in self.hidden))
        context = self.body.ctx
        projected = z3.Z3_qe_model_project(context.ref(), model.model, len(bound), bound, self.body.as_ast())
        region = normalised(z3.substitute(z3.BoolRef(projected, context), *values))
        if not holds_in(model, region):
            raise Fault("Z3's projection does not hold in the model that it came from")
        credit("CEGAR with model-based projection")
        self.rounds += 1
        return [region, *(self._digit_by_digit(model, values) if self.rounds in budget.DIGIT_ROUNDS else ())]

    def _digit_by_digit(self, model: Model, values: list[tuple[Term, Term]]) -> Iterator[Term]:
        """Solve equations as one reads off digits, the largest coefficient first.

        Projection would go through the residues one at a time. Any terms at all give a sound region.
        """
        unsolved = set(self.denied.variables)
        solved: list[tuple[Term, Term]] = []
        for part in formulas.conjuncts(self.denied.body):
            if not isinstance(part, formulas.IsZero) or any(
                isinstance(u, Division) for u in part.term.unknowns()
            ):
                continue
            digits = [(u, c) for u, c in part.term.terms if isinstance(u, Variable) and u in unsolved]
            digits.sort(key=lambda digit: -abs(digit[1]))
            sign = -1 if digits and digits[0][1] < 0 else 1
            digits = [(u, c * sign) for u, c in digits]
            unsolved.difference_update(u for u, _ in digits)
            zeros = [(self.constant(u), number(0)) for u, _ in digits]
            rest = -z3.substitute(self.plain.term(part.term * sign), *solved, *zeros)
            below = sum(c * value_of(model, self.constant(u)) for u, c in digits)
            for unknown, c in digits:
                below -= c * value_of(model, self.constant(unknown))
                reserved, size = number(below - below % abs(c)), number(abs(c))
                digit = (rest - reserved) / size
                solved.append((self.constant(unknown), digit if c > 0 else -digit))
                rest = (rest - reserved) % size + reserved
        if len(solved) > 1:
            yield z3.substitute(z3.substitute(self.body, *solved), *values)


class Refiner(_Existential):
    """The CEGAR loop for one formula. Its constructor raises `TooDeep` if the formula is not `∃*∀*`."""

    def __init__(self, catalogue: Catalogue, formula: Formula) -> None:
        super().__init__(catalogue)
        self.absences: list[tuple[Term, Term, Cover]] = []  # guess, term, and the set that it is not in
        self.denials: list[tuple[Term, _Inner]] = []
        self.solver = Solver()
        self.solver.add(self.encode(formula))

    def member(self, term: Term, expr: SetExpr, positive: bool) -> Term:
        if positive:
            return super().member(term, expr, positive)
        guess, cover = z3.FreshBool(), self.catalogue.cover(expr)
        self.absences.append((guess, term, cover))
        return z3.And(guess, z3.Not(within(cover.stripes, term)))

    def quantifier(self, formula: Exists, positive: bool) -> Steps[Term]:
        if positive:
            return (yield super().quantifier(formula, positive))
        self.denials.append((z3.FreshBool(), _Inner(formula, self)))
        return self.denials[-1][0]

    def solve(self, extra: Iterable[Term] = (), deadline: float = inf) -> Model | None:
        """Return a model of the formula and the extra constraints, or None if there is none.

        After `OutOfTime` another call goes on from what was learned.
        """
        given = list(extra)
        model = self.solver.model(given, deadline)
        while model is not None:
            lemmas = [
                z3.Implies(guess, z3.Not(within(stripes, term)))
                for guess, term, cover in self.absences
                if holds_in(model, guess) and (stripes := cover.learn(value_of(model, term)))
            ]
            hunches = []
            for guess, inner in self.denials:
                if holds_in(model, guess):
                    excluded = [z3.Implies(guess, z3.Not(region)) for region in inner.regions(model)]
                    lemmas += excluded[:1]
                    hunches += excluded[1:]
            if not lemmas:
                for parikh in self.derivations:
                    if holds_in(model, parikh.derivation):
                        parikh.read(model)
                return model
            model = self._next_candidate(given, lemmas, hunches, deadline)
        return None

    def _next_candidate(
        self, given: list[Term], lemmas: list[Term], hunches: list[Term], deadline: float
    ) -> Model | None:
        """Hunches are lemmas that settle a problem at once or only slow Z3 down. They get one brief try."""
        try:
            with suppress(OutOfTime):
                if hunches:
                    return self.solver.model([*given, *hunches], time.monotonic() + budget.HUNCH_SECONDS)
        finally:
            self.solver.add(*lemmas)
        return self.solver.model(given, deadline)
