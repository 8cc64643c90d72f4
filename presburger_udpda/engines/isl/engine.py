"""Bids for every formula. isl cannot say how long it will take, nor decline once it has begun."""

from collections.abc import Iterator
from contextlib import nullcontext
from math import inf
from typing import Any

from ...base import turns
from ...logic import budget
from ...logic.membership import arithmetical
from ...logic.simplify.bitwise import without_xor
from ...logic.simplify.simplification import simplified, unchanged
from ...terms.formulas import operations
from ...terms.linear import Variable
from ...terms.queries import Query, Satisfy, Solutions
from ...terms.sets import SetExpr
from ..interface import Bid, Engine
from ..ranks import Rank


class IslEngine(Engine):
    takes = "formulas, and the sets that they define"
    solves_formulas = True

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, Satisfy):
            yield Bid(Rank.POLYHEDRA, lambda: _satisfy(query))
        elif isinstance(query, Solutions):
            yield Bid(Rank.POLYHEDRA, lambda: _solutions(query))


def _satisfy(query: Satisfy) -> dict[Variable, int] | None:
    """Return a model, from the wording with the fewest divisions.

    When isl works alone it takes the formula as it was written, so a cross-check tests the simplification.
    """
    problem = unchanged(without_xor(query.variables, query.formula), query.variables)
    if query.oracle:
        problem = min(
            simplified(query.formula, tuple(query.variables)),
            problem,
            key=lambda way: len(operations(way.formula)),
        )
    formula = arithmetical(problem.formula, query.oracle)
    from ...logic import polyhedra

    steps = turns.time_left() * budget.ISL_OPERATIONS_PER_SECOND
    with nullcontext() if steps == inf else polyhedra.limited(int(steps)):
        found = polyhedra.points(formula, problem.variables)
        return problem.original(polyhedra.sample(found, problem.variables))


def _solutions(query: Solutions) -> SetExpr:
    formula = arithmetical(without_xor([query.variable], query.formula), query.oracle)
    from ...logic import polyhedra

    return polyhedra.expression(polyhedra.points(formula, [query.variable]), query.variable)
