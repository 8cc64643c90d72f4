"""Decides a claim with leading variables, and then looks for its lexicographically least witness.

The variables are minimised one after another, each by bisection with the earlier ones fixed. The verdict
is reported before that search begins, and the search has a short time limit, so it never costs the verdict.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from time import monotonic

from ..algebra.intervals import ANYTHING, Bounds
from ..base import bisection, turns
from ..base.errors import Undecided
from ..logic import budget
from ..logic.analysis.bounds import Box, between
from ..logic.analysis.propagation import box_by_cases
from ..logic.analysis.splitting import flattened
from ..terms.formulas import Formula, all_of
from ..terms.linear import Linear, Variable, term
from ..terms.queries import Oracle
from ..terms.questions import Check
from ..terms.results import Outcome
from ..terms.substitution import substituted
from . import derived
from .router import Router
from .routes import DIRECT, Route

_PUNCTUAL = ("lattice", "enumeration", "smt")  # they keep to a deadline, which isl may pass by far


def answer(check: Check, router: Router, report: Callable[[Outcome], None]) -> Outcome:
    """Return the outcome of a claim without words. `report` hears of it before its witness is improved.

    `least` is True if the witness is proved least, False if the search was cut short, and None if a
    variable has no lower bound or the claim does not ask for the search.
    """
    began = monotonic()
    body = derived.settled(check.body, router)
    values = derived.model(body, check.variables, router)
    outcome = Outcome("holds" if (values is None) == check.negated else "fails", router.name)
    if values is None or not check.variables:
        return outcome

    def with_witness(values: Mapping[Variable, int], least: bool | None) -> Outcome:
        return outcome._replace(witness={v.name: values[v] for v in check.variables}, least=least)

    if not check.least:
        return with_witness(values, None)
    report(with_witness(values, False))
    search = _Search(body, check.variables, values)
    deadline = monotonic() + (monotonic() - began) + budget.LEAST_SECONDS
    oracles = list(_oracles(router))
    for index, oracle in enumerate(oracles):
        with turns.at_most((deadline - monotonic()) / (len(oracles) - index)), suppress(Undecided):
            bounded = search.finish(oracle)
            return with_witness(search.best, bounded or None)
    return with_witness(search.best, False)


def _oracles(router: Router) -> Iterator[Router]:
    """Yield the engines that found the witness, and then the others, unless one engine works alone."""
    yield router
    route = router.route
    if route.helpers or route == DIRECT:
        others = tuple(name for name in _PUNCTUAL if name not in route.engines)
        yield Router(Route(others, DIRECT.engines))


class _Search:
    """The best witness so far. What has been proved is kept, so another engine can take over at any time."""

    def __init__(self, formula: Formula, variables: Sequence[Variable], best: dict[Variable, int]) -> None:
        self.formula = formula
        self.variables = variables
        self.best = best
        self._done = 0  # so many variables have their final values
        self._floors: dict[Variable, int] = {}  # no smaller value goes with the earlier variables

    def finish(self, oracle: Oracle) -> bool:
        """Minimise the remaining variables. Return False on meeting one that has no lower bound."""
        formula, box = self.formula, _box(self.formula)
        if not self._done and len(self.variables) > 1:
            self._try_corner(box, oracle)
        for v in self.variables[self._done :]:
            if self._done and box.get(v, ANYTHING).low != self.best[v]:
                formula = self._with({u: self.best[u] for u in self.variables[: self._done]}, oracle)
                box = _box(formula)
            if (low := box.get(v, ANYTHING).low) is None:
                return False
            self._minimise(v, low, formula, oracle)
            self._done += 1
        return True

    def _try_corner(self, box: Box, oracle: Oracle) -> None:
        """Take the lowest corner of the box if it is a witness, which saves the queries for each variable."""
        corner = {v: low for v in self.variables if (low := box.get(v, ANYTHING).low) is not None}
        if len(corner) == len(self.variables) and corner != self.best:
            with suppress(Undecided):
                if derived.model(self._with(corner, oracle), (), oracle) is not None:
                    self.best = corner

    def _with(self, values: Mapping[Variable, int], oracle: Oracle) -> Formula:
        """Return the settled formula that is left when some variables have these values."""
        turns.checkpoint()
        return derived.settled(substituted(self.formula, {v: Linear(n) for v, n in values.items()}), oracle)

    def _minimise(self, v: Variable, low: int, formula: Formula, oracle: Oracle) -> None:
        """Lower one variable as far as it goes. The earlier ones must be fixed in the formula.

        Many witnesses are least as they come. So before the bisection, and after each of its successes,
        one query asks whether there is any smaller value at all.
        """
        floors = self._floors
        floors.setdefault(v, low)

        def improves(high: int) -> bool:
            if high < floors[v]:
                return False
            turns.checkpoint()
            narrowed = all_of([*between(term(v), Bounds(floors[v], high)), formula])
            if (found := derived.model(narrowed, self.variables[self._done :], oracle)) is None:
                floors[v] = high + 1
                return False
            self.best = self.best | found
            return True

        def find(_: int, high: int) -> int | None:
            if not improves(high):
                return None
            improves(self.best[v] - 1)
            return self.best[v]

        if improves(self.best[v] - 1) and improves(self.best[v] - 1):
            bisection.least(find, floors[v], self.best[v])


def _box(formula: Formula) -> Box:
    """Return a box around the solutions of a satisfiable formula."""
    return box_by_cases(flattened((), formula)[1], {}) or {}
