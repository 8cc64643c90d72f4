"""Intervals for variables and terms: those that a conjunction states, and those that it implies."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from ..model import sets
from ..model.derived import Comprehension
from ..model.formulas import (
    FALSE,
    AtMostZero,
    Atom,
    Exists,
    Formula,
    Member,
    Or,
    all_of,
    at_most,
    conjuncts,
    subformulas,
)
from ..model.linear import Division, Linear, Operation, Unknown, Variable, term, unknowns_within
from ..model.numbers import ceil_div
from ..model.substitution import renamed_apart
from ..model.walk import postorder
from . import budget


class Bounds(NamedTuple):
    """Inclusive; None is no bound."""

    low: int | None = None
    high: int | None = None

    def __and__(self, other: "Bounds") -> "Bounds":
        (a, b), (c, d) = self, other
        return Bounds(
            a if c is None else c if a is None else max(a, c),
            b if d is None else d if b is None else min(b, d),
        )

    def __or__(self, other: "Bounds") -> "Bounds":
        """The least interval around both."""
        (a, b), (c, d) = self, other
        return Bounds(
            None if a is None or c is None else min(a, c), None if b is None or d is None else max(b, d)
        )

    def times(self, factor: int) -> "Bounds":
        low, high = (None if end is None else end * factor for end in self)
        return Bounds(low, high) if factor > 0 else Bounds(high, low)

    def over(self, factor: int) -> "Bounds":
        """The integers whose multiples by `factor` lie within these."""
        low, high = self if factor > 0 else self.times(-1)
        size = abs(factor)
        return Bounds(None if low is None else ceil_div(low, size), None if high is None else high // size)

    @property
    def empty(self) -> bool:
        return self.low is not None and self.high is not None and self.low > self.high

    @property
    def size(self) -> int | None:
        return None if self.low is None or self.high is None else max(0, self.high - self.low + 1)

    @property
    def nearest(self) -> int:
        """The member that is nearest to 0."""
        low, high = self
        return low if low is not None and low > 0 else high if high is not None and high < 0 else 0

    def ends(self) -> tuple[int, int]:
        """Of a finite interval."""
        assert self.low is not None and self.high is not None
        return self.low, self.high

    def on(self, linear: Linear) -> list[Formula]:
        """The conjuncts that hold a term within these."""
        lower = [] if self.low is None else [at_most(Linear(self.low), linear)]
        return lower + ([] if self.high is None else [at_most(linear, Linear(self.high))])


Box: TypeAlias = Mapping[Unknown, Bounds]
ANYTHING = Bounds()


def _sum_range(linear: Linear, box: Box) -> Bounds:
    low: int | None = linear.constant
    high: int | None = linear.constant
    for unknown, c in linear.terms:
        least, most = box.get(unknown, ANYTHING)[:: 1 if c > 0 else -1]
        low = None if low is None or least is None else low + c * least
        high = None if high is None or most is None else high + c * most
    return Bounds(low, high)


def _operation_range(operation: Operation, box: Box) -> Bounds:
    ranges = [_sum_range(argument, box) for argument in operation.arguments()]
    if isinstance(operation, Division):
        (low, high), m = ranges[0], operation.divisor
        if not operation.remainder:
            return Bounds(None if low is None else low // m, None if high is None else high // m)
        one_block = low is not None and high is not None and low // m == high // m
        return Bounds(*(end % m for end in ranges[0].ends())) if one_block else Bounds(0, m - 1)
    if (both := ranges[0] | ranges[1]).size is None:
        return ANYTHING
    low, high = both.ends()
    top = 1 << max(high, ~low, 0).bit_length()
    return Bounds(0 if low >= 0 else -top, top - 1)


def ranges_within(linear: Linear, box: Box) -> dict[Unknown, Bounds]:
    """Of every unknown in a term."""
    found: dict[Unknown, Bounds] = {}
    for unknown in unknowns_within(linear):
        found[unknown] = box.get(unknown, ANYTHING)
        if isinstance(unknown, Operation):
            found[unknown] &= _operation_range(unknown, found)
    return found


def range_of(linear: Linear, box: Box) -> Bounds:
    nested = any(isinstance(unknown, Operation) for unknown, _ in linear.terms)
    return _sum_range(linear, ranges_within(linear, box) if nested else box)


def magnitude(linear: Linear, ranges: Box) -> int:
    """No partial sum of the term is larger, and no coefficient."""
    return abs(linear.constant) + sum(abs(c) * max(1, *map(abs, ranges[u].ends())) for u, c in linear.terms)


def extent(root: sets.SetExpr) -> Bounds:
    """An interval around a set, as far as its text shows one."""
    highs: dict[sets.SetExpr, int | None] = {}
    for expr in sets.subexpressions(root):
        parts = [highs[part] for part in expr.operands()]
        known = [high for high in parts if high is not None]
        match expr:
            case sets.Finite(members):
                highs[expr] = max(members[-1:], default=0)
            case sets.Span(_, high):
                highs[expr] = high
            case sets.Intersection():
                highs[expr] = min(known, default=None)
            case sets.Union() | sets.Sum() if len(known) == len(parts):
                highs[expr] = max(known) if isinstance(expr, sets.Union) else sum(known)
            case sets.Scale(_, factor) | sets.Repeat(_, factor) if known:
                highs[expr] = known[0] * factor
            case Comprehension(variable, formula):
                highs[expr] = box_of(conjuncts(formula), {}, of_sets=False).get(variable, ANYTHING).high
            case _:
                highs[expr] = None
    return Bounds(0, highs[root])


def _allowed(atom: Atom, of_sets: bool) -> Bounds:
    """The values that an atom leaves to its term."""
    if isinstance(atom, Member):
        return extent(atom.set) if of_sets else Bounds(0, None)
    return Bounds(None, 0) if isinstance(atom, AtMostZero) else Bounds(0, 0)


def bounds_of(parts: Iterable[Formula], *, of_sets: bool = False) -> Bounds:
    """What some conjuncts about one linear form say of its range."""
    found = ANYTHING
    for part in parts:
        if isinstance(part, Atom):
            low, high = (None if end is None else end - part.term.constant for end in _allowed(part, of_sets))
            found &= Bounds(low, high).over(part.term.form()[1])
    return found


def box_of(parts: Iterable[Formula], outer: Box, *, of_sets: bool = False) -> dict[Unknown, Bounds]:
    """Add what some conjuncts state of single unknowns."""
    box = dict(outer)
    for part in parts:
        if isinstance(part, Atom) and len(part.term.terms) == 1:
            unknown = part.term.unknowns()[0]
            box[unknown] = box.get(unknown, ANYTHING) & bounds_of([part], of_sets=of_sets)
    return box


def implied_box(parts: Iterable[Formula], outer: Box) -> dict[Unknown, Bounds] | None:
    """A box around the solutions of a conjunction, or None if it is found to have none.

    Interval propagation, for a fixed number of rounds that are each linear in the formula.
    """
    if FALSE in (parts := list(parts)):
        return None
    constraints = [
        (part.term, _allowed(part, True)) for part in parts if isinstance(part, Atom) and part.term.terms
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


def _narrow(root: Linear, allowed: Bounds, box: dict[Unknown, Bounds]) -> None:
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
    """For each end, the sum of the others."""
    total, missing = constant + sum(filter(None, ends)), ends.count(None)
    return [total - (end or 0) if missing == (end is None) else None for end in ends]


def flattened(variables: Iterable[Variable], formula: Formula) -> tuple[list[Variable], list[Formula]]:
    """The variables and conjuncts of `∃ variables: formula`, taking in the `∃` that stand directly below."""
    parts = list(postorder(conjuncts(formula), lambda f: conjuncts(f.body) if isinstance(f, Exists) else ()))
    inner = [v for part in reversed(parts) if isinstance(part, Exists) for v in part.variables]
    rest = [part for part in parts if not isinstance(part, Exists)]
    bound = dict.fromkeys([*variables, *inner])
    # A quantifier that was taken in may also stand deeper down, where it must not bind the same variables.
    deeper = (part for part in subformulas(all_of(rest)) if isinstance(part, Exists))
    if any(v in bound for part in deeper for v in part.variables):
        rest = conjuncts(renamed_apart(all_of(rest)))
    return list(bound), rest


def quantifier_bounds(variables: Iterable[Variable], formula: Formula) -> dict[Unknown, Bounds]:
    """For each variable, an interval outside which the body of its quantifier is false, in any context."""
    root: Formula = Exists(tuple(variables), formula)
    found: dict[Unknown, Bounds] = {}
    for part in reversed(list(postorder([root], lambda f: f.operands()))):
        if isinstance(part, Exists):
            # Only the bounds of its free variables are used, and those hold wherever a shared part occurs.
            conditions = flattened((), part.body)[1]
            box = implied_box(conditions, {v: found[v] for v in part.free if v in found})
            found |= {v: Bounds(0, 0) if box is None else box.get(v, ANYTHING) for v in part.variables}
    return found


def within(box: Box, variables: Iterable[Variable]) -> list[Formula]:
    return [atom for v in variables for atom in box.get(v, ANYTHING).on(term(v))]
