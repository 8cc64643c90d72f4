"""The ranges of terms within a box, and the box that a conjunction states."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ...algebra.intervals import ANYTHING, Bounds
from ...algebra.strided_intervals import StridedInterval, strided
from ...terms import sets
from ...terms.bounds import Enclosures
from ...terms.derived import Comprehension
from ...terms.formulas import AtMostZero, Atom, Formula, Member, at_most, conjuncts
from ...terms.linear import Division, Linear, Operation, Unknown, Variable, term, unknowns_within

Box: TypeAlias = Mapping[Unknown, Bounds]


def between(linear: Linear, bounds: Bounds) -> list[Formula]:
    """Return the inequalities, at most two, which say that a term lies in an interval."""
    lower = [] if bounds.low is None else [at_most(Linear(bounds.low), linear)]
    return lower + ([] if bounds.high is None else [at_most(linear, Linear(bounds.high))])


def _sum_range(linear: Linear, box: Box) -> Bounds:
    """Return the range of a term, given a box that has the ranges of its operations too."""
    low: int | None = linear.constant
    high: int | None = linear.constant
    for unknown, c in linear.terms:
        least, most = box.get(unknown, ANYTHING)[:: 1 if c > 0 else -1]
        low = None if low is None or least is None else low + c * least
        high = None if high is None or most is None else high + c * most
    return Bounds(low, high)


def _operation_range(operation: Operation, box: Box) -> Bounds:
    """Return an interval around a `div`, `mod` or `xor`, given the ranges of the unknowns inside it."""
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
    """Return an interval for every variable and operation in a term."""
    found: dict[Unknown, Bounds] = {}
    for unknown in unknowns_within(linear):
        found[unknown] = box.get(unknown, ANYTHING)
        if isinstance(unknown, Operation):
            found[unknown] &= _operation_range(unknown, found)
    return found


def range_of(linear: Linear, box: Box) -> Bounds:
    """Return an interval around the values that a term takes in a box."""
    nested = any(isinstance(unknown, Operation) for unknown, _ in linear.terms)
    return _sum_range(linear, ranges_within(linear, box) if nested else box)


def magnitude(linear: Linear, ranges: Box) -> int:
    """Return a bound on the absolute value of each coefficient and each partial sum of a term.

    Every unknown of the term must have a finite range.
    """
    return abs(linear.constant) + sum(abs(c) * max(1, *map(abs, ranges[u].ends())) for u, c in linear.terms)


def extent(root: sets.SetExpr) -> Bounds:
    """Return an interval around a set, as far as its expression shows one."""
    low, high, _ = Enclosures(_of_comprehension)(root)
    return Bounds(low, high)


def _of_comprehension(expr: sets.SetExpr) -> StridedInterval | None:
    if not isinstance(expr, Comprehension):
        return None
    return strided(0, box_of(conjuncts(expr.formula), {}).get(expr.variable, ANYTHING).high)


def allowed_by(atom: Atom, of_sets: bool) -> Bounds:
    """Return an interval around the values of an atom's term at which the atom is true.

    A set is looked into only if `of_sets` is true.
    """
    if isinstance(atom, Member):
        return extent(atom.set) if of_sets else Bounds(0, None)
    return Bounds(None, 0) if isinstance(atom, AtMostZero) else Bounds(0, 0)


def bounds_of(parts: Iterable[Formula], *, of_sets: bool = False) -> Bounds:
    """Return the interval in which some conjuncts hold their linear form. All must speak of the same form."""
    found = ANYTHING
    for part in parts:
        if isinstance(part, Atom):
            found &= allowed_by(part, of_sets).shifted(-part.term.constant).over(part.term.form()[1])
    return found


def box_of(parts: Iterable[Formula], outer: Box, *, of_sets: bool = False) -> dict[Unknown, Bounds]:
    """Return the outer box, narrowed by those conjuncts that speak of a single unknown."""
    box = dict(outer)
    for part in parts:
        if isinstance(part, Atom) and len(part.term.terms) == 1:
            unknown = part.term.unknowns()[0]
            box[unknown] = box.get(unknown, ANYTHING) & bounds_of([part], of_sets=of_sets)
    return box


def within(box: Box, variables: Iterable[Variable]) -> list[Formula]:
    """Return the inequalities which say that some variables lie in a box."""
    return [atom for v in variables for atom in between(term(v), box.get(v, ANYTHING))]
