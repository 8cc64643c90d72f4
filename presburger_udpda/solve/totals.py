"""Finds the engines for a sum over the solutions of a formula. This runs in a worker."""

from contextlib import suppress
from dataclasses import replace
from typing import Literal

from ..base.errors import Undecided
from ..logic.analysis.bounds import range_of
from ..logic.analysis.propagation import quantifier_bounds
from ..terms import formulas, queries, sets
from ..terms.formulas import Formula, Member, Not, all_of, at_most
from ..terms.linear import Linear, Variable, term
from ..terms.queries import Oracle, Total
from ..terms.substitution import substituted
from . import derived
from .router import Router
from .schedule import Route, engine, members


def total(query: Total, router: Router) -> int | Literal["infinite"]:
    """Return the sum that a query asks for. Its formula must be `derived.settled`, and so must its summand.

    The engines for sets can count the solutions for one variable, and are best at that if sets occur. A
    process that races on the rest of a statement without an engine for sums borrows the team that has one.
    """
    route = router.route
    if route.helpers and "barvinok" not in route.engines:
        router = Router(Route(members("boxes"), route.helpers), router.answered)
    counts = "barvinok" in router.route.engines
    has_sets = any(isinstance(atom, Member) for atom in formulas.atoms(query.formula))
    if len(query.variables) == 1 and not query.summand.terms and (has_sets or not counts):
        for_sets = tuple(name for name in route.engines if not engine(name).solves_formulas)
        with suppress(Undecided):
            if for_sets:
                return _by_sets(query, Router(Route(for_sets), router.answered))
    if has_sets and counts:
        query = replace(query, formula=all_of([query.formula, *_greatest_members(query, router)]))
    return router.ask(query)


def _by_sets(query: Total, oracle: Oracle) -> int | Literal["infinite"]:
    """Return a constant summand times the number of solutions. The negative ones are mirrored into a set."""
    (x,) = query.variables
    halves = [query.formula]
    if (low := quantifier_bounds([x], query.formula)[x].low) is None or low < 0:
        halves.append(substituted(query.formula, {x: -term(x) - 1}))
    found = 0
    for half in halves if query.summand.constant else ():
        count = _count(all_of([at_most(Linear(), term(x)), half]), x, oracle)
        if count is None:
            return "infinite"
        found += count
    return found * query.summand.constant


def _count(formula: Formula, x: Variable, oracle: Oracle) -> int | None:
    count = derived.measure("count", oracle.ask(queries.Solutions(formula, x)), oracle)
    return count if isinstance(count, int) else None


def _greatest_members(query: Total, oracle: Oracle) -> list[Formula]:
    """Return upper bounds for terms that only a finite set bounds, so that they can be enumerated."""
    box = quantifier_bounds(query.variables, query.formula)
    found = []
    for part in formulas.conjuncts(query.formula):
        atom = part.part if isinstance(part, Not) else part
        if isinstance(atom, Member) and range_of(atom.term, box).high is None:
            allowed = atom.set if atom is part else sets.complement(atom.set)
            with suppress(Undecided):
                if oracle.ask(queries.IsFinite(allowed)):
                    found.append(at_most(atom.term, Linear(oracle.ask(queries.Greatest(allowed)) or 0)))
    return found
