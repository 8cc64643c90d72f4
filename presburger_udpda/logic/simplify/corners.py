"""Bounds the least counterexample to `∀x ∈ R: ∃y: B`, where `R` is a polyhedron.

Suppose that `B` stays true when a *step* `g` is added to `x` and some `h` to `y`. If `x` has no `y`, then
neither has `x - g`. So a least such `x` leaves `R` when any step is taken back, which puts it in a *corner*
of `R`. For coins that is an interval as long as the least coin, and for coins in the plane it is a
neighbourhood of the cone's apex.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import lcm

from ...algebra.intervals import ANYTHING, Bounds
from ...algebra.lattices.fourier_motzkin import bounding_box
from ...base.errors import TooLarge
from ...base.work import Work
from ...terms.formulas import FALSE, AtMostZero, Exists, Formula, IsZero, Not, conjuncts
from ...terms.linear import Linear, Operation, Unknown, Variable, term, unknowns_within
from .. import budget
from ..analysis.bounds import Box, within
from ..analysis.propagation import without_implied_tops

Step = dict[Unknown, int]


def narrowing(variables: Sequence[Variable], parts: Sequence[Formula], box: Box) -> list[Formula]:
    """Return bounds that keep `∃ variables: parts` satisfiable if it is. There may be no other variable.

    The list is empty unless the parts are inequalities and one negated `∃`.
    """
    region = [part.term for part in parts if isinstance(part, AtMostZero)]
    others = [part for part in parts if not isinstance(part, AtMostZero)]
    if len(others) != 1 or not isinstance(others[0], Not) or not isinstance(others[0].part, Exists):
        return []
    if len(variables) > budget.MAX_CORNER_VARIABLES or not all(
        isinstance(u, Variable) for u in unknowns_within(*region)
    ):
        return []
    # Steps that raise the sum of the coordinates cannot be taken back for ever, if each has a lower bound.
    if any(box.get(v, ANYTHING).low is None for v in variables):
        return []
    corners: dict[frozenset[Linear], Box] = {frozenset(region): box}
    for step in _steps(others[0].part, variables, box):
        changes = {side: sum(c * step.get(u, 0) for u, c in side.terms) for side in region}
        exits = [-side + (change + 1) for side, change in changes.items() if change < 0]
        if sum(step.values()) > 0 and len(corners) * len(exits) <= budget.MAX_CORNERS:
            smaller = (corner | {beyond} for corner in corners for beyond in exits)
            corners = {corner: around for corner in smaller if (around := _around(corner, variables))}
    if not corners:
        return [FALSE]
    hull = {v: reduce(Bounds.__or__, (around[v] for around in corners.values())) for v in variables}
    return within(dict(hull.items()), [v for v in variables if hull[v] != box[v]])


def _steps(denied: Exists, outer: Sequence[Variable], box: Box) -> Iterator[Step]:
    """Yield steps of the outer variables that keep the body of a quantifier true.

    There is one for each inner variable that can grow without end while the equations carry the outer ones
    along.
    """
    parts = without_implied_tops(denied.variables, conjuncts(denied.body), box)
    frozen: set[Unknown] = set()
    for part in parts:
        if isinstance(part, AtMostZero | IsZero):
            frozen.update(
                unknowns_within(*(term(u) for u in part.term.unknowns() if isinstance(u, Operation)))
            )
        else:
            frozen |= part.free
    for inner in denied.variables:
        rates: dict[Unknown, Fraction] = {inner: Fraction(1)}
        for equation in (part.term for part in parts if isinstance(part, IsZero)):
            if unsolved := [(u, c) for u, c in equation.terms if u in outer and u not in rates]:
                rates[unsolved[0][0]] = (
                    -sum((c * rates[u] for u, c in equation.terms if u in rates), Fraction()) / unsolved[0][1]
                )
        times = lcm(*(rate.denominator for rate in rates.values()))
        step = {u: int(rate * times) for u, rate in rates.items() if rate}
        changes = (
            (isinstance(part, IsZero), sum(c * step.get(u, 0) for u, c in part.term.terms))
            for part in parts
            if isinstance(part, AtMostZero | IsZero)
        )
        if frozen.isdisjoint(step) and all(
            change == 0 if exact else change <= 0 for exact, change in changes
        ):
            yield {u: size for u, size in step.items() if u is not inner}


def _around(inequalities: Iterable[Linear], variables: Sequence[Variable]) -> Box | None:
    """Return a box around the integer points at which no term is positive, or None if none is found."""
    rows = [(-side.constant, *(-side.coefficient(v) for v in variables)) for side in inequalities]
    try:
        sides = bounding_box(rows, len(variables), Work(budget.MAX_CORNER_WORK, "a corner has many facets"))
    except TooLarge:
        sides = [ANYTHING] * len(variables)
    return None if sides is None else dict(zip(variables, sides, strict=True))
