"""Projects the variables of one constraint away.

If each `yᵢ` ranges over a set of its own, then `∃ȳ: t + Σ cᵢyᵢ ∈ S` says that `t` is in a sum or a difference
of sets.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple

from ...base.errors import Fault, TooLarge
from ...terms import formulas, sets
from ...terms.formulas import Formula
from ...terms.linear import Linear, Variable, evaluate
from ...terms.queries import Least, Oracle
from ...terms.sets import SetExpr
from .. import budget
from ..analysis.bounds import Box, range_of
from .lines import Ray, rays


class _Summand(NamedTuple):
    """A variable's values times its coefficient. `side` says whether they grow or fall along the ray."""

    variable: Variable | None  # None for the value of the whole form
    coefficient: int
    ray: Ray

    @property
    def side(self) -> int:
        return self.ray.sign if self.coefficient > 0 else -self.ray.sign

    @property
    def set(self) -> SetExpr:
        return sets.scale(self.ray.set, abs(self.coefficient))


class Constraint(NamedTuple):
    """A `condition` on a linear `form`, with the `domains` of the variables that occur in no other one."""

    form: Linear
    condition: Formula
    domains: Mapping[Variable, Formula]
    box: Box

    @property
    def rest(self) -> Linear:
        """The part of the form that is not projected away."""
        return Linear(0, tuple(t for t in self.form.terms if t[0] not in self.domains))

    def project(self) -> Formula:
        """Return a formula about the rest of the form that is equivalent to the constraint in the box."""
        cases = []
        for target, up, down in self._cases(self.rest):
            above, below = _total(up), _total(down)
            low = range_of(target, self.box).low
            if up or not down:
                cases.append(formulas.member(target, sets.minus(above, below)))
            if down and not (up and low is not None and low >= 0):
                cases.append(formulas.member(-target, sets.minus(below, above)))
        return formulas.any_of(cases)

    def solvable(self, rest: int, oracle: Oracle) -> tuple[list[_Summand], int, list[_Summand], int] | None:
        """Return two lists of summands, each with a total that it can reach and that meets the constraint.

        The rest of the form has the given value. Return None if the constraint has no solution there.
        """
        for target, up, down in self._cases(Linear(rest)):
            gap = target.constant
            sides = (
                sets.plus(_total(up), sets.point(max(0, -gap))),
                sets.plus(_total(down), sets.point(max(0, gap))),
            )
            if (meeting := oracle.ask(Least(sets.intersection(*sides)))) is not None:
                return up, meeting - max(0, -gap), down, meeting - max(0, gap)
        return None

    def eliminated(self) -> Iterable[Variable]:
        return self.domains

    def solve(self, values: Mapping[Variable, int], oracle: Oracle) -> dict[Variable, int]:
        """Return values for the eliminated variables, given values of the others that satisfy `project`."""
        found = self.solvable(evaluate(self.rest, values), oracle)
        if found is None:
            raise Fault("a constraint has no solution where its projection promised one")
        return _decompose(*found[:2], oracle) | _decompose(*found[2:], oracle)

    def _cases(self, rest: Linear) -> Iterator[tuple[Linear, list[_Summand], list[_Summand]]]:
        """Yield each way to write the constraint as `target = Σ up - Σ down`, over sets of naturals."""
        choices = [[_Summand(None, 1, ray) for ray in rays(self.condition, range_of(self.form, self.box))]]
        for variable, domain in self.domains.items():
            choices.append(
                [_Summand(variable, -self.form.coefficient(variable), ray) for ray in rays(domain)]
            )
        if prod(map(len, choices)) > budget.MAX_CASES:
            raise TooLarge(
                "too many variables of one equation range over both signs; try giving them lower bounds"
            )
        for summands in product(*choices):
            side = _side_for_intervals(summands, closed=not rest.terms)
            turned = [
                s if s.ray.width is None or s.side == side else s._replace(ray=s.ray.flipped())
                for s in summands
            ]
            target = rest - sum(s.coefficient * s.ray.origin for s in turned)
            most = range_of(target * side, self.box).high
            if most is not None and all(s.side == side for s in turned):
                turned = [
                    _unbounded(s) if abs(s.coefficient) * (s.ray.width or 0) >= max(most, 1) else s
                    for s in turned
                ]
            yield target, [s for s in turned if s.side > 0], [s for s in turned if s.side < 0]


def _side_for_intervals(summands: tuple[_Summand, ...], *, closed: bool) -> int:
    """Return the side on which the intervals should stand, as each can be counted from either end.

    On the side of the other summands an interval is part of a sum. A constraint that is `closed`, with no
    outer variable, is better off as an intersection of two sides.
    """
    if closed and summands[0].ray.width is None:
        return -summands[0].side
    fixed = [s for s in summands if s.ray.width is None]
    return 1 if sum(s.side for s in fixed or summands[1:]) >= 0 else -1


def _unbounded(summand: _Summand) -> _Summand:
    """Return a summand without its upper bound, which the total implies and which would hide a star."""
    return summand._replace(ray=summand.ray._replace(set=sets.NATURALS))


def _total(summands: list[_Summand]) -> SetExpr:
    return sets.plus(*(s.set for s in summands))


def _decompose(summands: list[_Summand], value: int, oracle: Oracle) -> dict[Variable, int]:
    """Return values of the variables whose summands add up to a value that they are known to reach.

    The summands are fixed one at a time, the one with the largest coefficient first.
    """
    found = {}
    pending = sorted(summands, key=lambda s: abs(s.coefficient))
    while pending:
        summand = pending.pop()
        left = (
            oracle.ask(Least(sets.intersection(sets.minus(sets.point(value), summand.set), _total(pending))))
            if pending
            else 0
        )
        if left is None:
            raise Fault("a member of a sum does not split into members of its summands")
        if summand.variable is not None:
            found[summand.variable] = summand.ray.origin + summand.ray.sign * (
                (value - left) // abs(summand.coefficient)
            )
        value = left
    return found
