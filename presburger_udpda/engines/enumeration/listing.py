"""Plans the listing of all solutions of a formula in one variable."""

from collections.abc import Callable, Iterable

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge
from ...logic.analysis.propagation import quantifier_bounds
from ...logic.analysis.splitting import flattened
from ...terms import sets
from ...terms.formulas import Formula, all_of
from ...terms.linear import Variable, term
from ...terms.queries import Oracle
from ...terms.sets import SetExpr
from ...terms.substitution import Substitution
from . import budget
from .blocks import Block, block_of
from .costs import TOO_LARGE, passes_for
from .planning import Planner
from .plans import points

Listing = tuple[int, Callable[[], SetExpr]]
"""A cost, and the function that lists the set."""


def by_testing(formula: Formula, variable: Variable, oracle: Oracle | None) -> Listing:
    """Return the plan that tests each value of the variable."""
    bounds = quantifier_bounds([variable], formula)[variable] & Bounds(0, None)
    ranges = Block([variable], [], {variable: bounds}).ranges()
    passes, planned = Planner().formula(formula, {variable: bounds}, points(ranges))

    def run() -> SetExpr:
        from .evaluation import intervals

        return _union(intervals(ranges, planned, oracle))

    return passes + points(ranges), run


def as_image(formula: Formula, variable: Variable, oracle: Oracle | None) -> Listing:
    """Return the plan that computes the variable at each inner point, for values that are far apart."""
    if (whole := block_of(*flattened([variable], formula), {})) is None:
        return 0, lambda: sets.NOTHING
    block, images = whole.computed()
    ranges, value = block.ranges(), term(variable)
    for v, image in images:
        value = Substitution({v: image})(value)
    if (size := points(ranges)) > budget.MAX_INTERVALS:
        raise TooLarge(TOO_LARGE)
    passes, planned = Planner().formula(all_of(block.parts), block.box, size)

    def run() -> SetExpr:
        from .arrays import Terms
        from .evaluation import solutions

        terms = Terms().declare(ranges)
        batches = (batch.full(terms.value(value, batch)) for batch in solutions(ranges, planned, oracle))
        return sets.finite(n for values in batches for n in values.tolist())

    return passes + passes_for([value], block.box, size) + budget.LISTED_NUMBER * size, run


def _union(intervals: Iterable[tuple[int, int]]) -> SetExpr:
    """Return the set of some intervals, of which the short ones are written member by member."""
    members, spans = list[int](), []
    for low, high in intervals:
        if high - low < budget.SHORT_INTERVAL:
            members += range(low, high + 1)
        else:
            spans.append(sets.span(low, high))
    return sets.union(sets.finite(members), *spans)
