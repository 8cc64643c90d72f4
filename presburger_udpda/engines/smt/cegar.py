"""Decides `∃*∀*` formulas, and so `∀*∃*` claims, by counterexample-guided abstraction refinement (CEGAR).

Each part that says "there is no derivation" or "there are no values" is abstracted to a Boolean guess. If a
model relies on a wrong guess, the derivation or the values that refute it are generalised to a region, which
a lemma then excludes. Values are generalised by model-based projection (Bjørner and Janota, LPAR 2015). All
calls to Z3 are free of quantifiers.
"""

from collections.abc import Iterable
from math import inf

import z3

from ...base.errors import Fault
from ...base.methods import credit
from ...base.walk import Steps
from ...logic.analysis.quotients import Quotients
from ...terms.formulas import Exists, Formula
from ...terms.linear import Linear, Variable
from ...terms.sets import SetExpr
from .catalogue import Catalogue
from .congruences import normalised
from .covers import Cover
from .encoding import Encoder
from .parikh import Parikh
from .solving import Model, Solver, Term, holds_in, value_of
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
        self.parameters = list(self.constants.values())
        self.quotients = Quotients()
        self.body = z3.And(self.encode(formula), *map(self.encode, self.quotients.definitions()))
        self.hidden += map(self.constant, self.quotients.variables())
        self.solver = Solver(self.body)

    def term(self, linear: Linear) -> Term:
        """Return a term without `div` and `mod`, since Z3's projection is reliable on linear constraints."""
        return super().term(self.quotients.linear(linear))

    def region(self, outer: Model) -> Term | None:
        """Return a condition on the parameters, true in `outer`, under which the `∃` holds.

        Return None if it does not hold in `outer`, where the guess is then right.
        """
        model = self.solver.model(p == outer.eval(p, model_completion=True) for p in self.parameters)
        if model is None:
            return None
        values = [(constant, model.eval(constant, model_completion=True)) for constant in self.hidden]
        bound = (z3.Ast * len(self.hidden))(*(constant.as_ast() for constant in self.hidden))
        context = self.body.ctx
        projected = z3.Z3_qe_model_project(context.ref(), model.model, len(bound), bound, self.body.as_ast())
        region = normalised(z3.substitute(z3.BoolRef(projected, context), *values))
        if not holds_in(model, region):
            raise Fault("Z3's projection does not hold in the model that it came from")
        credit("CEGAR with model-based projection")
        return region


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
            lemmas += [
                z3.Implies(guess, z3.Not(region))
                for guess, inner in self.denials
                if holds_in(model, guess) and (region := inner.region(model)) is not None
            ]
            if not lemmas:
                for parikh in self.derivations:
                    if holds_in(model, parikh.derivation):
                        parikh.read(model)
                return model
            self.solver.add(*lemmas)
            model = self.solver.model(given, deadline)
        return None
