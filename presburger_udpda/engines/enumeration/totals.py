"""Sums a term over the solutions of a formula, by visiting every point of their box."""

from collections.abc import Iterator
from functools import partial

from ...base.errors import TooLarge
from ...base.methods import credit
from ...logic.analysis.bounds import magnitude, ranges_within
from ...logic.membership import arithmetical
from ...terms.formulas import all_of, conjuncts
from ...terms.queries import Total
from ...terms.substitution import Substitution
from ..interface import Bid
from . import budget
from .blocks import block_of
from .costs import TOO_LARGE, passes_for
from .planning import Planner
from .plans import points


def bids(query: Total) -> Iterator[Bid]:
    """Yield bids with growing limits. Planning waits for its turn, as it takes longer than most sums."""
    for passes in (*budget.TOTAL_PASSES, budget.MAX_PASSES):
        yield Bid.taking(passes / budget.PASSES_PER_SECOND, partial(_total, query, passes))


def _total(query: Total, most_passes: int) -> int:
    formula = query.formula if query.oracle else arithmetical(query.formula, None)
    if (whole := block_of(query.variables, conjuncts(formula), {})) is None:
        return 0
    block, images = whole.computed()
    summand = query.summand
    for v, image in images:
        summand = Substitution({v: image})(summand)
    ranges = block.ranges()
    passes, planned = Planner().formula(all_of(block.parts), block.box, points(ranges))
    if passes + points(ranges) + passes_for([summand], block.box, points(ranges)) > most_passes:
        raise TooLarge(TOO_LARGE)
    from .arrays import Terms
    from .evaluation import solutions

    terms = Terms().declare(ranges)
    fits = magnitude(summand, ranges_within(summand, block.box)) * budget.CHUNK < budget.MACHINE_WORD
    found = 0
    for batch in solutions(ranges, planned, query.oracle):
        values = terms.value(summand, batch)
        if isinstance(values, int):
            found += values * batch.size
        else:
            found += int(values.sum()) if fits else sum(values.tolist())
    credit("enumeration")
    return found
