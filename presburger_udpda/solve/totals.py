"""Finds the engines for a sum over the solutions of a formula. This runs in a worker."""

from contextlib import suppress
from typing import Literal

from ..base.errors import Fault, TooLarge, Undecided
from ..base.methods import credit
from ..base.records import replace
from ..logic.analysis.bounds import range_of
from ..logic.analysis.propagation import quantifier_bounds
from ..terms import formulas, queries, sets
from ..terms.formulas import Formula, Member, Not, all_of, at_most
from ..terms.linear import Linear, evaluate, term
from ..terms.queries import Oracle, Total
from ..terms.sets import SetExpr
from ..terms.substitution import Substitution, substituted
from . import budget, derived
from .router import Router
from .routes import Route, engine
from .translation import periodic, with_pairs


def total(query: Total, router: Router) -> int | Literal["infinite"]:
    """Return the sum that a query asks for. Its formula must be `derived.settled`, and so must its summand.

    Over one variable the engines for sets can help. They go first if sets occur, or if they are all there is.
    A process that races without an engine for sums borrows one, for the sake of the rest of its statement.
    It takes no enumeration, so it also tries isl on inner quantifiers while another process enumerates.
    """
    route = router.route
    if route.helpers and "barvinok" not in route.engines:
        router = Router(Route(("barvinok",), route.helpers), router.answered)
    for_sums = "barvinok" in router.route.engines
    for_sets = tuple(name for name in route.engines if not engine(name).solves_formulas)
    has_sets = any(isinstance(atom, Member) for atom in formulas.atoms(query.formula))
    if len(query.variables) == 1 and for_sets and (has_sets or not for_sums):
        with suppress(Undecided):
            most = budget.FEW_ADDED if for_sums else budget.MAX_ADDED
            return _by_sets(query, Router(Route(for_sets), router.answered), most)
    if has_sets and for_sums:
        query = replace(query, formula=all_of([query.formula, *_greatest_members(query, router)]))
    return router.ask(query)


def _by_sets(query: Total, router: Router, most: int) -> int | Literal["infinite"]:
    """Return a sum over one variable. Its negative values are mirrored, so that they too make a set.

    A constant summand needs only the size of the set. Any other is added up over at most so many members.
    """
    (x,) = query.variables
    halves = [term(x)]
    if (low := quantifier_bounds([x], query.formula)[x].low) is None or low < 0:
        halves.append(-term(x) - 1)
    found = 0
    for value in halves if query.summand != Linear() else ():
        half = query.formula if value == term(x) else substituted(query.formula, {x: value})
        solutions = router.ask(queries.Solutions(all_of([at_most(Linear(), term(x)), half]), x))
        size = derived.measure("count", solutions, router)
        if not query.summand.terms:
            if not isinstance(size, int):
                return "infinite"
            found += size * query.summand.constant
        elif isinstance(size, int) and size <= most and "periodic" in router.route.engines:
            summand = Substitution({x: value})(query.summand)
            found += sum(evaluate(summand, {x: n}) for n in _members(solutions, size))
            router.answered.add("periodic")
        else:
            raise TooLarge("the set has too many members to add up one by one")
    return found


def _members(expr: SetExpr, size: int) -> list[int]:
    found = periodic().members(with_pairs(expr), 0, size + 1, budget.MAX_LISTING_SECONDS)
    if len(found) != size:
        raise Fault("a set has another number of members when they are listed")
    credit("members listed one by one")
    return found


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
