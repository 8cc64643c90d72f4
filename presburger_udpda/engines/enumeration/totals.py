"""Sums a term over the solutions of a formula, by visiting every point of a box."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...base.errors import TooLarge
from ...base.methods import credit
from ...logic.analysis.bounds import magnitude, ranges_within
from ...logic.analysis.splitting import flattened
from ...logic.membership import arithmetical
from ...terms.formulas import Formula, all_of, conjuncts
from ...terms.linear import Linear, Variable, term
from ...terms.queries import Total
from ...terms.substitution import Substitution
from ..interface import Bid
from . import budget
from .blocks import block_of
from .costs import TOO_LARGE, cheapest, passes_for
from .planning import Planner
from .plans import points


def bids(query: Total) -> Iterator[Bid]:
    """Yield bids with growing limits. Planning waits for its turn, as it takes longer than most sums."""
    for passes in (*budget.TOTAL_PASSES, budget.MAX_PASSES):
        yield Bid.taking(passes / budget.PASSES_PER_SECOND, partial(_total, query, passes))


def _total(query: Total, most_passes: int) -> int:
    """Return the sum, from the cheaper of the query's own box and the box with its inner variables.

    The second is the smaller where the values of `{t for …}` are far apart.
    """
    formula = query.formula if query.oracle else arithmetical(query.formula, None)
    ways = [(list(query.variables), conjuncts(formula)), flattened(query.variables, formula)]
    passes, run = cheapest([partial(_plan, query, *way) for way in ways[: 1 + (ways[0] != ways[1])]])
    if passes > most_passes:
        raise TooLarge(TOO_LARGE)
    found = run()
    credit("enumeration")
    return found


def _plan(
    query: Total, variables: Sequence[Variable], parts: Sequence[Formula]
) -> tuple[int, Callable[[], int]]:
    """Return the cost of a sum over the box of some variables, and the function that computes it.

    If there are more variables than the query's, a `key` numbers its points, so that each counts once.
    """
    if (whole := block_of(variables, parts, {})) is None:
        return 0, lambda: 0
    block, images = whole.computed()
    ranges, summand, key = block.ranges(), query.summand, Linear()
    repeats = len(variables) > len(query.variables)
    for v, (low, high) in whole._replace(variables=list(query.variables) * repeats).ranges().items():
        key = key * (high - low + 1) + term(v)
    for v, image in images:
        summand, key = map(Substitution({v: image}), (summand, key))
    size = points(ranges)
    passes, planned = Planner().formula(all_of(block.parts), block.box, size)
    passes += size + passes_for([summand, key], block.box, size)
    if repeats:
        sorting = passes_for([key], block.box, size) + budget.SORTED_ACCESS * size
        if sorting > budget.SORTED_ACCESS * budget.MAX_SORTED // 2:  # keys and summands are both held
            raise TooLarge(TOO_LARGE)
        passes += sorting
    large = {
        each: magnitude(each, ranges_within(each, block.box)) * times >= budget.MACHINE_WORD
        for each, times in ((key, 1), (summand, size))
    }

    def run() -> int:
        import numpy as np

        from .arrays import Terms
        from .evaluation import solutions

        terms, found, keys, summands = Terms().declare(ranges), 0, [], []
        for batch in solutions(ranges, planned, query.oracle):
            values, numbers = (
                batch.full(np.asarray(terms.value(each, batch), object if large[each] else np.int64))
                for each in (summand, key)
            )
            if repeats:
                keys.append(numbers)
                summands.append(values)
            else:
                found += int(values.sum())
        if keys:
            found = int(np.concatenate(summands)[np.unique(np.concatenate(keys), return_index=True)[1]].sum())
        return found

    return passes, run
