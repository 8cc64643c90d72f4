"""From a quantifier-free conjunction in one variable to its set, one residue class at a time."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge
from ...base.numbers import brief
from ...terms import sets
from ...terms.formulas import Atom, IsZero
from ...terms.linear import Division, Linear, Unknown, Variable, evaluate, unknowns_within
from ...terms.sets import SetExpr
from .. import budget


def solutions(atoms: Sequence[Atom], variable: Variable) -> SetExpr:
    """Return the set of the natural numbers that satisfy equations and inequalities with divisions.

    For a suitable period, each term is linear in `k` where `x = r + period·k`. So the solutions in one
    residue class are one interval of `k`. The cost is the period times the size of the atoms.
    """
    slopes: dict[Unknown, Fraction] = {variable: Fraction(1)}

    def slope(linear: Linear) -> Fraction:
        return sum((c * slopes[u] for u, c in linear.terms), Fraction())

    period = 1
    for unknown in unknowns_within(*(atom.term for atom in atoms)):
        if isinstance(unknown, Division):
            growth = slope(unknown.dividend) / unknown.divisor
            slopes[unknown], period = (
                Fraction() if unknown.remainder else growth,
                lcm(period, growth.denominator),
            )
    if period > budget.MAX_RESIDUES:
        raise TooLarge(
            f"the set repeats with period {brief(period)}, which is too long to go through its residues; "
            "try smaller divisors, or ask only for its min, its max or whether a number is in it"
        )
    rates = [int(slope(atom.term) * period) for atom in atoms]
    classes: dict[Bounds, list[int]] = {}
    for residue in range(period):
        steps = Bounds(0, None)
        for atom, rate in zip(atoms, rates, strict=True):
            room = -evaluate(atom.term, {variable: residue})
            allowed = Bounds(room if isinstance(atom, IsZero) else None, room)
            steps &= allowed.over(rate) if rate else Bounds(1, 0) if (allowed & Bounds(0, 0)).empty else steps
            if steps.empty:
                break
        else:
            classes.setdefault(steps, []).append(residue)
    return sets.union(
        *(
            sets.plus(sets.finite(residues), sets.progression((steps.low or 0) * period, period, steps.size))
            for steps, residues in classes.items()
        )
    )
