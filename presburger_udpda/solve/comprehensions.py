"""The ways to answer a query about a set with `{x in D: claim}` in it. This runs in a worker."""

from typing import Any

from ..base.bisection import greatest, least
from ..logic.analysis.propagation import quantifier_bounds
from ..terms import formulas, queries
from ..terms.formulas import all_of, at_most
from ..terms.linear import Linear, term, variable
from ..terms.queries import Oracle, SetQuery
from . import derived

SEARCHABLE = queries.Contains | queries.Least | queries.LeastDifference | queries.Greatest | queries.IsFinite


def by_elimination(query: SetQuery[Any], oracle: Oracle) -> Any:
    return oracle.ask(query.translated(lambda expr: derived.without_comprehensions(expr, oracle)))


def by_search(query: SetQuery[Any], oracle: Oracle) -> Any:
    """One satisfiability query for each bit of the answer. The set itself is never computed."""
    query = query.as_least() if isinstance(query, queries.LeastDifference) else query
    n = variable("n")
    inside = derived.settled(formulas.member(term(n), query.set), oracle)

    def find(low: int, high: int | None) -> int | None:
        upper = [] if high is None else [at_most(term(n), Linear(high))]
        values = oracle.ask(queries.Satisfy(all_of([at_most(Linear(low), term(n)), *upper, inside]), [n]))
        return None if values is None else values[n]

    if isinstance(query, queries.Contains):
        return find(query.number, query.number) is not None
    if isinstance(query, queries.IsFinite):
        bound = variable("bound")
        beyond = formulas.exists([n], all_of([at_most(term(bound), term(n)), inside]))
        bounded = quantifier_bounds([n], inside)[n].high is not None
        return bounded or oracle.ask(queries.Satisfy(formulas.negate(beyond), [bound])) is not None
    if (found := find(0, None)) is None:
        return None
    if isinstance(query, queries.Least):
        query.offer(found)
        return least(find, 0, found)
    return greatest(find, found)
