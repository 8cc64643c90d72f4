"""Solves equations over the integers: for one variable, or for many at once on a lattice."""

from collections.abc import Collection, Iterator, Sequence
from math import gcd

from ...algebra.intervals import Bounds
from ...algebra.lattices.hermite import hermite_form, order_modulo, pivot
from ...terms import formulas
from ...terms.formulas import Formula, IsZero
from ...terms.linear import (
    Division,
    Linear,
    Operation,
    Unknown,
    Variable,
    divided,
    term,
    unknowns_within,
    variable,
)
from ...terms.substitution import Substitution
from ..analysis.bounds import Box, between, range_of
from .digits import Simplifier


def depends(unknown: Unknown, variables: Collection[Variable]) -> bool:
    """Return whether an unknown is one of the variables, or an operation with one inside."""
    return any(inner in variables for inner in unknowns_within(term(unknown)))


def outright(linear: Linear) -> list[Variable]:
    """Return the variables of a term that are in none of its operations."""
    nested = set(unknowns_within(*(term(u) for u in linear.unknowns() if isinstance(u, Operation))))
    return [v for v in linear.unknowns() if isinstance(v, Variable) and v not in nested]


def sides(linear: Linear, own: Collection[Variable]) -> tuple[Linear, Linear]:
    """Return `(s, t)` with `linear = s - t`, where `s` has just the summands that depend on `own`."""
    inner = Linear(0, tuple((u, c) for u, c in linear.terms if depends(u, own)))
    return inner, inner - linear


def solved_for(v: Variable, equation: Linear) -> Linear:
    """Return the value that `equation = 0` gives a variable, which must be `outright` in it.

    With a coefficient other than 1 or -1 the value is rounded down, so the equation must then be kept.
    """
    c = equation.coefficient(v)
    return divided((term(v) * c - equation) * (1 if c > 0 else -1), abs(c), remainder=False)


def determined(
    equation: Linear, own: Collection[Variable], ranges: Box, terms: Simplifier
) -> Iterator[tuple[Variable, Linear]]:
    """Yield own variables that `equation = 0` leaves one value, each with that value in the outer ones.

    In `100a + 10b + c = x` with digits, the `ranges` give `a = x div 100` and `c = x mod 10`. A value is only
    necessary, so the equation must be kept.
    """
    inner, target = sides(equation, own)
    for v, c in sorted(inner.terms, key=lambda pair: -abs(pair[1])):
        if not isinstance(v, Variable):
            continue
        others, total = (inner - term(v) * c) * (1 if c > 0 else -1), target * (1 if c > 0 else -1)
        spread, domain = range_of(others, ranges), range_of(term(v), ranges)
        if spread.size is not None and spread.size <= abs(c):
            yield v, terms.quotient(total - spread.ends()[0], abs(c))  # the leading digit
            continue
        # The last digit: modulo the gcd of the other coefficients only `v` is left.
        step = gcd(*(d for _, d in others.terms))
        common = gcd(step, c)
        if domain.size is not None and domain.size <= (modulus := step // common):
            low = domain.ends()[0]
            residue = terms.quotient(total, common) * pow(abs(c) // common, -1, modulus)
            yield v, terms.remainder(residue - low, modulus) + low


def without_free_variables(
    own: Collection[Variable], parts: Sequence[Formula], box: Box, terms: Simplifier
) -> list[Formula] | None:
    """Return conjuncts equivalent to `∃ own: parts`, or None if this method does not apply.

    It applies if all parts are equations, and the bounds on `own` exclude nothing. The equations then say
    that a vector lies in a lattice, which its Hermite normal form turns into congruences.
    """
    equations, kept = [part.term for part in parts if isinstance(part, IsZero)], list[Formula]()
    if len(equations) < len(parts):
        return None
    variables, quotients = list(own), []
    for index, equation in enumerate(equations):
        nested = [(u, c) for u, c in equation.terms if not isinstance(u, Variable) and depends(u, own)]
        if not nested:
            continue
        # `t mod m = s` says that `0 ≤ s < m`, and that `t - m·q = s` for some `q`.
        (division, c), rest = nested[0], equation - term(nested[0][0]) * nested[0][1]
        if not isinstance(division, Division) or not division.remainder or sides(rest, own)[0].terms:
            return None
        if not all(isinstance(u, Variable) for u in sides(division.dividend, own)[0].unknowns()):
            return None
        quotients.append(variable("quotient"))
        kept += between(-rest, Bounds(0, division.divisor - 1).times(c))
        equations[index] = (division.dividend - term(quotients[-1]) * division.divisor) * c + rest
    column = {v: [equation.coefficient(v) for equation in equations] for v in (*variables, *quotients)}
    free = quotients + [v for v in variables if range_of(term(v), box) == (None, None)]
    bounded = [v for v in variables if v not in free]
    while bounded:
        # Bounds are no restriction on a variable that they leave a full period modulo the free ones.
        basis = hermite_form([column[v] for v in free])
        periods = ((v, order_modulo(column[v], basis), range_of(term(v), box).size) for v in bounded)
        released = [v for v, period, size in periods if period and (size is None or size >= period)]
        if not released:
            return None
        free, bounded = free + released, [v for v in bounded if v not in released]
    rest_of = Substitution(dict.fromkeys(free, Linear()))
    vector = [rest_of(equation) for equation in equations]
    for row in hermite_form([column[v] for v in free]):
        place = pivot(row)
        kept.append(formulas.equal(terms.remainder(vector[place], row[place]), Linear()))
        times = terms.quotient(vector[place], row[place])
        vector = [Linear() if i == place else entry - times * row[i] for i, entry in enumerate(vector)]
    return kept + [formulas.equal(entry, Linear()) for entry in vector]
