"""Writes membership in a set as arithmetic, for the engines that know no sets."""

from contextlib import suppress

from ..algebra.intervals import Bounds
from ..base.errors import TooLarge, Undecided
from ..base.walk import Steps, each, run
from ..terms import formulas, sets
from ..terms.formulas import Formula, Member, all_of, any_of, at_most, equal, exists, map_leaves
from ..terms.linear import Linear, divided, term, total, variable
from ..terms.queries import Explicit, Oracle
from ..terms.results import Summary
from ..terms.sets import SetExpr
from ..terms.words import spell
from . import budget
from .analysis.bounds import between

_TOO_LONG = (
    "a set in this formula has too many intervals and progressions to write as arithmetic; "
    "try meeting it with an interval, as in E & [0, 1000]"
)


def arithmetical(formula: Formula, oracle: Oracle | None) -> Formula:
    """Return an equivalent formula without sets.

    What has no direct translation, such as a grammar, is first computed by the oracle. Raise `Undecided` if
    there is no oracle for that, or if the result is too long.
    """
    writer = _Writer(oracle)
    return map_leaves(
        formula, lambda leaf: run(writer.member(leaf.term, leaf.set)) if isinstance(leaf, Member) else leaf
    )


class _Writer:
    """Writes the memberships of one formula, within one limit on their total size."""

    def __init__(self, oracle: Oracle | None) -> None:
        self.oracle = oracle
        self.size = 0
        self.spelled: dict[SetExpr, SetExpr] = {}

    def _spend(self, size: int) -> None:
        self.size += size
        if self.size > budget.MAX_SET_SIZE:
            raise TooLarge(_TOO_LONG)

    def member(self, t: Linear, expr: SetExpr) -> Steps[Formula]:
        """Return a formula that is true exactly if the term is in the set."""
        self._spend(len(expr.members) if isinstance(expr, sets.Finite) else 1)
        natural = at_most(Linear(), t)
        if isinstance(expr, sets.Star) and self.oracle and (listed := self._if_short(expr)):
            return (yield self.member(t, listed))  # type: ignore[no-any-return]
        match expr:
            case sets.Progression():
                return all_of([natural, equal(divided(t, expr.step, remainder=True), Linear())])
            case sets.Finite(members):
                return any_of(equal(t, Linear(n)) for n in members)
            case sets.Span(low, high):
                return all_of(between(t, Bounds(low, high)))
            case sets.Union(parts) | sets.Intersection(parts):
                found = yield each(self.member(t, part) for part in parts)
                return (any_of if isinstance(expr, sets.Union) else all_of)(found)
            case sets.Complement(part):
                return all_of([natural, formulas.negate((yield self.member(t, part)))])
            case sets.Scale(part, factor) if factor:
                exact = equal(divided(t, factor, remainder=True), Linear())
                return all_of([exact, (yield self.member(divided(t, factor, remainder=False), part))])
            case sets.Sum(parts):
                return (yield self._sum(t, parts))  # type: ignore[no-any-return]
            case sets.Star(sets.Finite(members)):
                return (yield self._sum(t, tuple(sets.multiples(sets.point(n)) for n in members if n)))  # type: ignore[no-any-return]
            case sets.Multiples(sets.Finite(members)):
                each_one = (sets.multiples(sets.point(n)) if n else sets.ZERO for n in members)
                return any_of((yield each(self.member(t, part) for part in each_one)))
            case sets.Indicator(prefix, loop) if prefix.length + loop.length <= budget.MAX_SET_SIZE:
                before, repeated = (
                    sets.finite(i for i, bit in enumerate(spell(w)) if bit == "1") for w in (prefix, loop)
                )
                tail = sets.plus(repeated, sets.progression(prefix.length, loop.length))
                return (yield self.member(t, sets.union(before, tail)))  # type: ignore[no-any-return]
        return (yield self.member(t, self._spelled_out(expr)))  # type: ignore[no-any-return]

    def _sum(self, t: Linear, parts: tuple[SetExpr, ...]) -> Steps[Formula]:
        """Return membership in a sum of sets, with one quantified variable for each set."""
        fresh, summands, conditions = [], [], []
        for part in parts:
            if isinstance(part, sets.Finite) and len(part.members) == 1:
                summands.append(Linear(part.members[0]))
                continue
            fresh.append(variable("summand"))
            step = part.step if isinstance(part, sets.Progression) else None
            summands.append(term(fresh[-1]) * (step or 1))
            conditions.append((yield self.member(term(fresh[-1]), sets.NATURALS if step else part)))
        return exists(fresh, all_of([*conditions, equal(t, total(summands))]))

    def _if_short(self, star: SetExpr) -> SetExpr | None:
        """Return a star as a short list of members and progressions, or None if it has no such form.

        The list is easier to negate than a quantifier over the generators.
        """
        with suppress(Undecided):
            parts = list(sets.subexpressions(listed := self._spelled_out(star)))
            size = sum(len(part.members) if isinstance(part, sets.Finite) else 1 for part in parts)
            if size <= budget.SHORT_STAR and not any(isinstance(part, sets.Star) for part in parts):
                return listed
        return None

    def _spelled_out(self, expr: SetExpr) -> SetExpr:
        """Return the oracle's explicit expression for a set."""
        if self.oracle is None:
            raise Undecided(
                "a set in this formula must first be computed by another engine; try --engine auto"
            )
        if expr not in self.spelled:
            found = self.oracle.ask(Explicit(expr))
            if isinstance(found, Summary):
                raise TooLarge(_TOO_LONG)
            self.spelled[expr] = found
        return self.spelled[expr]
