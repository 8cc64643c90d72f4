"""Sets as unions of linear terms, on which sums and stars cost next to nothing."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from ...model.errors import TooLarge
from ...model.walk import by_doubling
from . import budget
from .closed_forms import Widening
from .closure import close
from .monoids import reduced, unreached
from .plain import FULL
from .shapes import Shape, from_points, unite
from .sums import add_cheaply, bounds, points, total

_FEW_POINTS = 1 << 14
_ORIGIN = from_points([0])


class Term(NamedTuple):
    """One member of each summand, plus any sum of generators. Summands are finite and not empty."""

    summands: tuple[Shape, ...]
    generators: tuple[int, ...] = ()


class Semilinear:
    """The union of some terms and some shapes. Either turns into the other only on demand."""

    def __init__(self, terms: Iterable[Term] = (), shapes: Iterable[Shape] = ()) -> None:
        self._terms = list(terms)
        self._shapes = list(shapes)

    @cached_property
    def shape(self) -> Shape:
        return unite([*self._shapes, *(close(total(t.summands), t.generators) for t in self._terms)])

    @cached_property
    def terms(self) -> list[Term]:
        terms = list(self._terms)
        for shape in self._shapes:
            start, period = shape.threshold, shape.tail.period
            for part, generators in (
                (shape.clip(0, start), ()),
                (shape.clip(start, start + period), (period,)),
            ):
                if part.least is not None:
                    terms.append(Term((part,), generators))
        return terms

    def __or__(self, other: "Semilinear") -> "Semilinear":
        return union([self, other])

    def __add__(self, other: "Semilinear") -> "Semilinear":
        if len(self.terms) * len(other.terms) > 16 * budget.MAX_TERMS:
            raise TooLarge("a sum of unions has too many different periods")
        return _tidy([_add_terms(a, b) for a in self.terms for b in other.terms])

    def shift(self, offset: int) -> "Semilinear":
        terms = (
            Term((*t.summands[:-1], t.summands[-1].transform(offset)), t.generators) for t in self._terms
        )
        return Semilinear(terms, (shape.transform(offset) for shape in self._shapes))

    def scale(self, factor: int) -> "Semilinear":
        if not factor:
            return ZERO if self._terms or any(shape.least is not None for shape in self._shapes) else self
        terms = (
            Term(
                tuple(shape.transform(0, factor) for shape in summands), tuple(n * factor for n in generators)
            )
            for summands, generators in self._terms
        )
        return Semilinear(terms, (shape.transform(0, factor) for shape in self._shapes))

    def repeat(self, count: int) -> "Semilinear":
        def add(a: Semilinear, b: Semilinear) -> Semilinear:
            return _tidy([_added_up(term) for term in (a + b).terms])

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


def finite(shape: Shape) -> Semilinear:
    return Semilinear([] if shape.least is None else [Term((shape,))])


def multiples(numbers: Iterable[int]) -> Semilinear:
    return Semilinear(Term((_ORIGIN,), (n,) if n else ()) for n in numbers)


def union(parts: Sequence[Semilinear]) -> Semilinear:
    tidied = _tidy([term for part in parts for term in part._terms])
    shapes = dict.fromkeys(shape for part in (tidied, *parts) for shape in part._shapes)
    return Semilinear(tidied._terms, shapes if len(shapes) <= budget.FEW_TERMS else [unite(shapes)])


def _added_up(term: Term) -> Term:
    return Term((total(term.summands),), term.generators)


def _add_terms(a: Term, b: Term) -> Term:
    generators = (
        reduced(a.generators + b.generators) if a.generators and b.generators else a.generators + b.generators
    )
    joined = add_cheaply(a.summands[-1], b.summands[0], budget.CHEAP_BLOCKS)
    summands = a.summands + b.summands if joined is None else (*a.summands[:-1], joined, *b.summands[1:])
    return _added_up(Term(summands, generators)) if len(summands) > 512 else Term(summands, generators)


def _star_of_finite(base: Shape) -> Semilinear:
    step = base.next(1)
    if step is None:
        return ZERO
    runs = base.run_bound(step, base.threshold)
    if step > 1 and runs == 1 and base.count() > 3 and (end := base.greatest or 0) > step + 1:
        star = Widening(step, end)
        if star.conductor > budget.CLOSURE_BITS:
            return Semilinear(shapes=[Shape([(0, star), (star.conductor, FULL)])])
    sparse = step > budget.SHORT_ZONE and runs <= 16 * budget.SPARSE_POINTS
    if (generators := points(base, max(budget.FEW_GENERATORS, 2 * runs * sparse))) is not None:
        return Semilinear([Term((_ORIGIN,), reduced(generators))])
    found = Semilinear([Term((base | _ORIGIN,), (step,))]).shape
    while True:
        halves = Semilinear(shapes=[found])
        doubled = (halves + halves).shape
        if (doubled & ~found).least is None:
            return halves
        found = doubled


def _tidy(terms: list[Term]) -> Semilinear:
    """Merge terms with the same generators, drop what others cover, and compute small crowded unions."""
    crowded = len(terms) > 4 * budget.FEW_TERMS
    bases: dict[tuple[int, ...], list[Shape]] = {}
    kept = []
    for term in terms:
        prunable = term.generators and sum(s.threshold for s in term.summands) <= budget.PRUNING_BITS
        if len(term.summands) == 1 or prunable or crowded:
            bases.setdefault(term.generators, []).append(total(term.summands))
        else:
            kept.append(term)
    merged = {generators: unite(shapes) for generators, shapes in bases.items()}
    if any(merged) and len(merged) <= 8 * budget.FEW_TERMS:
        merged = _without_covered(merged)
    kept += [Term((base,), generators) for generators, base in merged.items()]
    if len(kept) > budget.FEW_TERMS and (len(kept) > budget.MAX_TERMS or _small(kept)):
        return Semilinear(shapes=[Semilinear(kept).shape])
    return Semilinear(kept)


def _without_covered(bases: dict[tuple[int, ...], Shape]) -> dict[tuple[int, ...], Shape]:
    """Drop each base point that another one, with generators at least as strong, reaches."""
    listed = {g: found for g, base in bases.items() if (found := points(base, _FEW_POINTS)) is not None}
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
    if lcm(*(gcd(*term.generators) or 1 for term in terms)) > budget.EAGER_BITS:
        return False
    return all(
        sum(bounds(shape)[1] for shape in summands) + (generators[0] * generators[-1] if generators else 0)
        <= budget.CLOSURE_BITS // 8
        for summands, generators in terms
    )
