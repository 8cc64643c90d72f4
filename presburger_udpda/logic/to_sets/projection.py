"""`∃ȳ: Σ cᵢyᵢ + t ∈ S`, with each `yᵢ` in a set of its own, says that `t` is in a sumset."""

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
    """A `condition` on a linear `form`, and the variables that occur in no other constraint."""

    form: Linear
    condition: Formula
    domains: Mapping[Variable, Formula]
    box: Box

    @property
    def rest(self) -> Linear:
        return Linear(0, tuple(t for t in self.form.terms if t[0] not in self.domains))

    def project(self) -> Formula:
        """An equivalent formula about the rest of the form."""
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
        """Given the rest of the form: two lists of summands, each with the value that it must add up to."""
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
        """Each way to have `target = Σ up - Σ down`, with the summands in sets of naturals."""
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
    """An interval counts from either end. Beside the others it makes a sum; opposite, an intersection."""
    if closed and summands[0].ray.width is None:
        return -summands[0].side
    fixed = [s for s in summands if s.ray.width is None]
    return 1 if sum(s.side for s in fixed or summands[1:]) >= 0 else -1


def _unbounded(summand: _Summand) -> _Summand:
    """An upper bound that the total makes redundant only stands in the way of a star."""
    return summand._replace(ray=summand.ray._replace(set=sets.NATURALS))


def _total(summands: list[_Summand]) -> SetExpr:
    return sets.plus(*(s.set for s in summands))


def _decompose(summands: list[_Summand], value: int, oracle: Oracle) -> dict[Variable, int]:
    """Peel off one summand at a time, the coarsest first."""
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
