"""The intervals that a conjunction implies for its variables."""

from collections.abc import Iterable, Sequence
from functools import reduce

from ...algebra.intervals import ANYTHING, Bounds
from ...terms.formulas import FALSE, AtMostZero, Atom, Exists, Formula, Or, conjuncts, disjuncts, subformulas
from ...terms.linear import Division, Linear, Unknown, Variable
from .. import budget
from .bounds import Box, allowed_by, box_of, ranges_within
from .splitting import flattened


def implied_box(parts: Iterable[Formula], outer: Box) -> dict[Unknown, Bounds] | None:
    """Return a box around the solutions of a conjunction, or None if it is found to have none.

    This is interval propagation, for a fixed number of rounds that are each linear in the formula. A
    disjunction contributes the hull of the bounds that its cases state.
    """
    if FALSE in (parts := list(parts)):
        return None
    constraints = [
        (part.term, allowed_by(part, True)) for part in parts if isinstance(part, Atom) and part.term.terms
    ]
    box = dict(outer)
    for cases in ([conjuncts(case) for case in part.parts] for part in parts if isinstance(part, Or)):
        boxes = [box_of(case, {}, of_sets=True) for case in cases]
        for unknown, around in boxes[0].items() if boxes else ():
            for other in boxes[1:]:
                around |= other.get(unknown, ANYTHING)
            box[unknown] = box.get(unknown, ANYTHING) & around
    for _ in range(budget.PROPAGATION_ROUNDS):
        before = dict(box)
        for linear, allowed in constraints:
            _narrow(linear, allowed, box)
        if any(bounds.empty for bounds in box.values()):
            return None
        if box == before:
            break
    return box


def box_by_cases(parts: Sequence[Formula], outer: Box, depth: int = 0) -> dict[Unknown, Bounds] | None:
    """Return what `implied_box` does, after also propagating within each case of a short disjunction.

    That finds the bounds in `y in [min(x, 9), max(x, 20)]`. It is only done where a bound is missing, and
    only to a fixed depth.
    """
    if (box := implied_box(parts, outer)) is None:
        return None
    gained = False
    for part in parts if depth < budget.CASE_DEPTH else ():
        if isinstance(part, Atom) or all(box.get(v, ANYTHING).size is not None for v in part.free):
            continue
        if not 1 < len(cases := disjuncts(part)) <= budget.MAX_DISJUNCTS:
            continue
        known: Box = {v: box.get(v, ANYTHING) for v in part.free}
        found = (box_by_cases(conjuncts(case), known, depth + 1) for case in cases)
        if not (possible := [each for each in found if each is not None]):
            return None
        for v, before in known.items():
            box[v] = reduce(Bounds.__or__, (each[v] for each in possible))
            gained |= box[v].count(None) < before.count(None)
    return implied_box(parts, box) if gained else box


def _narrow(root: Linear, allowed: Bounds, box: dict[Unknown, Bounds]) -> None:
    """Narrow the box in place, given that a term lies in an interval. A quotient passes it on inwards."""
    ranges = ranges_within(root, box)
    pending = [(root, allowed)]
    while pending:
        linear, (least, most) = pending.pop()
        parts = [ranges[unknown].times(c) for unknown, c in linear.terms]
        lows, highs = (_all_but_each([part[side] for part in parts], linear.constant) for side in (0, 1))
        for (unknown, c), low, high in zip(linear.terms, lows, highs, strict=True):
            left = Bounds(
                None if least is None or high is None else least - high,
                None if most is None or low is None else most - low,
            )
            narrowed = ranges[unknown] & left.over(c)
            if narrowed != box.get(unknown, ANYTHING):
                box[unknown] = ranges[unknown] = narrowed
                if isinstance(unknown, Division) and not unknown.remainder:
                    first, last = narrowed.times(unknown.divisor)
                    pending.append(
                        (
                            unknown.dividend,
                            Bounds(first, None if last is None else last + unknown.divisor - 1),
                        )
                    )


def _all_but_each(ends: list[int | None], constant: int) -> list[int | None]:
    """Return, for each end, the constant plus all the other ends, or None if one of those is None."""
    total, missing = constant + sum(filter(None, ends)), ends.count(None)
    return [total - (end or 0) if missing == (end is None) else None for end in ends]


def without_implied_tops(variables: Iterable[Variable], parts: list[Formula], outer: Box) -> list[Formula]:
    """Return the conjuncts without those upper bounds on the variables that the others imply in the box."""
    for v in variables:
        tops = [part for part in parts if isinstance(part, AtMostZero) and part.term.terms == ((v, 1),)]
        rest = [part for part in parts if part not in tops]
        if tops and (implied := implied_box(rest, outer)) is not None:
            high = implied.get(v, ANYTHING).high
            parts = rest if high is not None and all(high + top.term.constant <= 0 for top in tops) else parts
    return parts


def quantifier_bounds(variables: Iterable[Variable], formula: Formula) -> dict[Unknown, Bounds]:
    """Return an interval for each variable of `∃ variables: formula`, the inner ones included.

    Outside its interval the body of the variable's quantifier is false, wherever that quantifier matters.
    """
    root: Formula = Exists(tuple(variables), formula)
    found: dict[Unknown, Bounds] = {}
    for part in reversed(list(subformulas(root))):
        if isinstance(part, Exists):
            # Only the bounds of its free variables are used, and those hold wherever a shared part occurs.
            conditions = flattened((), part.body)[1]
            box = box_by_cases(conditions, {v: found[v] for v in part.free if v in found})
            found |= {v: Bounds(0, 0) if box is None else box.get(v, ANYTHING) for v in part.variables}
    return found
