"""Answers queries about sets by bisection over CEGAR. For formulas it also has Z3's own procedures."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from math import inf
from typing import Any

import z3

from ...base.bisection import greatest, least
from ...base.errors import Undecided
from ...base.methods import credit
from ...logic.simplify.bitwise import without_xor
from ...logic.simplify.simplification import simplified, unchanged
from ...terms import formulas, sets
from ...terms.formulas import Formula
from ...terms.linear import Variable, term, variable
from ...terms.queries import Least, LeastDifference, Query, Satisfy, SetQuery
from ...terms.sets import SetExpr
from ..interface import Bid, SetEngine
from ..ranks import Rank
from . import bitvectors, budget
from .catalogue import Catalogue, size
from .cegar import Refiner, TooDeep
from .encoding import Encoder
from .solving import Model, OutOfTime, model_of, number, value_of


class SmtEngine(SetEngine):
    takes = "sets and claims, but computes no sum over points and no whole set {x in D: claim}"
    solves_formulas = True

    def __init__(self) -> None:
        self.catalogue = Catalogue()

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, Satisfy):
            yield Bid(Rank.LAST_RESORT, lambda: self.satisfy(query.formula, query.variables))
        else:
            yield from super().bids(query)

    def rank(self, query: SetQuery[Any]) -> Rank:
        return Rank.LAST_RESORT

    def answer(self, query: SetQuery[Any]) -> Any:
        query = query.as_least() if isinstance(query, LeastDifference) else query
        return self.least(query.set, query.offer) if isinstance(query, Least) else super().answer(query)

    def _search(self, expr: SetExpr) -> Callable[[int, int | None], int | None]:
        """Return a function that finds some member in a range, and keeps what it learns between calls."""
        n = variable("n")
        refiner = Refiner(self.catalogue, formulas.member(term(n), expr))
        constant = refiner.constant(n)

        def find(low: int, high: int | None) -> int | None:
            upper = [] if high is None else [constant <= number(high)]
            model = refiner.solve([constant >= number(low), *upper])
            return None if model is None else value_of(model, constant)

        return find

    def least(self, expr: SetExpr, offer: Callable[[int], None] = lambda _: None) -> int | None:
        find = self._search(expr)
        if (found := find(0, budget.SMALL)) is not None:
            return least(find, 0, found)
        if (found := find(budget.SMALL + 1, None)) is None:
            return None
        offer(found)
        return least(find, budget.SMALL + 1, found)

    def contains(self, expr: SetExpr, number: int) -> bool:
        return self._search(expr)(number, number) is not None

    def is_finite(self, expr: SetExpr) -> bool:
        return self.catalogue.is_finite(expr)

    def greatest(self, expr: SetExpr) -> int | None:
        find = self._search(expr)
        found = find(0, None)
        return None if found is None else greatest(find, found)

    def count(self, expr: SetExpr) -> int:
        return sum(map(size, self.catalogue.stripes(expr, disjoint=True)))

    def explicit(self, expr: SetExpr) -> SetExpr:
        return sets.union(*(stripe.expression() for stripe in self.catalogue.stripes(expr)))

    def satisfy(self, formula: Formula, variables: Sequence[Variable]) -> dict[Variable, int] | None:
        """Return a model of a formula, or None if there is none.

        Where there is a `∀`, CEGAR takes turns of doubling length with Z3's own procedures. The formula is
        first taken as it was written, so that a cross-check tests the simplification where it can.
        """
        with suppress(Undecided):
            if bitvectors.suits(formula, variables):
                return bitvectors.satisfy(formula, variables)
        written = unchanged(without_xor(variables, formula), variables)
        try:
            loops = [(written, Refiner(self.catalogue, written.formula))]
        except TooDeep:
            return self._by_z3(written.formula, variables, None)
        turn = budget.FIRST_TURN if loops[0][1].denials else inf
        while True:
            for problem, refiner in loops:
                with suppress(OutOfTime):
                    model = refiner.solve(deadline=time.monotonic() + turn)
                    return problem.original(_values(model, refiner, problem.variables))
                if len(loops) == 1 and not (simpler := simplified(formula, tuple(variables))).as_written:
                    with suppress(TooDeep):  # the new loop has its first turn at once
                        loops.append((simpler, Refiner(self.catalogue, simpler.formula)))
            with suppress(Undecided):
                return self._by_z3(written.formula, variables, turn)
            turn *= 2

    def _by_z3(
        self, formula: Formula, variables: Sequence[Variable], seconds: float | None
    ) -> dict[Variable, int] | None:
        """Return a model, or None, from Z3's two procedures for quantifiers, within `seconds` if given.

        Each can stall where the other is quick, so they too take turns.
        """
        encoder = Encoder(self.catalogue)
        encoded = encoder.encode(formula)
        turn = seconds or budget.FIRST_TURN
        while True:
            failures = []
            for solver in (z3.SolverFor("LIA"), z3.SimpleSolver()):
                solver.add(encoded)
                try:
                    model = model_of(solver, turn / 2)
                except Undecided as error:
                    failures.append(error)
                else:
                    credit("Z3's procedures for quantifiers")
                    return _values(model, encoder, variables)
            if seconds or not any(isinstance(failure, OutOfTime) for failure in failures):
                raise failures[0]
            turn *= 2


def _values(
    model: Model | None, encoder: Encoder, variables: Sequence[Variable]
) -> dict[Variable, int] | None:
    return None if model is None else {v: value_of(model, encoder.constant(v)) for v in variables}
