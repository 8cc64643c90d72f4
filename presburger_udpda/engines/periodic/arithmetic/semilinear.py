"""Sets as unions of linear terms, on which sums and stars cost next to nothing."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from ....algebra import budget as core_budget
from ....algebra import sumsets
from ....algebra.semigroups.generators import minimal_generators, unreached
from ....base.errors import TooLarge
from ....base.turns import checkpoint
from ....base.walk import by_doubling
from .. import budget
from ..piecewise import Piecewise, from_bits, from_points, unite
from .addition import add_cheaply, bounds, points, total
from .stars import close, few_generators, interval_star, is_wide

_ORIGIN = from_points([0])


class Term(NamedTuple):
    """One member of each summand, plus any sum of generators. Summands are finite and not empty."""

    summands: tuple[Piecewise, ...]
    generators: tuple[int, ...] = ()


class Semilinear:
    """The union of some terms and some sets. Either turns into the other only on demand."""

    def __init__(self, terms: Iterable[Term] = (), whole: Iterable[Piecewise] = ()) -> None:
        self._source: tuple[Semilinear, int, int] | None = None  # of which this is an affine image
        self._piecewise: Piecewise | None = None
        self.own_terms = list(terms)
        self.own_sets = list(whole)

    @property
    def computed(self) -> bool:
        return self._piecewise is not None

    @property
    def piecewise(self) -> Piecewise:
        if self._piecewise is None:
            if self._source:
                source, offset, stride = self._source
                self._piecewise = source.piecewise.transform(offset, stride)
            else:
                self._piecewise = unite([*self.own_sets, *map(_computed, self.own_terms)])
        return self._piecewise

    def _image(self, terms: Iterable[Term], offset: int, stride: int) -> "Semilinear":
        """With the terms of `offset + stride·self`. The members are found before they are scaled."""
        source, start, step = self._source or (self, 0, 1)
        image = Semilinear(terms, (part.transform(offset, stride) for part in self.own_sets))
        if stride * step > 1:
            image._source = source, offset + stride * start, stride * step
        return image

    @cached_property
    def terms(self) -> list[Term]:
        terms = list(self.own_terms)
        for whole in self.own_sets:
            start, period = whole.threshold, whole.tail.period
            for part, generators in (
                (whole.clip(0, start), ()),
                (whole.clip(start, start + period), (period,)),
            ):
                if part.least is not None:
                    terms.append(Term((part,), generators))
        return terms

    def __or__(self, other: "Semilinear") -> "Semilinear":
        return union([self, other])

    def __add__(self, other: "Semilinear") -> "Semilinear":
        if len(self.terms) * len(other.terms) > budget.MAX_PART_PAIRS:
            raise TooLarge("a sum of unions has too many different periods")
        return _tidy([_add_terms(a, b) for a in self.terms for b in other.terms])

    def shift(self, offset: int) -> "Semilinear":
        terms = (
            Term((*t.summands[:-1], t.summands[-1].transform(offset)), t.generators) for t in self.own_terms
        )
        return self._image(terms, offset, 1)

    def scale(self, factor: int) -> "Semilinear":
        if not factor:
            return ZERO if self.own_terms or any(part.least is not None for part in self.own_sets) else self
        terms = (
            Term(tuple(part.transform(0, factor) for part in summands), tuple(n * factor for n in generators))
            for summands, generators in self.own_terms
        )
        return self._image(terms, 0, factor)

    def repeat(self, count: int) -> "Semilinear":
        def add(a: Semilinear, b: Semilinear) -> Semilinear:
            return _tidy([_added_up(term) for term in (a + b).terms])

        if (
            count > core_budget.FEW_STAMPS
            and not self.own_sets
            and [t.generators for t in self.own_terms] == [()]
        ):
            lo, hi = bounds(self.piecewise)
            size = (hi - lo - 1) * count + 1
            if size <= budget.MAX_WINDOW and 2 < self.piecewise.count() <= core_budget.FEW_STAMPS:
                return finite(
                    from_bits(lo * count, sumsets.repeat(self.piecewise.window(lo, hi), count, size))
                )
        return by_doubling(add, self, count) if count > 2 else self + self

    def star(self) -> "Semilinear":
        """The star of a union is the sum of the stars, and `(B + G*)* = 0 | B + B* + G*`."""
        result = ZERO
        for term in self.terms:
            base = total(term.summands)
            closed = _star_of_finite(base)
            if term.generators:
                closed += Semilinear([Term((_ORIGIN if 0 in base else base,), term.generators)])
                closed = closed if 0 in base else ZERO | closed
            result += closed
        return result


ZERO = Semilinear([Term((_ORIGIN,))])


def finite(part: Piecewise) -> Semilinear:
    return Semilinear([] if part.least is None else [Term((part,))])


def multiples(numbers: Iterable[int]) -> Semilinear:
    return Semilinear(Term((_ORIGIN,), (n,) if n else ()) for n in numbers)


def union(parts: Sequence[Semilinear]) -> Semilinear:
    tidied = _tidy([term for part in parts for term in part.own_terms])
    computed = dict.fromkeys(each for part in (tidied, *parts) for each in part.own_sets)
    return Semilinear(tidied.own_terms, computed if len(computed) <= budget.FEW_PARTS else [unite(computed)])


def _computed(term: Term) -> Piecewise:
    base = total(term.summands)
    checkpoint()
    return close(base, term.generators)


def _added_up(term: Term) -> Term:
    return Term((total(term.summands),), term.generators)


def _add_terms(a: Term, b: Term) -> Term:
    checkpoint()
    generators = (
        minimal_generators(a.generators + b.generators)
        if a.generators and b.generators
        else a.generators + b.generators
    )
    joined = add_cheaply(a.summands[-1], b.summands[0], budget.CHEAP_COMBS)
    summands = a.summands + b.summands if joined is None else (*a.summands[:-1], joined, *b.summands[1:])
    return (
        _added_up(Term(summands, generators))
        if len(summands) > budget.POSTPONED_SUMMANDS
        else Term(summands, generators)
    )


def _star_of_finite(base: Piecewise) -> Semilinear:
    """Few members are generators. Many are added to themselves until that gives nothing new."""
    step = base.next(1)
    if step is None:
        return ZERO
    runs = base.run_bound(step, base.threshold)
    if step > 1 and runs == 1 and is_wide(step, end := base.greatest or 0):
        return Semilinear(whole=[interval_star(step, end)])
    sparse = step > budget.SPARSE_GENERATOR and runs <= budget.SPARSE_STAR_RUNS
    if (generators := points(base, max(budget.FEW_GENERATORS, 2 * runs * sparse))) is not None:
        return Semilinear([Term((_ORIGIN,), minimal_generators(generators))])
    if runs > core_budget.MAX_BITS and (generators := few_generators(base)) is not None:
        return Semilinear([Term((_ORIGIN,), tuple(generators))])
    found = Semilinear([Term((base | _ORIGIN,), (step,))]).piecewise
    while True:
        halves = Semilinear(whole=[found])
        doubled = (halves + halves).piecewise
        if (doubled & ~found).least is None:
            return halves
        found = doubled


def _tidy(terms: list[Term]) -> Semilinear:
    """Merge terms with the same generators, drop what others cover, and compute small crowded unions."""
    crowded = len(terms) > budget.CROWDED_PARTS
    bases: dict[tuple[int, ...], list[Piecewise]] = {}
    kept = []
    for term in terms:
        prunable = term.generators and sum(s.threshold for s in term.summands) <= core_budget.PRUNING_BITS
        if len(term.summands) == 1 or prunable or crowded:
            bases.setdefault(term.generators, []).append(total(term.summands))
        else:
            kept.append(term)
    merged = {generators: unite(computed) for generators, computed in bases.items()}
    if any(merged) and len(merged) <= budget.PRUNED_PARTS:
        merged = _without_covered(merged)
    kept += [Term((base,), generators) for generators, base in merged.items()]
    if len(kept) > budget.FEW_PARTS and (len(kept) > budget.MAX_PARTS or _small(kept)):
        return Semilinear(whole=[Semilinear(kept).piecewise])
    return Semilinear(kept)


def _without_covered(bases: dict[tuple[int, ...], Piecewise]) -> dict[tuple[int, ...], Piecewise]:
    """Drop each base point that another one, with generators at least as strong, reaches."""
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


def _small(terms: list[Term]) -> bool:
    if lcm(*(gcd(*term.generators) or 1 for term in terms)) > budget.SMALL_PERIOD:
        return False
    return all(
        sum(bounds(part)[1] for part in summands) + (generators[0] * generators[-1] if generators else 0)
        <= budget.SMALL_THRESHOLD
        for summands, generators in terms
    )
