"""Semilinear sets, as unions of linear parts. Sums and stars of those cost next to nothing (Parikh, 1966)."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from ....algebra import budget as core_budget
from ....algebra import sumsets
from ....algebra.semigroups.generators import minimal_generators, unreached
from ....base.errors import TRY_A_PART, TooLarge
from ....base.turns import checkpoint
from ....base.walk import by_doubling
from .. import budget
from ..piecewise import Piecewise, from_bits, from_points, unite
from .addition import add_all, add_cheaply, points, span_of
from .stars import add_generators, few_generators, interval_star, is_wide

_ORIGIN = from_points([0])


class LinearPart(NamedTuple):
    """The sums of one member of each summand and any generators. The summands are finite and not empty.

    The sum of the summands alone is the part's *base*.
    """

    summands: tuple[Piecewise, ...]
    generators: tuple[int, ...] = ()


class Semilinear:
    """A union of symbolic parts and computed sets. Each kind is turned into the other on demand."""

    def __init__(self, parts: Iterable[LinearPart] = (), whole: Iterable[Piecewise] = ()) -> None:
        self._source: tuple[Semilinear, int, int] | None = None  # of which this is an affine image
        self._piecewise: Piecewise | None = None
        self.own_parts = list(parts)
        self.own_sets = list(whole)

    @property
    def computed(self) -> bool:
        return self._piecewise is not None

    @property
    def piecewise(self) -> Piecewise:
        """The whole union as one computed set."""
        if self._piecewise is None:
            if self._source:
                source, offset, stride = self._source
                self._piecewise = source.piecewise.transform(offset, stride)
            else:
                self._piecewise = unite([*self.own_sets, *map(_computed, self.own_parts)])
        return self._piecewise

    def _image(self, parts: Iterable[LinearPart], offset: int, stride: int) -> "Semilinear":
        """Return the set of `offset + stride·n`, given the images of `own_parts`.

        It remembers its source, so that the members are computed before they are scaled.
        """
        source, start, step = self._source or (self, 0, 1)
        image = Semilinear(parts, (whole.transform(offset, stride) for whole in self.own_sets))
        if stride * step > 1:
            image._source = source, offset + stride * start, stride * step
        return image

    @cached_property
    def parts(self) -> list[LinearPart]:
        """The whole union as parts. A computed set gives one for its start and one for its tail."""
        parts = list(self.own_parts)
        for whole in self.own_sets:
            start, period = whole.threshold, whole.tail.period
            for base, generators in (
                (whole.clip(0, start), ()),
                (whole.clip(start, start + period), (period,)),
            ):
                if base.least is not None:
                    parts.append(LinearPart((base,), generators))
        return parts

    def __or__(self, other: "Semilinear") -> "Semilinear":
        return union([self, other])

    def __add__(self, other: "Semilinear") -> "Semilinear":
        if len(self.parts) * len(other.parts) > budget.MAX_PART_PAIRS:
            raise TooLarge(
                f"a sum of unions has {len(self.parts) * len(other.parts)} different cases; {TRY_A_PART}"
            )
        return _tidy([_add_parts(a, b) for a in self.parts for b in other.parts])

    def shift(self, offset: int) -> "Semilinear":
        parts = (
            LinearPart((*t.summands[:-1], t.summands[-1].transform(offset)), t.generators)
            for t in self.own_parts
        )
        return self._image(parts, offset, 1)

    def scale(self, factor: int) -> "Semilinear":
        if not factor:
            return ZERO if self.own_parts or any(whole.least is not None for whole in self.own_sets) else self
        parts = (
            LinearPart(tuple(s.transform(0, factor) for s in summands), tuple(n * factor for n in generators))
            for summands, generators in self.own_parts
        )
        return self._image(parts, 0, factor)

    def repeat(self, count: int) -> "Semilinear":
        """Return the sums of `count` ≥ 2 members, by doubling, or as a postage stamp problem."""

        def add(a: Semilinear, b: Semilinear) -> Semilinear:
            return _tidy([_added_up(part) for part in (a + b).parts])

        if (
            count > core_budget.FEW_STAMPS
            and not self.own_sets
            and [t.generators for t in self.own_parts] == [()]
        ):
            lo, hi = span_of(self.piecewise)
            size = (hi - lo - 1) * count + 1
            if size <= budget.MAX_WINDOW and 2 < self.piecewise.count() <= core_budget.FEW_STAMPS:
                return finite(
                    from_bits(lo * count, sumsets.repeat(self.piecewise.window(lo, hi), count, size))
                )
        return by_doubling(add, self, count) if count > 2 else self + self

    def star(self) -> "Semilinear":
        """Return all finite sums of members.

        The star of a union is the sum of the stars. For a base `B` and generators `G`, the star of `B +
        star(G)` is `0 | B + star(B) + star(G)`.
        """
        result = ZERO
        for part in self.parts:
            base = add_all(part.summands)
            closed = _star_of_finite(base)
            if part.generators:
                closed += Semilinear([LinearPart((_ORIGIN if 0 in base else base,), part.generators)])
                closed = closed if 0 in base else ZERO | closed
            result += closed
        return result


ZERO = Semilinear([LinearPart((_ORIGIN,))])


def finite(members: Piecewise) -> Semilinear:
    return Semilinear([] if members.least is None else [LinearPart((members,))])


def multiples(numbers: Iterable[int]) -> Semilinear:
    """Return the union of the multiples of each number."""
    return Semilinear(LinearPart((_ORIGIN,), (n,) if n else ()) for n in numbers)


def union(operands: Sequence[Semilinear]) -> Semilinear:
    tidied = _tidy([part for operand in operands for part in operand.own_parts])
    computed = dict.fromkeys(each for operand in (tidied, *operands) for each in operand.own_sets)
    return Semilinear(tidied.own_parts, computed if len(computed) <= budget.FEW_PARTS else [unite(computed)])


def _computed(part: LinearPart) -> Piecewise:
    base = add_all(part.summands)
    checkpoint()
    return add_generators(base, part.generators)


def _added_up(part: LinearPart) -> LinearPart:
    return LinearPart((add_all(part.summands),), part.generators)


def _add_parts(a: LinearPart, b: LinearPart) -> LinearPart:
    checkpoint()
    generators = (
        minimal_generators(a.generators + b.generators)
        if a.generators and b.generators
        else a.generators + b.generators
    )
    joined = add_cheaply(a.summands[-1], b.summands[0], budget.CHEAP_COMBS)
    summands = a.summands + b.summands if joined is None else (*a.summands[:-1], joined, *b.summands[1:])
    return (
        _added_up(LinearPart(summands, generators))
        if len(summands) > budget.POSTPONED_SUMMANDS
        else LinearPart(summands, generators)
    )


def _star_of_finite(base: Piecewise) -> Semilinear:
    """Return the star of a finite set.

    Few members become generators. Many are added to themselves until that gives nothing new.
    """
    step = base.next(1)
    if step is None:
        return ZERO
    runs = base.run_bound(step, base.threshold)
    if step > 1 and runs == 1 and is_wide(step, end := base.greatest or 0):
        return Semilinear(whole=[interval_star(step, end)])
    sparse = step > budget.SPARSE_GENERATOR and runs <= budget.SPARSE_STAR_RUNS
    if (generators := points(base, max(budget.FEW_GENERATORS, 2 * runs * sparse))) is not None:
        return Semilinear([LinearPart((_ORIGIN,), minimal_generators(generators))])
    if runs > core_budget.MAX_BITS and (generators := few_generators(base)) is not None:
        return Semilinear([LinearPart((_ORIGIN,), tuple(generators))])
    found = Semilinear([LinearPart((base | _ORIGIN,), (step,))]).piecewise
    while True:
        halves = Semilinear(whole=[found])
        doubled = (halves + halves).piecewise
        if (doubled & ~found).least is None:
            return halves
        found = doubled


def _tidy(parts: list[LinearPart]) -> Semilinear:
    """Return the union of some parts, kept small.

    Parts with the same generators are merged, and base points that other parts cover are dropped. If many
    parts remain and their union is small, it is computed.
    """
    crowded = len(parts) > budget.CROWDED_PARTS
    bases: dict[tuple[int, ...], list[Piecewise]] = {}
    kept = []
    for part in parts:
        prunable = part.generators and sum(s.threshold for s in part.summands) <= core_budget.PRUNING_BITS
        if len(part.summands) == 1 or prunable or crowded:
            bases.setdefault(part.generators, []).append(add_all(part.summands))
        else:
            kept.append(part)
    merged = {generators: unite(computed) for generators, computed in bases.items()}
    if any(merged) and len(merged) <= budget.PRUNED_PARTS:
        merged = _without_covered(merged)
    kept += [LinearPart((base,), generators) for generators, base in merged.items()]
    if len(kept) > budget.FEW_PARTS and (len(kept) > budget.MAX_PARTS or _small(kept)):
        return Semilinear(whole=[Semilinear(kept).piecewise])
    return Semilinear(kept)


def _without_covered(bases: dict[tuple[int, ...], Piecewise]) -> dict[tuple[int, ...], Piecewise]:
    """Return the base of each list of generators, less the points that are found to be redundant.

    A point is redundant if another base point reaches it, with generators that also reach all of its own.
    """
    listed = {
        g: found for g, base in bases.items() if (found := points(base, budget.PRUNED_POINTS)) is not None
    }
    result = dict(bases)
    for weak, numbers in listed.items():
        before = len(numbers)
        for strong, starts in listed.items():
            if strong and numbers and not unreached(weak, [0], strong):
                shared = set() if strong is weak else set(starts)
                numbers[:] = [n for n in unreached(numbers, starts, strong) if n not in shared]
        if not numbers:
            del result[weak]
        elif len(numbers) < before:
            result[weak] = from_points(numbers)
    return result


def _small(parts: list[LinearPart]) -> bool:
    """Return whether the union of the parts is sure to repeat soon, and with a short period."""
    if lcm(*(gcd(*part.generators) or 1 for part in parts)) > budget.SMALL_PERIOD:
        return False
    return all(
        sum(summand.threshold for summand in summands) + (generators[0] * generators[-1] if generators else 0)
        <= budget.SMALL_THRESHOLD
        for summands, generators in parts
    )
