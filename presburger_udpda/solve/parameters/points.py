"""The cases of a binder as boxes of points, in ascending order. They are described, never listed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import prod
from typing import NamedTuple, TypeAlias

from ...algebra.intervals import ANYTHING, Bounds
from ...base.errors import Undecided
from ...base.walk import run
from ...logic.analysis.bounds import range_of
from ...logic.analysis.propagation import implied_box
from ...logic.parameters.frames import Frame
from ...logic.parameters.instantiation import Instantiation
from ...terms import queries, sets
from ...terms.formulas import And, Atom, Formula, Member, conjuncts
from ...terms.linear import Unknown, Variable, term
from ...terms.parametric.dependence import Binder
from ...terms.queries import Oracle
from ...terms.sets import SetExpr
from ..lowering import without_words_or_comprehensions
from . import budget

Point: TypeAlias = tuple[int, ...]


class Stretch(NamedTuple):
    """The points of a box from the `start`-th up to, but without, the `stop`-th, in lexicographic order."""

    lows: Point
    sizes: Point
    start: int
    stop: int

    @staticmethod
    def whole(sides: Sequence[Bounds]) -> "Stretch":
        sizes = tuple(side.size or 0 for side in sides)
        return Stretch(tuple(side.ends()[0] for side in sides), sizes, 0, prod(sizes))

    @property
    def size(self) -> int:
        return self.stop - self.start

    def point(self, offset: int) -> Point:
        index, backwards = self.start + offset, []
        for low, size in zip(reversed(self.lows), reversed(self.sizes), strict=True):
            index, digit = divmod(index, size)
            backwards.append(low + digit)
        return tuple(reversed(backwards))


def split(stretches: Sequence[Stretch], count: int) -> tuple[list[Stretch], list[Stretch]]:
    """Return the first `count` points, and the others."""
    for index, stretch in enumerate(stretches):
        if count < stretch.size:
            cut = stretch.start + count
            head = [stretch._replace(stop=cut)] if count else []
            return [*stretches[:index], *head], [stretch._replace(start=cut), *stretches[index + 1 :]]
        count -= stretch.size
    return list(stretches), []


def batches(stretches: Iterable[Stretch], size: int) -> Iterator[list[Stretch]]:
    """Yield the same points, `size` at a time."""
    batch: list[Stretch] = []
    room = size
    for stretch in stretches:
        start = stretch.start
        while start < stretch.stop:
            stop = min(stretch.stop, start + room)
            batch.append(stretch._replace(start=start, stop=stop))
            room, start = room - (stop - start), stop
            if not room:
                yield batch
                batch, room = [], size
    if batch:
        yield batch


class Domains:
    """Reads the values of each parameter off its domain, once the parameters before it have theirs.

    It may give a point too many, which the binder's own condition then rules out, but never one too few.
    """

    def __init__(
        self, instantiation: Instantiation, binder: Binder, outer: Frame, oracle: Oracle, *, slack: int
    ) -> None:
        """Later parameters with at most `slack` points are taken whole, whatever their domains say."""
        self.instantiation, self.binder, self.outer, self.oracle = instantiation, binder, outer, oracle
        self.slack = slack
        self.plan = instantiation.plan
        self.parameters = self.plan.parameters[binder]

    def stretches(self, after: Point = ()) -> Iterator[Stretch]:
        """Yield the boxes. `after` resumes behind the last point of one that was yielded before."""
        pending = [self._level((), after)]
        while pending:
            found = next(pending[-1], None)
            if found is None:
                pending.pop()
            elif isinstance(found, Stretch):
                yield found
            else:
                pending.append(self._level(found, after))

    def _level(self, prefix: Point, after: Point) -> Iterator[Stretch | Point]:
        """Yield the boxes that begin with some values, or longer prefixes where the rest is no box."""
        if not (found := self._box(prefix)):
            return
        (side, *later), within, is_box = found
        if after and after[: len(prefix)] == prefix:
            side &= Bounds(after[len(prefix)] + is_box, None)
        for stretch in self._runs(side, within, self.parameters[len(prefix)]):
            if is_box:
                yield Stretch.whole([*(Bounds(n, n) for n in prefix), stretch, *later])
            else:
                low, high = stretch.ends()
                yield from ((*prefix, value) for value in range(low, high + 1))

    def _box(self, prefix: Point) -> tuple[list[Bounds], SetExpr, bool] | None:
        """Return intervals for the remaining parameters, a set for the first, and whether they form a box."""
        first, *later = rest = self.parameters[len(prefix) :]
        frame = self.instantiation.frame(
            self.binder, self.outer, dict(zip(self.parameters, prefix, strict=False))
        )
        parts = self._conjuncts(first, frame)
        if (box := implied_box(parts, frame.box)) is None:
            return None
        stand_ins = {p: frame.images[p].unknowns()[0] for p in rest if isinstance(p, Variable)}
        sides = [
            box.get(stand_ins[p], ANYTHING) if p in stand_ins else range_of(term(p), self.plan.bounds)
            for p in rest
        ]
        itself = frame.images.get(first)
        within = sets.intersection(*(p.set for p in parts if isinstance(p, Member) and p.term == itself))
        sizes = [side.size for side in sides[1:]]
        is_box = None not in sizes and (
            prod(size or 0 for size in sizes) <= self.slack or all(self._is_free(p, rest) for p in later)
        )
        return sides, within, is_box

    def _conjuncts(self, parameter: Unknown, frame: Frame) -> list[Formula]:
        """Return those conjuncts of a domain that can be read with the values so far."""
        plan, known = self.plan, {u for u, image in frame.images.items() if not image.terms}
        usable = [
            part
            for part in plan.domains.get(parameter, ())
            if plan.hidden[part] <= known and (isinstance(part, Atom) or plan.free[part] <= known)
        ]
        return conjuncts(run(self.instantiation.connective(And(tuple(usable)), frame)))

    def _is_free(self, parameter: Unknown, others: Sequence[Unknown]) -> bool:
        """Return whether a parameter's domain is an interval that depends on none of the others before it."""
        before = others[: others.index(parameter)]
        parts = (part for part in self.plan.domains.get(parameter, ()) if parameter in self.plan.free[part])
        return all(
            not isinstance(part, Member) and self.plan.free[part].isdisjoint(before)
            for part in parts
            if isinstance(part, Atom) and parameter not in self.plan.hidden[part]
        )

    def _runs(self, side: Bounds, within: SetExpr, parameter: Unknown) -> Iterator[Bounds]:
        """Yield the longest intervals of a parameter's values."""
        if within is sets.NATURALS and side.size is not None:
            yield from [] if side.empty else [side]
            return
        if within is not sets.NATURALS:
            side &= Bounds(0, None)
            within = without_words_or_comprehensions(
                sets.intersection(within, sets.span(side.low or 0, side.high)), self.oracle
            )
        if side.size is None and (within is sets.NATURALS or not self.oracle.ask(queries.IsFinite(within))):
            assert isinstance(parameter, Variable)
            raise self.plan.needs[parameter].unmet(parameter.name)
        yield from _runs_of(within, self.oracle)


def _runs_of(expr: SetExpr, oracle: Oracle) -> Iterator[Bounds]:
    """Yield the members of a finite set as intervals: a window at a time, jumping over the gaps."""
    start = 0
    while (low := oracle.ask(queries.Least(sets.intersection(expr, sets.span(start, None))))) is not None:
        bits, start = 1, low + 1
        with suppress(Undecided):
            bits = oracle.ask(queries.Window(expr, low, low + budget.DOMAIN_WINDOW - 1))
            start = low + budget.DOMAIN_WINDOW
        for ones in re.finditer("1+", f"{bits:b}"[::-1]):
            yield Bounds(low + ones.start(), low + ones.end() - 1)
