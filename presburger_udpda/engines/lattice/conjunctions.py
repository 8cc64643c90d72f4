"""Solves a conjunction of atoms by turning it into equations in a box."""

from collections.abc import Sequence

from ...algebra.intervals import ANYTHING, Bounds
from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.work import Work
from ...logic.analysis.bounds import Box, range_of
from ...logic.analysis.propagation import implied_box
from ...logic.analysis.quotients import Quotients
from ...logic.analysis.splitting import independent
from ...logic.simplify.digits import Simplifier
from ...terms.formulas import FALSE, Atom, Formula, IsZero, all_of, conjuncts, equal
from ...terms.linear import Linear, Unknown, Variable, term, variable
from . import budget

Values = dict[Variable, int]


def solution(variables: Sequence[Variable], parts: Sequence[Formula], box: Box, work: Work) -> Values | None:
    """Return values that satisfy some equations and inequalities, or None. The box must hold them all."""
    values: Values = {}
    for group, own in independent(variables, parts)[1:]:
        atoms = [part for part in own if isinstance(part, Atom)]
        if (found := _on_lattice(group, atoms, box, work)) is None:
            return None
        values |= found
    return values


def _on_lattice(
    variables: Sequence[Variable], atoms: Sequence[Atom], outer: Box, work: Work
) -> Values | None:
    """Return a solution, or None if there is none. Raise `TooLarge` if a search would need bounds."""
    wide: dict[Unknown, Bounds] = {v: outer.get(v, ANYTHING) for v in variables}
    needed = conjuncts(Simplifier(wide).formula(all_of(atoms)))
    if FALSE in needed:
        return None
    if not needed:
        return {v: wide[v].nearest for v in variables}
    if any(bounds.size is None for bounds in wide.values()):
        raise TooLarge("a lattice is searched only within bounds; try giving every variable an interval")
    equations = _equations([part for part in needed if isinstance(part, Atom)], wide)
    if (box := implied_box([equal(equation, Linear()) for equation in equations], wide)) is None:
        return None
    fixed = {u: Linear(bounds.nearest) for u, bounds in box.items() if bounds.size == 1}
    unknowns = [u for u in box if u not in fixed]
    if len(unknowns) > budget.MAX_VARIABLES:
        raise TooLarge(
            f"{len(unknowns)} variables, quotients and slacks are too many for a lattice; try --engine auto"
        )
    from ...algebra.lattices.boxes import point_in_box

    rows = [[equation.coefficient(u) for u in unknowns] for equation in equations]
    targets = [-equation.substitute(fixed).constant for equation in equations]
    point = point_in_box(rows, targets, [box[u].ends() for u in unknowns], work)
    credit("search on a reduced lattice basis")
    if point is None:
        return None
    found = {u: value.constant for u, value in fixed.items()} | dict(zip(unknowns, point, strict=True))
    return {v: found[v] for v in variables}


def _equations(atoms: Sequence[Atom], box: dict[Unknown, Bounds]) -> list[Linear]:
    """Return linear equations for the atoms. Their quotients, remainders and slacks are added to the box."""
    quotients = Quotients()
    linears = [quotients.linear(atom.term) for atom in atoms]
    for dividend, m, quotient, remainder in quotients.divisions:
        low, high = range_of(dividend, box).ends()
        box[quotient], box[remainder] = Bounds(low // m, high // m), Bounds(0, m - 1)
    equations = [named.equation() for named in quotients.divisions]
    allowed: dict[Linear, Bounds] = {}  # all conditions on one form share a slack
    for atom, linear in zip(atoms, linears, strict=True):
        form, factor = linear.form() if linear.terms else (Linear(), 1)
        bounds = Bounds(-linear.constant if isinstance(atom, IsZero) else None, -linear.constant).over(factor)
        allowed[form] = allowed.get(form, range_of(form, box)) & bounds
    for form, bounds in allowed.items():
        if len(form.terms) == 1:
            box[form.unknowns()[0]] = bounds
        else:
            box[slack := variable("slack")] = bounds
            equations.append(form - term(slack))
    return equations
