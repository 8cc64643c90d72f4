"""Removes inequalities between quantified variables, by a change of variables to a Hilbert basis.

`∃a, b ∈ ℕ: x = 17a + 31b ∧ a ≤ b` has two constraints on the same variables. With `a = k` and `b = k + l` it
becomes `∃k, l ∈ ℕ: x = 48k + 31l`, which says that `x` is in a sumset.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from ...algebra.cones import natural_solutions
from ...algebra.intervals import ANYTHING
from ...algebra.lattices.bases import Vector
from ...base.errors import TooLarge
from ...base.work import Work
from ...terms import sets
from ...terms.formulas import AtMostZero, Atom, Formula, IsZero, Member
from ...terms.linear import Linear, Variable, combination, evaluate, term, variable
from .. import budget
from ..analysis.propagation import implied_box


class Parametrisation(NamedTuple):
    """The solutions are the values of any one of the `cases`, for natural values of the `parameters`."""

    parameters: list[Variable]
    cases: list[dict[Variable, Linear]]


def is_linear(part: Formula) -> bool:
    """Return whether a conjunct is an equation, an inequality or a membership in one progression."""
    if isinstance(part, Member):
        return sets.as_progression(part.set) is not None
    return isinstance(part, Atom)


def parametrised(variables: Sequence[Variable], atoms: Sequence[Atom]) -> Parametrisation | None:
    """Return the solutions of atoms in these variables and no others. Each atom must be `is_linear`.

    Return None if a variable has no lower bound, or if the basis is too large to be of use.
    """
    atoms, indices = _without_progressions(atoms)
    if (box := implied_box(atoms, {})) is None:
        return Parametrisation([], [])
    unknowns = [*variables, *indices]
    origin = {v: low for v in unknowns if (low := box.get(v, ANYTHING).low) is not None}
    if len(origin) < len(unknowns) or prod(box[v].size or 1 for v in variables) > budget.MAX_CASES:
        return None
    rows = []
    for atom in atoms:
        row = (evaluate(atom.term, origin), *map(atom.term.coefficient, unknowns))
        rows += [tuple(-entry for entry in row), *([row] if isinstance(atom, IsZero) else [])]
    try:
        starts, rays = natural_solutions(rows, len(unknowns), Work(budget.MAX_BASIS_WORK, "a long basis"))
    except TooLarge:
        return None
    parameters = [variable("copies") for _ in rays]

    def case(start: Vector) -> dict[Variable, Linear]:
        return {
            v: combination(origin[v] + start[i], zip(parameters, (ray[i] for ray in rays), strict=True))
            for i, v in enumerate(variables)
        }

    return Parametrisation(parameters, list(map(case, starts)))


def _without_progressions(atoms: Sequence[Atom]) -> tuple[list[Atom], list[Variable]]:
    """Return equations and inequalities for the atoms, and a variable for the index in each progression."""
    found: list[Atom] = []
    indices = []
    for atom in atoms:
        if isinstance(atom, Member) and (members := sets.as_progression(atom.set)):
            low, high, step = members
            found += [AtMostZero(-atom.term + low), *([] if high is None else [AtMostZero(atom.term - high)])]
            if step > 1:
                indices.append(variable("index"))
                found.append(IsZero(atom.term - term(indices[-1]) * step - low))
        else:
            found.append(atom)
    return found, indices
