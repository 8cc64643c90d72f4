"""Quantifier-free formulas about a single linear form, seen as sets of integers."""

from typing import NamedTuple

from ...algebra.intervals import ANYTHING, Bounds
from ...base.numbers import ceil_div
from ...terms import sets
from ...terms.formulas import (
    And,
    AtMostZero,
    Atom,
    Formula,
    IsZero,
    Member,
    Not,
    atoms,
    conjuncts,
    subformulas,
)
from ...terms.linear import Linear
from ...terms.sets import SetExpr
from ..analysis.bounds import bounds_of


class Ray(NamedTuple):
    """The integers `origin + sign·u` for `u` in a set. If there is a `width`, that set is `[0, width]`."""

    origin: int
    sign: int
    set: SetExpr
    width: int | None = None

    def flipped(self) -> "Ray":
        """Return the same interval, counted from its other end."""
        assert self.width is not None
        return self._replace(origin=self.origin + self.sign * self.width, sign=-self.sign)


def form_of(formula: Formula) -> Linear | None:
    """Return the one linear form that all atoms speak of, or None if there are several."""
    forms = {atom.term.form()[0] for atom in atoms(formula)}
    return forms.pop() if len(forms) == 1 else None


def rays(formula: Formula, known: Bounds = ANYTHING) -> list[Ray]:
    """Return at most two rays that hold the values of the form at which a formula is true.

    Rays that lie outside `known` are left out. The first ray points the same way as the formula's sets and
    starts no later than they do, so that those sets are only shifted up.
    """
    parts = conjuncts(formula)
    low, high = bounds = bounds_of(parts)
    if (bounds & known).empty:
        return []
    if all(isinstance(part, AtMostZero | IsZero) for part in parts) and bounds != ANYTHING:
        if low is not None and high is not None:
            return [Ray(low, 1, sets.span(0, high - low), high - low)]
        return [Ray(high or 0, -1, sets.NATURALS) if low is None else Ray(low, 1, sets.NATURALS)]
    members = [
        (atom.term.form()[1], atom.term.constant) for atom in atoms(formula) if isinstance(atom, Member)
    ]
    sign = -1 if (members[0][0] < 0 if members else low is None and high is not None) else 1
    starts = [-c // abs(a) for a, c in members if a * sign > 0]
    near = (bounds & known).times(sign).low
    start = min(starts if near is None else [near, *starts], default=0)
    ends = [(start * sign, sign)] + [((start - 1) * sign, -sign)] * (near is None)
    return [Ray(origin, direction, along(formula, origin, direction)) for origin, direction in ends]


def along(formula: Formula, origin: int, sign: int) -> SetExpr:
    """Return the set of the `u ≥ 0` at which the form's value `origin + sign·u` satisfies the formula."""
    made: dict[Formula, SetExpr] = {}
    for part in subformulas(formula):
        if isinstance(part, Atom):
            a = part.term.form()[1]
            made[part] = _solutions(part, a * sign, a * origin + part.term.constant)
        elif isinstance(part, Not):
            made[part] = sets.complement(made[part.part])
        else:
            made[part] = (sets.intersection if isinstance(part, And) else sets.union)(
                *map(made.__getitem__, part.operands())
            )
    return made[formula]


def _solutions(atom: Atom, a: int, c: int) -> SetExpr:
    """Return the set of the `u ≥ 0` that satisfy an atom whose term is `a·u + c`."""
    if isinstance(atom, AtMostZero):
        return sets.span(0, -c // a) if a > 0 else sets.span(max(0, ceil_div(c, -a)), None)
    if not isinstance(atom, Member):
        return sets.point(-c // a) if c % a == 0 and -c // a >= 0 else sets.NOTHING
    if a < 0:
        return sets.divide(sets.minus(sets.point(c), atom.set), -a) if c >= 0 else sets.NOTHING
    return sets.divide(
        sets.minus(atom.set, sets.point(c)) if c > 0 else sets.plus(atom.set, sets.point(-c)), a
    )
