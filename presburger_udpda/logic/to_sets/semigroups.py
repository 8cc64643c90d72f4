"""Laws that replace the infinitely many members of a numerical semigroup by its generators.

Let `S = star(G)` for a finite `G`. An *ideal* is a set `B + S` with finitely many *starts* `B`; for example
`S \\ 0` is `G + S`. For ideals `I = B + S` and `J`, with `J` closed under adding members of `S`:

    all of x + I is in J      exactly if all of x + B is
    I \\ J is within B         if B + G is within J, as for the minimal generators of S
    the gaps of J             are its maximal gaps, less members of S; for J = S those are the
                              pseudo-Frobenius numbers, and the Apéry set gives them

See Rosales and García-Sánchez, *Numerical Semigroups* (2009), chapter 1.
"""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from ...base.methods import credit
from ...base.walk import Steps, each, postorder, run
from ...terms import sets
from ...terms.sets import SetExpr
from .. import budget
from .gaps import are_wide, maximal_gaps

_CREDIT = "generators of a semigroup"


class Ideal(NamedTuple):
    """The set `starts + star(generators)`. Both are ascending, and no generator is 0."""

    starts: tuple[int, ...]
    generators: tuple[int, ...]

    def expression(self) -> SetExpr:
        return sets.plus(sets.finite(self.starts), sets.star(sets.finite(self.generators)))


def _ideal(starts: Iterable[int], generators: Iterable[int]) -> Ideal:
    return Ideal(tuple(sorted(set(starts))), tuple(sorted(set(generators) - {0})))


def ideal_of(expr: SetExpr) -> Ideal | None:
    """Return a set as an ideal, if it is written as one with few starts. A finite set has no generators."""
    return _Laws().ideal(expr)


def by_generators(root: SetExpr) -> SetExpr:
    """Return an equal expression to which the laws have been applied, or the same node if none applies."""
    laws = _Laws()
    new: dict[SetExpr, SetExpr] = {}
    for expr in sets.subexpressions(root):
        operands = [new[part] for part in expr.operands()]
        same = operands == list(expr.operands())
        new[expr] = laws.applied(expr if same else expr.over(operands))
    return new[root]


class _Laws:
    def __init__(self) -> None:
        self._ideals: dict[SetExpr, Ideal | None] = {}

    def ideal(self, expr: SetExpr) -> Ideal | None:
        return run(self._read(expr))

    def _read(self, expr: SetExpr) -> Steps[Ideal | None]:
        if expr in self._ideals:
            return self._ideals[expr]
        found = None
        match expr:
            case sets.Finite(members) if members:
                found = Ideal(members, ())
            case sets.Progression():
                found = Ideal((0,), (expr.step,))
            case sets.Star(sets.Finite(members)):
                found = _ideal([0], members)
            case sets.Star(sets.Span(low, int(high))) if high - low < budget.IDEAL_GENERATORS:
                found = _ideal([0], range(low, high + 1))
            case sets.Sum(parts):
                found = _sum((yield each(map(self._read, parts))))
            case sets.Repeat(part, count) if count < budget.IDEAL_GENERATORS:
                found = _sum([(yield self._read(part))] * count)
            case sets.Union(parts):
                ideals = yield each(map(self._read, parts))
                if all(ideals) and len({ideal.generators for ideal in ideals}) == 1:
                    found = _ideal((n for ideal in ideals for n in ideal.starts), ideals[0].generators)
            case sets.Intersection():
                conjuncts = _conjuncts(expr)
                others = [part for part in conjuncts if _excluded(part) is None]
                if len(others) == 1 and (whole := (yield self._read(others[0]))):
                    found = _clipped(whole, conjuncts)
        self._ideals[expr] = found
        return found

    def applied(self, expr: SetExpr) -> SetExpr:
        """Return an equal expression, simpler if a law applies at its root."""
        match expr:
            case sets.Sum() | sets.Repeat():
                operands = [self._as_sum(part) for part in expr.operands()]
                return expr if operands == list(expr.operands()) else expr.over(operands)
            case sets.Minus((sets.Complement(inside), subtracted)):
                return self._over_starts(inside, subtracted) or expr
            case sets.Complement(sets.Complement(part)):
                return part
            case sets.Intersection():
                parts = _conjuncts(expr)
                reflected = [self._reflected_gaps(part) or part for part in parts]
                if reflected != parts:
                    return sets.intersection(*reflected)
                return self._among_starts(parts) or self._among_maximal_gaps(parts) or expr
        return expr

    def _as_sum(self, summand: SetExpr) -> SetExpr:
        """Return `G + S` for `S \\ 0`, since an engine can add those without listing them."""
        if isinstance(summand, sets.Intersection) and (ideal := self.ideal(summand)) and ideal.generators:
            credit(_CREDIT)
            return ideal.expression()
        return summand

    def _over_starts(self, inside: SetExpr, subtracted: SetExpr) -> SetExpr | None:
        """Return `{x : x + s is not inside, for some s in subtracted}` by the first law, if it applies."""
        steps = self.ideal(subtracted)
        if not steps or not steps.generators or len(steps.starts) > budget.IDEAL_GENERATORS:
            return None
        if not (closed := self.ideal(inside)) or not set(steps.generators) <= set(closed.generators):
            return None
        credit(_CREDIT)
        return sets.complement(sets.intersection(*(sets.minus(inside, sets.point(n)) for n in steps.starts)))

    def _among_starts(self, parts: Sequence[SetExpr]) -> SetExpr | None:
        """Return an intersection with its ideal cut down to the starts, if the second law applies."""
        removed = [p.part for p in parts if isinstance(p, sets.Complement) and _is_sum_of_ideals(p.part)]
        for part in parts if removed else ():
            if (whole := self.ideal(part)) and whole.generators and (ideal := _clipped(whole, parts)):
                later = _sum([ideal, Ideal(ideal.generators, ())])
                if later and any(_evidently_within(later, self.ideal(other)) for other in removed):
                    credit(_CREDIT)
                    return sets.intersection(sets.finite(ideal.starts), *(p for p in parts if p is not part))
        return None

    def _among_maximal_gaps(self, parts: Sequence[SetExpr]) -> SetExpr | None:
        """Return an intersection that says `x not in J` and `x + g in J` for each generator, as a list."""
        shifts: dict[Ideal, dict[SetExpr, int]] = {}
        for part in parts:
            match part:
                case sets.Minus((shifted, sets.Finite((n,)))) if ideal := self.ideal(shifted):
                    shifts.setdefault(ideal, {})[part] = n
        for part in parts if shifts else ():
            if isinstance(part, sets.Complement) and (ideal := self.ideal(part.part)) and ideal in shifts:
                found = maximal_gaps(*ideal) if are_wide(ideal.generators) else None
                if found and set(found.generators) <= set(shifts[ideal].values()):
                    credit("maximal gaps from the Apéry set")
                    implied = {part, *(p for p, n in shifts[ideal].items() if n in ideal.generators)}
                    listed = sets.finite(n for n in found.gaps if n >= 0)
                    return sets.intersection(listed, *(p for p in parts if p not in implied))
        return None

    def _reflected_gaps(self, part: SetExpr) -> SetExpr | None:
        """Return `{x : c - x not in J}` as an ideal, by the third law."""
        match part:
            case sets.Complement(sets.Minus((sets.Finite((c,)), inside))) if ideal := self.ideal(inside):
                if (
                    gcd(*ideal.generators) == 1
                    and are_wide(ideal.generators)
                    and (found := maximal_gaps(*ideal))
                ):
                    credit("maximal gaps from the Apéry set")
                    offset = max(0, max(found.gaps) - c)
                    reflected = _ideal((c + offset - gap for gap in found.gaps), found.generators)
                    return sets.minus(reflected.expression(), sets.point(offset))
        return None


def _conjuncts(root: SetExpr) -> list[SetExpr]:
    """Return the operands of nested intersections."""
    found = postorder([root], lambda expr: expr.parts if isinstance(expr, sets.Intersection) else ())
    return [expr for expr in found if not isinstance(expr, sets.Intersection)]


def _is_sum_of_ideals(expr: SetExpr) -> bool:
    """Return whether it is worth reading a set as an ideal: a sum of few summands may be one."""
    return isinstance(expr, sets.Sum | sets.Repeat) and len(expr.operands()) < budget.IDEAL_GENERATORS


def _sum(summands: Sequence[Ideal | None]) -> Ideal | None:
    total = Ideal((0,), ())
    for ideal in summands:
        if ideal is None or len(total.starts) * len(ideal.starts) > budget.IDEAL_STARTS:
            return None
        total = _ideal(
            (a + b for a in total.starts for b in ideal.starts), total.generators + ideal.generators
        )
    return total


def _evidently_within(ideal: Ideal, other: Ideal | None) -> bool:
    return other is not None and all(
        set(ours) <= set(theirs) for ours, theirs in zip(ideal, other, strict=True)
    )


def _excluded(part: SetExpr) -> Sequence[int] | None:
    """Return the ascending numbers that a set lacks, if it is written as lacking only those."""
    match part:
        case sets.Complement(sets.Finite(members)):
            return members
        case sets.Complement(sets.Span(low, int(high))):
            return range(low, high + 1)
    found = sets.as_progression(part)
    return range(found.low) if found and found.high is None and found.step == 1 else None


def _clipped(ideal: Ideal, parts: Iterable[SetExpr]) -> Ideal | None:
    """Return an ideal less the numbers that the parts exclude, if those are a few of its least members."""
    excluded = [numbers for part in parts if (numbers := _excluded(part))]
    last, starts = max((numbers[-1] for numbers in excluded), default=-1), set(ideal.starts)
    for _ in range(budget.IDEAL_GENERATORS):
        if not starts or len(starts) > budget.IDEAL_STARTS:
            return None
        if (least := min(starts)) > last:
            return _ideal(starts, ideal.generators)
        if not any(least in numbers for numbers in excluded):
            return None
        starts = starts - {least} | {least + generator for generator in ideal.generators}
    return None
