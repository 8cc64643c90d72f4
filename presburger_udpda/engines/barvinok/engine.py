"""Bids for sums, several times over and with growing efforts, since their cost is hard to foresee."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Literal

from ...base.work import Work
from ...terms.formulas import all_of, any_of, at_most
from ...terms.linear import Linear
from ...terms.queries import Query, Total
from ..interface import Bid, Engine
from . import budget

_TOO_LARGE = "the sum has too many cases or cones; try fewer variables, fewer div and mod, or smaller factors"


class BarvinokEngine(Engine):
    takes = "sums over points, and the count of a set that a claim defines"
    solves_formulas = True

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, Total):
            for steps in (*budget.EFFORTS, budget.MAX_STEPS):
                yield Bid.taking(steps / budget.STEPS_PER_SECOND, partial(_total, query, steps))


def _total(query: Total, steps: int) -> int | Literal["infinite"]:
    """Where there are infinitely many points, those whose summand is not 0 may still be few."""
    from . import cases
    from .arithmetic import restated

    work = Work(steps, _TOO_LARGE)
    variables, formula, summand = restated(query, work)
    found = cases.sums(variables, formula, summand, work)
    if found is None and (summand.terms or not summand.constant):
        counted = any_of(at_most(Linear(1), side) for side in (summand, -summand))
        found = cases.sums(variables, all_of([formula, counted]), summand, work)
    return "infinite" if found is None else found.weight
