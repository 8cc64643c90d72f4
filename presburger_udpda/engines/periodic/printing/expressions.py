"""Writes a set as a short expression, or summarises it if there is none."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ....algebra import bitsets
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import brief
from ....terms import sets
from ....terms.results import Summary
from ....terms.sets import SetExpr
from .. import budget
from ..arithmetic.combs import to_combs
from ..piecewise import Piecewise, from_points, unite
from ..representations.images import Complement
from ..representations.piece import Piece
from ..representations.residue_sets import EMPTY, FULL, ResidueSet, residue_runs
from ..search.intersections import Intersection
from .minimal import least_tail


def describe(subject: Piecewise, factored: tuple[int, int, Piecewise] | None = None) -> SetExpr | Summary:
    """Return a short expression for a set, or else a summary.

    `factored` may give the same set as `(r, g, E)` for `r + scale(E, g)`. That form is used if the plain one
    is long.
    """
    inner = _shortest(factored[2]) if factored else None
    found = None if inner and _numerals(inner) > budget.FEW_NUMERALS else _shortest(subject)
    if factored and inner and (not found or _numerals(found) > 2 * budget.FEW_NUMERALS):
        return sets.plus(sets.point(factored[0]), sets.scale(inner, factored[1]))
    return found or _by_members(subject) or _summary(subject)


def _shortest(subject: Piecewise) -> SetExpr | None:
    """Return the set's expression or the complement of its complement's, whichever is shorter, or None."""
    options = []
    with suppress(TooLarge):
        options.append(_direct(subject))
    with suppress(TooLarge):
        options.append(sets.complement(_direct(~subject)))
    costs = [_numerals(option) * (3 if isinstance(option, sets.Complement) else 2) for option in options]
    if options and min(costs) <= 2 * budget.MAX_NUMERALS:
        return options[costs.index(min(costs))]
    return None


def _by_members(subject: Piecewise) -> SetExpr | None:
    """Return a set with few members, or few non-members, as a list of those, and else None.

    This serves a lazy set, which may have few members without any cheap bound on its runs showing it.
    """
    with suppress(TooLarge):
        few = subject if subject.finite else ~subject
        if few.finite:
            found = list(islice(_ascending(few), budget.SEARCHED_MEMBERS + 1))
            if len(found) <= budget.SEARCHED_MEMBERS:
                return sets.finite(found) if few is subject else sets.complement(sets.finite(found))
    return None


def _ascending(subject: Piecewise) -> Iterator[int]:
    n = subject.least
    while n is not None:
        yield n
        n = subject.next(n + 1)


def _numerals(expr: SetExpr) -> int:
    """Return about how many numerals it takes to write an expression."""
    return sum(
        len(part.members) if isinstance(part, sets.Finite) else 2 * isinstance(part, sets.Span)
        for part in sets.subexpressions(expr)
    ) + isinstance(expr, sets.Complement)


def _direct(subject: Piecewise) -> SetExpr:
    """Return the set as the residue classes of its tail, together with the members that they leave out.

    Each class begins as early as the set allows.
    """
    threshold, tail = least_tail(subject)
    head = subject.clip(0, threshold)
    if tail is EMPTY or tail is FULL:
        return _either(*_finite(head), sets.span(threshold, None) if tail is FULL else sets.NOTHING)
    if not isinstance(tail, ResidueSet) and subject.tail.depth:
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
            raise TooLarge(f"the period is too irregular to print; {TRY_A_PART}")
        return min(options, key=_numerals)
    parts, covered = [], []
    for step, residues in _classes(tail):
        classes = [Piecewise([(0, residue_runs(step, [(r, r + 1)]))]) for r in residues]
        gaps = [(each & ~subject).clip(0, threshold).greatest for each in classes]
        starts = [r if gap is None else gap + step for r, gap in zip(residues, gaps, strict=True)]
        covered += [each.clip(start, threshold) for each, start in zip(classes, starts, strict=True)]
        parts.append(sets.plus(_either(*_finite(from_points(sorted(starts)))), sets.progression(0, step)))
    return _either(*_finite(head & ~unite(covered)), *parts)


def _either(*parts: SetExpr) -> SetExpr:
    """Return a union that keeps its parts apart, whereas `sets.union` would merge listed sets."""
    kept = tuple(part for part in parts if part is not sets.NOTHING)
    return sets.Union(kept) if len(kept) > 1 else sets.union(*kept)


def _periodic(piece: Piece, start: int = 0) -> SetExpr:
    """Return an expression for a periodic piece from `start` on. A lazy one is written by its parts."""
    if isinstance(piece, ResidueSet):
        once = Piecewise([(start, piece), (start + piece.period, EMPTY)])
        return sets.plus(_either(*_finite(once)), sets.progression(0, piece.period))
    if isinstance(piece, Intersection):
        whole = sets.intersection(*map(_periodic, piece.parts))
    elif isinstance(piece, Complement):
        whole = sets.complement(_periodic(piece.inner))
    else:
        raise TooLarge(f"the period is too irregular to print; {TRY_A_PART}")
    return sets.intersection(sets.span(start, None), whole)


def _classes(tail: Piece) -> Iterator[tuple[int, list[int]]]:
    """Yield `(modulus, residues)` for classes that make up a periodic piece, the least modulus first."""
    whole = left = tail.window(0, tail.period)
    for step in range(2, tail.period + 1):
        if tail.period % step == 0 and left:
            comb = bitsets.add_multiples(bitsets.ones(1), step, tail.period)
            residues = [r for r in range(step) if comb << r & left and not comb << r & ~whole]
            for r in residues:
                left &= ~(comb << r)
            if residues:
                yield step, residues


def _finite(subject: Piecewise) -> list[SetExpr]:
    """Return expressions whose union is a finite set: its single members, then intervals and progressions."""
    singles: list[int] = []
    parts: list[tuple[int, SetExpr]] = []
    for comb in to_combs(subject, budget.MAX_NUMERALS):
        if comb.copies >= budget.LONG_PROGRESSION:
            first = comb.start % comb.step
            whole = sets.plus(sets.span(first, first + comb.width - 1), sets.progression(0, comb.step))
            parts.append((comb.start, sets.intersection(sets.span(comb.start, comb.stop - 1), whole)))
        elif comb.width > 2:
            parts += [(start, sets.span(start, stop - 1)) for start, stop in comb.runs()]
        else:
            singles += [n for run in comb.runs() for n in range(*run)]
    return [sets.finite(singles), *(part for _, part in sorted(parts, key=lambda part: part[0]))]


def _summary(subject: Piecewise) -> Summary:
    """Return what can be said in one line about a set that is too long to print."""

    facts = [f"it begins {', '.join(map(brief, islice(_ascending(subject), 5)))}"]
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
