"""Tells whether a set would lose negative members, so that the user can be warned."""

from collections.abc import Sequence
from itertools import islice, product

from ...algebra.intervals import ANYTHING
from ...terms.formulas import AtMostZero, Formula, IsZero, all_of, conjuncts
from ...terms.linear import Linear, Operation, Variable, evaluate, unknowns_within, variables_of
from ..analysis.propagation import implied_box

_CORNERS = 64  # that are tried
_FAR = 1 << 64  # stands for a missing bound


def is_negative_somewhere(value: Linear, conditions: Sequence[Formula]) -> bool:
    """Return True only if a term is negative at a point that satisfies the conditions.

    It tries the corners of a box around the points, and only where everything is plain arithmetic.
    """
    parts = conjuncts(all_of(conditions))
    atoms = [part for part in parts if isinstance(part, AtMostZero | IsZero)]
    terms = [value, *(atom.term for atom in atoms)]
    if len(atoms) < len(parts) or not all(
        isinstance(u, Variable | Operation) for u in unknowns_within(*terms)
    ):
        return False
    variables = sorted(variables_of(*terms), key=lambda v: v.serial)
    if (box := implied_box(atoms, {})) is None:
        return False
    sides = (box.get(v, ANYTHING) for v in variables)
    ends = [(-_FAR if low is None else low, _FAR if high is None else high) for low, high in sides]
    for corner in islice(product(*ends), _CORNERS):
        point = dict(zip(variables, corner, strict=True))
        gaps = [(evaluate(atom.term, point), isinstance(atom, IsZero)) for atom in atoms]
        if evaluate(value, point) < 0 and all(gap == 0 if exact else gap <= 0 for gap, exact in gaps):
            return True
    return False
