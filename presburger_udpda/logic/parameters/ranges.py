"""Interval arithmetic for parametric terms, on top of the propagation for linear ones."""

from collections.abc import Iterable, Sequence

from ...algebra.intervals import ANYTHING, Bounds
from ...base.walk import postorder
from ...terms import sets
from ...terms.formulas import AtMostZero, Atom, Formula, Member, at_most
from ...terms.linear import Linear, Opaque, Operation, Unknown, Variable
from ...terms.parametric.arithmetic import Choice, Nonlinear, operands_of
from ..analysis.bounds import Box, range_of
from ..analysis.propagation import implied_box
from . import budget

_NO_POINTS = Bounds(0, 0)  # any interval holds all solutions if there are none


def box_around(
    variables: Sequence[Variable], parts: Sequence[Formula], outer: Box, *, guessing: bool
) -> dict[Unknown, Bounds]:
    """Return an interval for each variable that holds all solutions of a conjunction.

    With `guessing`, whatever only an engine can bound is taken to be small. The intervals then tell which
    variables may be finite, and how costly, but prove nothing.
    """
    if guessing:
        ends = (
            at_most(part.term, Linear(budget.GUESSED_END))
            for part in parts
            if isinstance(part, Member) and not is_evidently_infinite(part.set)
        )
        parts = [*parts, *ends]
    terms = [part.term for part in parts if isinstance(part, Atom)]
    box = dict(outer)
    for _ in range(len(variables) + 1):  # each round bounds at least one more variable, or none ever will
        narrowed = implied_box(parts, with_opaque_ranges(terms, box, guessing=guessing))
        if narrowed is None:
            return dict.fromkeys(variables, _NO_POINTS)
        found: dict[Unknown, Bounds] = {v: narrowed.get(v, ANYTHING) for v in variables}
        if found.items() <= box.items():
            break
        box |= found
    return {v: box[v] for v in variables}


def is_evidently_infinite(root: sets.SetExpr) -> bool:
    """Return True only for an infinite set, if its expression shows that at a glance."""
    infinite: set[sets.SetExpr] = set()
    for expr in sets.subexpressions(root):
        match expr:
            case sets.Span(_, None):
                found = True
            case sets.Star(sets.Finite(members)) | sets.Multiples(sets.Finite(members)):
                found = any(members)
            case sets.Complement(part):
                found = isinstance(part, sets.Finite) or (
                    isinstance(part, sets.Span) and part.high is not None
                )
            case sets.Union(parts):
                found = not infinite.isdisjoint(parts)
            case sets.Sum(parts):
                inhabited = (p in infinite or (isinstance(p, sets.Finite) and p.members) for p in parts)
                found = all(inhabited) and not infinite.isdisjoint(parts)
            case _:
                found = False
        if found:
            infinite.add(expr)
    return root in infinite


def with_opaque_ranges(terms: Iterable[Linear], box: Box, *, guessing: bool) -> dict[Unknown, Bounds]:
    """Return the box with an interval for each part of the terms that linear analysis cannot enter."""
    found = dict(box)
    for unknown in postorder((u for linear in terms for u in linear.unknowns()), operands_of):
        if isinstance(unknown, Choice):
            found[unknown] = _range_of_choice(unknown, found)
        elif isinstance(unknown, Nonlinear):
            left, right = range_of(unknown.left, found), range_of(unknown.right, found)
            found[unknown] = _range_of_nonlinear(unknown.operator, left, right, guessing=guessing)
        elif guessing and not isinstance(unknown, Variable | Operation | Opaque):
            found[unknown] = Bounds(0, budget.GUESSED_END)
    return found


def _range_of_choice(unknown: Choice, box: Box) -> Bounds:
    """Return an interval around both branches.

    The condition may bound a branch, as it does in `min(x, 5)` and `abs(x)`.
    """
    then, otherwise = range_of(unknown.then, box), range_of(unknown.otherwise, box)
    around = then | otherwise
    if unknown.then == -unknown.otherwise and _says(unknown.condition, unknown.otherwise):
        return around & Bounds(0, None)
    if _says(unknown.condition, unknown.then - unknown.otherwise):
        return around & Bounds(None, then.high) & Bounds(None, otherwise.high)
    if _says(unknown.condition, unknown.otherwise - unknown.then):
        return around & Bounds(then.low, None) & Bounds(otherwise.low, None)
    return around


def _says(condition: Formula, gap: Linear) -> bool:
    """Return whether a condition is the atom `gap <= 0`."""
    atom = at_most(gap, Linear())
    return isinstance(atom, AtMostZero) and isinstance(condition, AtMostZero) and atom.term == condition.term


def _size(bounds: Bounds) -> int | None:
    """Return the greatest absolute value."""
    return None if bounds.size is None else max(map(abs, bounds.ends()))


def _range_of_nonlinear(operator: str, left: Bounds, right: Bounds, *, guessing: bool) -> Bounds:
    """Return an interval around the results that are no error."""
    a, b = _size(left), _size(right)
    natural = [side.low is not None and side.low >= 0 for side in (left, right)]
    size: int | None = None
    match operator:
        case "*" if a is not None and b is not None:
            corners = [x * y for x in left.ends() for y in right.ends()]
            return Bounds(min(corners), max(corners))
        case "mod" | "%":
            return Bounds(0, None if b is None else max(0, b - 1))
        case "bitand" if any(natural):
            sides = [side for side, known in zip((left, right), natural, strict=True) if known]
            return Bounds(0, sides[0].high) & Bounds(0, sides[-1].high)
        case "gcd" | "lcm":
            return Bounds(0, None if a is None or b is None else max(a, b) if operator == "gcd" else a * b)
        case "div" | "//" | ">>":
            size = a
        case "bitand" if a is not None and b is not None:
            size = 1 << max(a, b).bit_length()
        case "^" | "<<" if a is not None and b is not None:
            if (b * a.bit_length() if operator == "^" else b) <= budget.TRACKED_BITS:
                size = max(a, 1) ** b if operator == "^" else a << b
            elif guessing:
                size = 1 << budget.TRACKED_BITS
    never_negative = natural[0] and (natural[1] or operator not in ("*", "div"))
    return Bounds(0 if never_negative else None if size is None else -size, size)
