"""Translates formulas to isl's integer sets, and those back to values, formulas and set expressions.

A formula must have no sets and no `xor`. Importing this module loads isl.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

import islpy as isl

from ..base.errors import TooLarge
from ..base.methods import credit
from ..base.numbers import decimal, from_digits
from ..base.walk import Steps, run
from ..terms import sets
from ..terms.formulas import (
    AtMostZero,
    Atom,
    Exists,
    Formula,
    IsZero,
    Not,
    all_of,
    any_of,
    conjuncts,
    disjuncts,
)
from ..terms.linear import Division, Linear, Unknown, Variable, divided, term, total, unknowns_within
from ..terms.sets import SetExpr
from .to_sets import residues

Set: TypeAlias = Any  # islpy's types are generated when it is imported
_DIMENSION = isl.dim_type.set
_TOO_MANY_STEPS = "isl takes too many steps on this formula; try fewer variables or divisions"


def _value(number: int) -> Any:
    """Return a number for isl. It goes by text, since isl's other constructor takes only machine words."""
    return isl.Val(decimal(number))


def _integer(value: Any) -> int:
    return from_digits(value.to_str())


def is_exhausted() -> bool:
    """Return whether isl has reached its limit on steps, by trying one more."""
    try:
        isl.Val.zero(isl.DEFAULT_CONTEXT)
    except isl.Error:
        return True
    return False


@contextmanager
def limited(operations: int) -> Iterator[None]:
    """Raise `TooLarge` once isl has taken so many steps in the block. One on long numbers can be slow.

    At the limit a call may also report a syntax error or return None, so nothing that follows is trusted.
    """
    context = isl.DEFAULT_CONTEXT
    outer = context.get_max_operations()
    context.set_max_operations(max(1, min(operations, outer or operations)))
    context.reset_operations()
    try:
        yield
        if is_exhausted():
            raise TooLarge(_TOO_MANY_STEPS)
    except Exception:
        if is_exhausted():
            raise TooLarge(_TOO_MANY_STEPS) from None
        raise
    finally:
        context.set_max_operations(outer)


class _Scope:
    """An isl space with one dimension for each of some variables."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = list(variables)
        self.space = isl.Space.set_alloc(isl.DEFAULT_CONTEXT, 0, len(variables))
        self.local = isl.LocalSpace.from_space(self.space)
        self.terms: dict[Unknown, Any] = {
            v: isl.Aff.var_on_domain(self.local, _DIMENSION, index) for index, v in enumerate(variables)
        }

    def _sum(self, linear: Linear) -> Any:
        result = isl.Aff.val_on_domain(self.local, _value(linear.constant))
        for unknown, c in linear.terms:
            result = result.add(self.terms[unknown].scale_val(_value(c)))
        return result

    def atom(self, atom: Atom) -> Set:
        """Return the points at which an equation or an inequality holds."""
        for unknown in unknowns_within(atom.term, skip=self.terms):
            assert isinstance(unknown, Division)
            dividend, divisor = self._sum(unknown.dividend), _value(unknown.divisor)
            self.terms[unknown] = (
                dividend.mod_val(divisor) if unknown.remainder else dividend.scale_down_val(divisor).floor()
            )
        linear = self._sum(atom.term)
        found = (
            linear.zero_basic_set() if isinstance(atom, IsZero) else linear.le_basic_set(self._sum(Linear()))
        )
        return isl.Set.from_basic_set(found)

    def points(self, formula: Formula, context: Set) -> Steps[Set]:
        """Return the points of the context that satisfy a formula.

        Negated parts go last, when the fewest points are left, because a difference is the dearest operation.
        """
        parts = conjuncts(formula)
        for part in parts:
            context = context.intersect(self.atom(part)) if isinstance(part, Atom) else context
        result = context
        for part in sorted((p for p in parts if not isinstance(p, Atom)), key=lambda p: isinstance(p, Not)):
            if isinstance(part, Not):
                # The context would only multiply the pieces, and inclusion is quicker than a difference.
                denied = yield self.points(part.part, isl.Set.universe(self.space))
                result = isl.Set.empty(self.space) if result.is_subset(denied) else result.subtract(denied)
            elif isinstance(part, Exists):
                more = len(part.variables)
                inner = _Scope([*self.variables, *part.variables])
                found = yield inner.points(part.body, context.add_dims(_DIMENSION, more))
                result = result.intersect(found.project_out(_DIMENSION, len(self.variables), more))
            else:
                either = isl.Set.empty(self.space)
                for case in disjuncts(part):
                    either = either.union((yield self.points(case, context)))
                result = result.intersect(either)
        return result


def points(formula: Formula, variables: Sequence[Variable]) -> Set:
    scope = _Scope(variables)
    found = run(scope.points(formula, isl.Set.universe(scope.space)))
    credit("projection by isl")
    return found


def sample(found: Set, variables: Sequence[Variable]) -> dict[Variable, int] | None:
    """Return the coordinates of any one point of a set, or None if it is empty."""
    point = found.sample_point()
    if point.is_void():
        return None
    return {v: _integer(point.get_coordinate_val(_DIMENSION, index)) for index, v in enumerate(variables)}


def expression(found: Set, variable: Variable) -> SetExpr:
    """Return a set of one dimension as an expression. It must have no negative point."""
    pieces = found.compute_divs().get_basic_sets()
    return sets.union(*(residues.solutions(_atoms(piece, [variable]), variable) for piece in pieces))


def quantifier_free(formula: Formula, variables: Sequence[Variable]) -> Formula:
    """Return an equivalent formula with `div` in place of quantifiers. It may hold no sets and no `xor`."""
    pieces = points(formula, variables).compute_divs().coalesce().compute_divs().get_basic_sets()
    return any_of(all_of(atom.about(atom.term) for atom in _atoms(piece, variables)) for piece in pieces)


def _atoms(piece: Any, variables: Sequence[Variable]) -> list[Atom]:
    """Return the constraints of one of isl's basic sets, whose local variables must all be known quotients.

    Each of those is the quotient of a term in the variables and the earlier quotients.
    """
    quotients: list[Linear] = []

    def linear(source: Any, kind: Any, scale: Any) -> Linear:
        def number(value: Any) -> int:
            return _integer(value.mul(scale))

        parts = [q * number(source.get_coefficient_val(isl.dim_type.div, i)) for i, q in enumerate(quotients)]
        own = [term(v) * number(source.get_coefficient_val(kind, i)) for i, v in enumerate(variables)]
        return total([*own, *parts]) + number(source.get_constant_val())

    for index in range(piece.dim(isl.dim_type.div)):
        fraction = piece.get_div(index)
        divisor = fraction.get_denominator_val()
        quotients.append(
            divided(linear(fraction, isl.dim_type.in_, divisor), _integer(divisor), remainder=False)
        )
    return [
        IsZero(side) if constraint.is_equality() else AtMostZero(-side)
        for constraint in piece.get_constraints()
        for side in [linear(constraint, _DIMENSION, _value(1))]
    ]
