"""Bids what its cheapest plan costs, and less for a look at the points nearest to the origin."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge, Undecided
from ...logic.analysis.bounds import within
from ...logic.analysis.propagation import quantifier_bounds
from ...logic.membership import arithmetical
from ...logic.simplify.bitwise import without_xor
from ...logic.simplify.simplification import Simplified, inner_simplified, simplified, unchanged
from ...terms.formulas import Formula, Member, all_of, subformulas, xors
from ...terms.linear import Unknown
from ...terms.queries import Oracle, Query, Satisfy, Solutions, Total
from ..interface import Bid, Engine
from ..ranks import Rank
from . import budget, listing, totals
from .costs import TOO_LARGE, cheapest
from .searches import Values, run_all, searches

_IMPORT_SECONDS = 0.11


class EnumerationEngine(Engine):
    takes = "formulas whose variables are bounded, and the sets that they define"
    solves_formulas = True

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, Total):
            yield from totals.bids(query)
        if not isinstance(query, Satisfy | Solutions):
            return
        parts = list(subformulas(query.formula))
        if len(parts) > budget.MAX_NODES:
            return
        has_sets = any(isinstance(part, Member) for part in parts)
        if query.oracle or not has_sets:
            yield from _bids(query, query.formula)
        if has_sets:  # spelling them out is work, so it waits for its turn
            yield Bid(
                Rank.TRANSLATION, lambda: _in_turn(_bids(query, arithmetical(query.formula, query.oracle)))
            )


def _in_turn(bids: Iterator[Bid]) -> Any:
    """Return the answer of the first bid, by rank, that has one."""
    *earlier, last = sorted(bids, key=Bid.order)
    for bid in earlier:
        with suppress(Undecided):
            return bid.answer()
    return last.answer()


def _bids(query: Satisfy | Solutions, formula: Formula) -> Iterator[Bid]:
    """Yield the bids for a formula, with the cheaper of its plans as written and simplified.

    Simplifying mostly shrinks the boxes, but it writes `xor` out and may multiply the variables.
    """
    ways: list[Callable[[], tuple[int, Callable[[], Any]]]]
    if isinstance(query, Solutions):
        both = formula, inner_simplified(without_xor([query.variable], formula))
        ways = [partial(listing.by_testing, each, query.variable, query.oracle) for each in both]
        ways.append(partial(listing.as_image, formula, query.variable, query.oracle))
    else:
        problems = unchanged(formula, query.variables), simplified(formula, tuple(query.variables))
        ways = [partial(_one_solution, problem, query.oracle) for problem in problems]
        with suppress(TooLarge):
            passes, search = _one_solution(_corner(problems[0 if any(xors(formula)) else 1]), query.oracle)
            if passes <= budget.MAX_CORNER_PASSES:
                yield Bid.taking(
                    _IMPORT_SECONDS + passes / budget.PASSES_PER_SECOND, lambda: _or_decline(search())
                )
    try:
        passes, answer = cheapest(ways)
        if passes > budget.MAX_PASSES:
            raise TooLarge(TOO_LARGE)
    except TooLarge as error:
        passes, answer = budget.MAX_PASSES, partial(_or_decline, None, str(error))  # for its reason
    yield Bid.taking(_IMPORT_SECONDS + passes / budget.PASSES_PER_SECOND, answer)


def _or_decline(values: Values | None, reason: str = TOO_LARGE) -> Values:
    if values is None:
        raise TooLarge(reason)
    return values


def _corner(problem: Simplified) -> Simplified:
    """Return the problem cut down to the points nearest to the origin, where most counterexamples are."""
    box = quantifier_bounds(problem.variables, problem.formula)
    near: dict[Unknown, Bounds] = {}
    room = budget.CORNER
    wide = sorted(problem.variables, key=lambda v: (box[v].size is None, box[v].size or 0))
    for index, v in enumerate(wide):
        side = 1 << (room.bit_length() - 1) // (len(wide) - index)
        low, high = box[v]
        start = (
            low if low is not None and low > 0 else high - side + 1 if high is not None and high < side else 0
        )
        near[v] = box[v] & Bounds(start, start + side - 1)
        room //= near[v].size or 1
    if all(near[v] == box[v] for v in wide):
        raise TooLarge("the corner is the whole box")
    return problem._replace(formula=all_of([*within(near, wide), problem.formula]))


def _one_solution(problem: Simplified, oracle: Oracle | None) -> tuple[int, Callable[[], Values | None]]:
    """Return the cost of the search for a model, and the function that runs it."""
    planned = searches(problem.variables, problem.formula)
    return sum(search.passes for search in planned), lambda: problem.original(run_all(planned, oracle))
