"""From a set to a short expression, or to a summary."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ....algebra import bitsets
from ....base.errors import TooLarge
from ....base.numbers import brief
from ....terms import sets
from ....terms.results import Summary
from ....terms.sets import SetExpr
from .. import budget
from ..arithmetic.blocks import to_blocks
from ..piecewise import Piecewise, from_points, unite
from ..representations.images import Complement
from ..representations.patterns import EMPTY, FULL, Pattern, run_pattern
from ..representations.piece import Piece
from ..search.intersections import Intersection
from .minimal import least_tail


def describe(subject: Piecewise, factored: tuple[int, int, Piecewise] | None = None) -> SetExpr | Summary:
    """If the set is also known as `r + scale(E, g)`, it is written so, unless it is short either way."""
    inner = _shortest(factored[2]) if factored else None
    found = None if inner and _numerals(inner) > budget.FEW_NUMERALS else _shortest(subject)
    if factored and inner and (not found or _numerals(found) > 2 * budget.FEW_NUMERALS):
        return sets.plus(sets.point(factored[0]), sets.scale(inner, factored[1]))
    return found or _summary(subject)


def _shortest(subject: Piecewise) -> SetExpr | None:
    """The shorter of a description and the complement of one, where either is of a readable size."""
    options = []
    with suppress(TooLarge):
        options.append(_direct(subject))
    with suppress(TooLarge):
        options.append(sets.complement(_direct(~subject)))
    costs = [_numerals(option) * (3 if isinstance(option, sets.Complement) else 2) for option in options]
    if options and min(costs) <= 2 * budget.MAX_NUMERALS:
        return options[costs.index(min(costs))]
    return None


def _numerals(expr: SetExpr) -> int:
    return sum(
        len(part.members) if isinstance(part, sets.Finite) else 2 * isinstance(part, sets.Span)
        for part in sets.subexpressions(expr)
    ) + isinstance(expr, sets.Complement)


def _direct(subject: Piecewise) -> SetExpr:
    """The tail as residue classes, each begun as early as the set allows, and what they leave over."""
    threshold, tail = least_tail(subject)
    head = subject.clip(0, threshold)
    if tail is EMPTY or tail is FULL:
        return _either(*_finite(head), sets.span(threshold, None) if tail is FULL else sets.NOTHING)
    if not isinstance(tail, Pattern) and subject.tail.depth:
        with suppress(TooLarge):
            return _either(
                *_finite(head), sets.intersection(sets.span(threshold, None), _periodic(subject.tail))
            )
    if tail.period > budget.FACTORED_PERIOD:
        options = []
        for piece in dict.fromkeys([tail, subject.tail]):
            with suppress(TooLarge):
                later = _periodic(piece, threshold)
                options.append(
                    _either(*_finite(head), *(later.parts if isinstance(later, sets.Union) else [later]))
                )
        if not options:
            raise TooLarge("the period has too many runs")
        return min(options, key=_numerals)
    parts, covered = [], []
    for step, residues in _classes(tail):
        classes = [Piecewise([(0, run_pattern(step, [(r, r + 1)]))]) for r in residues]
        gaps = [(each & ~subject).clip(0, threshold).greatest for each in classes]
        starts = [r if gap is None else gap + step for r, gap in zip(residues, gaps, strict=True)]
        covered += [each.clip(start, threshold) for each, start in zip(classes, starts, strict=True)]
        parts.append(sets.plus(_either(*_finite(from_points(sorted(starts)))), sets.progression(0, step)))
    return _either(*_finite(head & ~unite(covered)), *parts)


def _either(*parts: SetExpr) -> SetExpr:
    kept = tuple(part for part in parts if part is not sets.NOTHING)
    return sets.Union(kept) if len(kept) > 1 else sets.union(*kept)


def _periodic(piece: Piece, start: int = 0) -> SetExpr:
    """A periodic piece from `start` on. A lazy one is described by its parts."""
    if isinstance(piece, Pattern):
        once = Piecewise([(start, piece), (start + piece.period, EMPTY)])
        return sets.plus(_either(*_finite(once)), sets.progression(0, piece.period))
    if isinstance(piece, Intersection):
        whole = sets.intersection(*map(_periodic, piece.parts))
    elif isinstance(piece, Complement):
        whole = sets.complement(_periodic(piece.inner))
    else:
        raise TooLarge("the period has too many runs")
    return sets.intersection(sets.span(start, None), whole)


def _classes(tail: Piece) -> Iterator[tuple[int, list[int]]]:
    """Residue classes that make up a pattern, those of the least modulus first."""
    whole = left = tail.window(0, tail.period)
    for step in range(2, tail.period + 1):
        if tail.period % step == 0 and left:
            comb = bitsets.close(bitsets.ones(1), step, tail.period)
            residues = [r for r in range(step) if comb << r & left and not comb << r & ~whole]
            for r in residues:
                left &= ~(comb << r)
            if residues:
                yield step, residues


def _finite(subject: Piecewise) -> list[SetExpr]:
    """The single members, then the intervals and long progressions."""
    singles: list[int] = []
    parts: list[tuple[int, SetExpr]] = []
    for block in to_blocks(subject, budget.MAX_NUMERALS):
        if block.copies >= budget.LONG_PROGRESSION:
            first = block.start % block.step
            whole = sets.plus(sets.span(first, first + block.width - 1), sets.progression(0, block.step))
            parts.append((block.start, sets.intersection(sets.span(block.start, block.stop - 1), whole)))
        elif block.width > 2:
            parts += [(start, sets.span(start, stop - 1)) for start, stop in block.runs()]
        else:
            singles += [n for run in block.runs() for n in range(*run)]
    return [sets.finite(singles), *(part for _, part in sorted(parts, key=lambda part: part[0]))]


def _summary(subject: Piecewise) -> Summary:
    def ascending() -> Iterator[int]:
        n = subject.least
        while n is not None:
            yield n
            n = subject.next(n + 1)

    facts = [f"it begins {', '.join(map(brief, islice(ascending(), 5)))}"]
    with suppress(TooLarge):
        threshold, tail = least_tail(subject)
        if tail is EMPTY:
            facts.append(f"its greatest member is {brief(threshold - 1)}")
            facts.append(f"it has {brief(subject.count())} members")
        elif tail is FULL:
            facts.append(f"the greatest number outside it is {brief(threshold - 1)}")
            facts.append(f"it misses {brief((~subject).count())} numbers")
        else:
            facts.append(f"from {brief(threshold)} on it repeats with period {brief(tail.period)}")
    return Summary("a set too long to print: " + "; ".join(facts))
