"""Reduces claims about whole sets, `min`, `max`, `count` and `{x in D: claim}` to plain queries.

A formula is *settled* when none of these is left in it: it has only arithmetic, and memberships of terms
with variables in sets without comprehensions. The engines take only settled formulas.
"""

from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from typing import Literal

from ..base.walk import Node, postorder
from ..confirmation import confirm
from ..terms import formulas, queries, sets
from ..terms.derived import Comprehension, Statistic
from ..terms.formulas import Formula, Member
from ..terms.linear import Linear, Unknown, Variable, Xor, unknowns_within
from ..terms.queries import Oracle
from ..terms.questions import SetClaim, WordClaim, parts_of
from ..terms.sets import SetExpr
from ..terms.substitution import substituted


def has_comprehension(*exprs: SetExpr) -> bool:
    return any(isinstance(part, Comprehension) for part in sets.subexpressions(*exprs))


def counterexample(
    claim: SetClaim | WordClaim, oracle: Oracle, offer: Callable[[int], None] = lambda _: None
) -> int | None:
    """Return the least number that refutes a claim, confirmed, or None. The claim must not be `finite`.

    `offer` may hear of a counterexample that has yet to be proved least.
    """
    query: queries.Query[int | None]
    if isinstance(claim, WordClaim):
        query = queries.FirstMismatch(claim.left, claim.right, claim.clashes, offer=offer)
    elif claim.relation == "equal":
        query = queries.LeastDifference(*claim.sets, offer=offer)
    else:
        query = queries.Least(claim.counterexamples(), offer=offer)
    if (found := oracle.ask(query)) is not None:
        confirm.refutation(claim, found)
    return found


class _Refuted(Exception):
    """Ends the search for a least counterexample where any will do."""


def _holds(claim: SetClaim | WordClaim, oracle: Oracle) -> bool:
    def refuted(number: int) -> None:
        confirm.refutation(claim, number)
        raise _Refuted

    with suppress(_Refuted):
        return counterexample(claim, oracle, refuted) is None
    return False


def measure(what: str, expr: SetExpr, oracle: Oracle) -> int | Literal["none", "infinite"]:
    """Return the `min`, `max` or `count` of a set."""
    if what != "min" and not oracle.ask(queries.IsFinite(expr)):
        return "infinite"
    if what == "count":
        return oracle.ask(queries.Count(expr))
    found = oracle.ask((queries.Least if what == "min" else queries.Greatest)(expr))
    if found is None:
        return "none"
    confirm.membership(expr, found, True)
    return found


def model(formula: Formula, variables: Sequence[Variable], oracle: Oracle) -> dict[Variable, int] | None:
    """Return confirmed values of the variables that satisfy a settled formula, or None if there are none."""
    if formula is formulas.TRUE or formula is formulas.FALSE:
        return dict.fromkeys(variables, 0) if formula is formulas.TRUE else None
    values = oracle.ask(queries.Satisfy(formula, variables))
    if values is not None:
        confirm.model(formula, values)
    return values


def settled(formula: Formula, oracle: Oracle) -> Formula:
    """Return an equivalent settled formula."""
    settler = _Settler(oracle)
    settler.prepare(formula)
    return settler.rewritten(formula)


def without_comprehensions(expr: SetExpr, oracle: Oracle) -> SetExpr:
    """Return an equal expression in which each `{x in D: claim}` has been computed. It may hold no words."""
    if not has_comprehension(expr):
        return expr
    settler = _Settler(oracle)
    settler.prepare(expr)
    return _computed(settler.flat(expr), oracle)


class _Settler:
    """Settles the definitions in a term from the innermost out, since they can be chained to any depth."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self.values: dict[Unknown, Linear] = {}
        self.truths: dict[Formula, Formula] = {}
        self.sets: dict[SetExpr, SetExpr] = {}
        self.measures: dict[tuple[str, SetExpr], int | str] = {}
        self.has_xor = False

    def prepare(self, root: Node) -> None:
        """Compute each statistic and each claim about whole sets, and settle each comprehension's formula."""
        nodes = list(postorder([root], parts_of))
        statistics = {(node.what, node.set) for node in nodes if isinstance(node, Statistic)}
        for node in nodes:
            if isinstance(node, Xor):
                self.has_xor = True
            elif isinstance(node, Statistic):
                value = self._measure(node.what, node.set)
                self.values[node] = Linear(value if isinstance(value, int) else 0)
            elif isinstance(node, Comprehension):
                self.sets[node] = Comprehension(node.variable, self.rewritten(node.formula))
            elif isinstance(node, SetClaim):
                self.truths[node] = formulas.truth(self._truth(node, statistics))
            elif isinstance(node, WordClaim):
                self.truths[node] = formulas.truth(_holds(node, self.oracle))

    def _measure(self, what: str, expr: SetExpr) -> int | str:
        if (what, expr) not in self.measures:
            self.measures[what, expr] = measure(what, self.flat(expr), self.oracle)
        return self.measures[what, expr]

    def _truth(self, claim: SetClaim, statistics: Container[tuple[str, SetExpr]]) -> bool:
        """Return whether a claim holds. One that only guards a statistic is read off that statistic."""
        first = claim.sets[0]
        if claim.relation == "finite":
            what = next((what for what in ("max", "count") if (what, first) in statistics), None)
            if what:
                return self._measure(what, first) != "infinite"
            return self.oracle.ask(queries.IsFinite(self.flat(first)))
        if claim.relation == "empty":
            what = next((what for what in ("min", "max") if (what, first) in statistics), None)
            if what:
                return self._measure(what, first) == "none"
        return _holds(SetClaim(claim.relation, tuple(map(self.flat, claim.sets))), self.oracle)

    def flat(self, expr: SetExpr) -> SetExpr:
        """Return a prepared set with the settled formula in each of its comprehensions."""
        return sets.rebuild(expr, self.sets.get) if self.sets else expr

    def rewritten(self, formula: Formula) -> Formula:
        """Return a prepared formula, settled."""
        if self.values:
            terms = (atom.term for atom in formulas.atoms(formula))
            if not self.values.keys().isdisjoint(unknowns_within(*terms)):
                formula = substituted(formula, self.values)
        if self.has_xor and any(isinstance(atom, Member) for atom in formulas.atoms(formula)):
            from ..logic.simplify.bitwise import with_stated_bounds

            formula = with_stated_bounds(formula)  # a bound may be evident only while its set is as written
        return formulas.map_leaves(formula, self._leaf)

    def _leaf(self, leaf: Formula) -> Formula:
        if not isinstance(leaf, Member):
            return self.truths.get(leaf, leaf)
        expr = self.flat(leaf.set)
        if not leaf.term.terms:
            inside = self.oracle.ask(queries.Contains(expr, leaf.term.constant))
            confirm.membership(expr, leaf.term.constant, inside)
            return formulas.truth(inside)
        return _inlined(leaf.term, expr, self.oracle) if has_comprehension(expr) else leaf


def _inlined(element: Linear, root: SetExpr, oracle: Oracle) -> Formula:
    """Return a settled formula for membership in a set whose comprehensions have settled formulas.

    A comprehension under Boolean operations gives its formula. One under a sum or a star is computed.
    """
    from ..logic.simplify.bitwise import instance

    def of_leaf(expr: SetExpr) -> Formula:
        if isinstance(expr, Comprehension):
            return instance(expr.formula, expr.variable, element)
        return formulas.member(element, _computed(expr, oracle))

    parts = sets.boolean_parts(root)
    inside = sets.fold_boolean(parts, of_leaf, formulas.any_of, formulas.all_of, formulas.negate)
    return formulas.all_of([formulas.at_most(Linear(), element), inside])


def _computed(root: SetExpr, oracle: Oracle) -> SetExpr:
    """Return an equal set without comprehensions. Their formulas must be settled."""

    def solved(expr: SetExpr) -> SetExpr | None:
        if not isinstance(expr, Comprehension):
            return None
        return oracle.ask(queries.Solutions(expr.formula, expr.variable))

    return sets.rebuild(root, solved)
