"""Reduces claims about whole sets, `min`, `max`, `count` and `{x in D: claim}` to plain queries."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from ..base.walk import Node, postorder
from ..confirmation import confirm
from ..terms import formulas, queries, sets
from ..terms.derived import Comprehension, Statistic
from ..terms.formulas import Formula, Member
from ..terms.linear import Linear, Unknown, unknowns_within
from ..terms.queries import Oracle
from ..terms.questions import SetClaim, WordClaim, parts_of
from ..terms.sets import SetExpr
from ..terms.substitution import substituted


def has_comprehension(*exprs: SetExpr) -> bool:
    return any(isinstance(part, Comprehension) for part in sets.subexpressions(*exprs))


def counterexample(
    claim: SetClaim | WordClaim, oracle: Oracle, offer: Callable[[int], None] = lambda _: None
) -> int | None:
    """The least, confirmed. Not for `finite`."""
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


def _holds(claim: SetClaim | WordClaim, oracle: Oracle) -> bool:
    def refuted(number: int) -> None:
        confirm.refutation(claim, number)
        raise _Refuted  # it need not be the least

    with suppress(_Refuted):
        return counterexample(claim, oracle, refuted) is None
    return False


class _Refuted(Exception):
    pass


def measure(what: str, expr: SetExpr, oracle: Oracle) -> int | Literal["none", "infinite"]:
    """The `min`, `max` or `count` of a set."""
    if what != "min" and not oracle.ask(queries.IsFinite(expr)):
        return "infinite"
    if what == "count":
        return oracle.ask(queries.Count(expr))
    found = oracle.ask((queries.Least if what == "min" else queries.Greatest)(expr))
    if found is None:
        return "none"
    confirm.membership(expr, found, True)
    return found


def settled(formula: Formula, oracle: Oracle) -> Formula:
    """An equivalent formula of plain arithmetic and memberships in plain sets."""
    return _Settler(oracle).settled(formula)


class _Settler:
    """Definitions can be chained to any depth, so it works up from the innermost."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self.values: dict[Unknown, Linear] = {}
        self.truths: dict[Formula, Formula] = {}
        self.sets: dict[SetExpr, SetExpr] = {}

    def prepare(self, root: Node) -> None:
        for node in postorder([root], parts_of):
            if isinstance(node, Statistic):
                value = measure(node.what, self.flat(node.set), self.oracle)
                self.values[node] = Linear(value if isinstance(value, int) else 0)
            elif isinstance(node, Comprehension):
                self.sets[node] = Comprehension(node.variable, self._rewritten(node.formula))
            elif isinstance(node, SetClaim) and node.relation == "finite":
                self.truths[node] = formulas.truth(self.oracle.ask(queries.IsFinite(self.flat(node.sets[0]))))
            elif isinstance(node, SetClaim | WordClaim):
                flat = (
                    SetClaim(node.relation, tuple(map(self.flat, node.sets)))
                    if isinstance(node, SetClaim)
                    else node
                )
                self.truths[node] = formulas.truth(_holds(flat, self.oracle))

    def flat(self, expr: SetExpr) -> SetExpr:
        """With comprehensions whose formulas are settled."""
        return sets.rebuild(expr, self.sets.get) if self.sets else expr

    def settled(self, formula: Formula) -> Formula:
        self.prepare(formula)
        return self._rewritten(formula)

    def _rewritten(self, formula: Formula) -> Formula:
        terms = (atom.term for atom in formulas.atoms(formula))
        if self.values and not self.values.keys().isdisjoint(unknowns_within(*terms)):
            formula = substituted(formula, self.values)
        return formulas.map_leaves(formula, self._leaf)

    def _leaf(self, leaf: Formula) -> Formula:
        if not isinstance(leaf, Member):
            return self.truths.get(leaf, leaf)
        expr = self.flat(leaf.set)
        if not leaf.term.terms:
            inside = self.oracle.ask(queries.Contains(expr, leaf.term.constant))
            confirm.membership(expr, leaf.term.constant, inside)
            return formulas.truth(inside)
        return membership(leaf.term, expr, self.oracle) if has_comprehension(expr) else leaf


def membership(element: Linear, root: SetExpr, oracle: Oracle) -> Formula:
    """A formula without comprehensions, given settled ones. Those under Boolean operations are inlined."""
    made: dict[SetExpr, Formula] = {}
    for expr in sets.boolean_parts(root):
        if isinstance(expr, Comprehension):
            made[expr] = substituted(expr.formula, {expr.variable: element})
        elif isinstance(expr, sets.Complement):
            made[expr] = formulas.all_of(
                [formulas.at_most(Linear(), element), formulas.negate(made[expr.part])]
            )
        elif isinstance(expr, sets.Union | sets.Intersection):
            connective = formulas.any_of if isinstance(expr, sets.Union) else formulas.all_of
            made[expr] = connective(made[part] for part in expr.parts)
        else:
            made[expr] = formulas.member(element, _eliminated(expr, oracle))
    return made[root]


def _eliminated(root: SetExpr, oracle: Oracle) -> SetExpr:
    def solved(expr: SetExpr) -> SetExpr | None:
        return (
            oracle.ask(queries.Solutions(expr.formula, expr.variable))
            if isinstance(expr, Comprehension)
            else None
        )

    return sets.rebuild(root, solved)


def without_comprehensions(expr: SetExpr, oracle: Oracle) -> SetExpr:
    """Return an equal expression in which each `{x in D: claim}` has been computed. It may hold no words."""
    if not has_comprehension(expr):
        return expr
    settler = _Settler(oracle)
    settler.prepare(expr)
    return _eliminated(settler.flat(expr), oracle)
