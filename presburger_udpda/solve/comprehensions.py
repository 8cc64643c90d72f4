"""The ways to answer a query about a set with `{x in D: claim}` in it. This runs in a worker.

Such a set can be computed, by eliminating the claim's quantifiers. Often it need not be: its least and
greatest members are found by bisection, its size is a sum over points, and a few members can be listed.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from ..base.bisection import greatest, least
from ..base.errors import TooLarge, Undecided
from ..base.methods import credit
from ..confirmation import confirm
from ..engines.interface import Bid
from ..engines.ranks import Rank
from ..logic.analysis.bounds import extent
from ..logic.analysis.propagation import quantifier_bounds
from ..terms import formulas, queries, sets
from ..terms.derived import Comprehension
from ..terms.formulas import Formula, Member, all_of, at_most
from ..terms.linear import Linear, term, variable
from ..terms.queries import Oracle, SetQuery
from . import budget, derived
from .routes import Route, engine

SEARCHABLE = queries.Contains | queries.Least | queries.LeastDifference | queries.Greatest | queries.IsFinite


def bids(query: SetQuery[Any], oracle: Oracle, route: Route) -> Iterator[Bid]:
    """Yield the ways that suit the oracle's engines. Those for sets are best at computing the set."""
    searches = engine(route.engines[0]).solves_formulas
    if isinstance(query, SEARCHABLE):
        first = searches or isinstance(query, queries.Contains)
        yield Bid(Rank.MILLISECONDS if first else Rank.TRANSLATION, partial(by_search, query, oracle))
    if not {"barvinok", "enumeration"}.isdisjoint(route.engines):
        if isinstance(query, queries.Count | queries.IsFinite):
            first = searches or _is_plain_arithmetic(query.set)
            yield Bid(Rank.MILLISECONDS if first else Rank.TRANSLATION, partial(by_total, query, oracle))
        elif isinstance(query, queries.Explicit) and searches and _is_wide(query.set):
            yield Bid(Rank.MILLISECONDS, partial(by_listing, query, oracle, budget.FEW_SOUGHT))
    yield Bid(Rank.REWRITING, partial(by_elimination, query, oracle))
    if isinstance(query, queries.Count | queries.Explicit) and searches:
        yield Bid(Rank.LAST_RESORT, partial(by_listing, query, oracle, budget.MAX_SOUGHT))


def _is_plain_arithmetic(expr: sets.SetExpr) -> bool:
    return isinstance(expr, Comprehension) and not any(
        isinstance(part, Member | formulas.Exists) for part in formulas.subformulas(expr.formula)
    )


def _is_wide(expr: sets.SetExpr) -> bool:
    return (high := extent(expr).high) is None or high > budget.WIDE_SET


class _Members:
    """The members of a set, as the solutions of a formula in the variable `n`."""

    def __init__(self, expr: sets.SetExpr, oracle: Oracle) -> None:
        self.n = variable("n")
        self.formula = derived.settled(formulas.member(term(self.n), expr), oracle)
        self._oracle = oracle

    def within(self, low: int, high: int | None) -> Formula:
        upper = [] if high is None else [at_most(term(self.n), Linear(high))]
        return all_of([at_most(Linear(low), term(self.n)), *upper, self.formula])

    def find(self, low: int, high: int | None) -> int | None:
        """Return any member from `low` to `high`, or None if there is none."""
        values = self._oracle.ask(queries.Satisfy(self.within(low, high), [self.n]))
        return None if values is None else values[self.n]


def by_elimination(query: SetQuery[Any], oracle: Oracle) -> Any:
    """Return the answer for an equal set in which every comprehension has been computed."""
    return oracle.ask(query.translated(lambda expr: derived.without_comprehensions(expr, oracle)))


def by_search(query: SetQuery[Any], oracle: Oracle) -> Any:
    """Return the answer to a `SEARCHABLE` query, from one satisfiability query for each of its bits."""
    query = query.as_least() if isinstance(query, queries.LeastDifference) else query
    members = _Members(query.set, oracle)
    if isinstance(query, queries.Contains):
        return members.find(query.number, query.number) is not None
    if isinstance(query, queries.IsFinite):
        n, bound = members.n, variable("bound")
        beyond = formulas.exists([n], all_of([at_most(term(bound), term(n)), members.formula]))
        bounded = quantifier_bounds([n], members.formula)[n].high is not None
        return bounded or oracle.ask(queries.Satisfy(formulas.negate(beyond), [bound])) is not None
    if (found := members.find(0, None)) is None:
        return None
    if isinstance(query, queries.Least):
        query.offer(found)
        return least(members.find, 0, found)
    return greatest(members.find, found)


def by_total(query: queries.Count | queries.IsFinite, oracle: Oracle) -> int | bool:
    """Return the size of a set, or whether it is finite, as the sum of 1 over its members."""
    members = _Members(query.set, oracle)
    size = oracle.ask(queries.Total(members.within(0, None), [members.n], Linear(1)))
    if isinstance(query, queries.IsFinite):
        return size != "infinite"
    assert size != "infinite"  # only a finite set is counted
    return size


def by_listing(query: queries.Count | queries.Explicit, oracle: Oracle, most: int) -> Any:
    """Return the size or the members of a set that has at most so many. Each takes two searches."""
    members = _Members(query.set, oracle)
    found: list[int] = []
    unsearched: list[tuple[int, int | None]] = [(0, None)]
    while unsearched:
        low, high = unsearched.pop()
        if (high is None or low <= high) and (member := members.find(low, high)) is not None:
            confirm.model(members.formula, {members.n: member})
            found.append(member)
            unsearched += [(low, member - 1), (member + 1, high)]
        if len(found) > most:
            raise TooLarge("the set has too many members to find one by one; try a smaller domain")
    credit("members listed one by one")
    if isinstance(query, queries.Count):
        return len(found)
    with suppress(Undecided):  # an engine for sets may know a shorter expression
        return oracle.ask(queries.Explicit(sets.finite(found)))
    return sets.finite(found)
