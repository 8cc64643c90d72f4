"""From a shape to a short expression, to a summary, or to an indicator pair."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...model import sets, words
from ...model.errors import TooLarge
from ...model.numbers import brief
from ...model.results import Summary
from ...model.sets import Indicator, SetExpr
from ...model.words import BITS, Word
from . import bitsets, budget
from .blocks import to_blocks
from .meets import Meet
from .plain import EMPTY, FULL, Plain, cycle, pattern
from .shapes import Shape, from_points, unite
from .textures import Texture, limited
from .views import Not

_LONG_PROGRESSION = 8
_FACTORED_PERIOD = 1 << 10


def least_tail(shape: Shape) -> tuple[int, Texture]:
    """The least threshold, and the tail; a `Plain` one has the least period."""
    tail = shape.tail
    if not isinstance(tail, Plain):
        if not tail.occurs() or not tail.occurs(False):
            tail = FULL if tail.occurs() else EMPTY
        elif tail.period <= budget.MAX_PRODUCT_BITS:
            tail = pattern(0, tail.period, tail.window(0, tail.period))
        elif tail.run_bound(0, tail.period) <= budget.MAX_RUNS // 16:
            tail = cycle(tail.period, tail.runs(0, tail.period))
    head, regular = shape.clip(0, shape.threshold), Shape([(0, tail), (shape.threshold, EMPTY)])
    last = [(head & ~regular).greatest, (regular & ~head).greatest]
    return 1 + max(-1 if n is None else n for n in last), tail


def describe(shape: Shape) -> SetExpr | Summary:
    """The shorter of a description and the complement of one, where either is of a readable size."""
    options = []
    with suppress(TooLarge):
        options.append(_direct(shape))
    with suppress(TooLarge):
        options.append(sets.complement(_direct(~shape)))
    costs = [_numerals(option) * (3 if isinstance(option, sets.Complement) else 2) for option in options]
    if options and min(costs) <= 2 * budget.MAX_NUMERALS:
        return options[costs.index(min(costs))]
    return _summary(shape)


def _numerals(expr: SetExpr) -> int:
    return sum(
        len(part.members) if isinstance(part, sets.Finite) else 2 * isinstance(part, sets.Span)
        for part in sets.subexpressions(expr)
    ) + isinstance(expr, sets.Complement)


def _direct(shape: Shape) -> SetExpr:
    threshold, tail = least_tail(shape)
    head = shape.clip(0, threshold)
    if tail is EMPTY or tail is FULL:
        return _either(*_finite(head), sets.span(threshold, None) if tail is FULL else sets.NOTHING)
    if not isinstance(tail, Plain) and shape.tail.depth:
        with suppress(TooLarge):
            return _either(
                *_finite(head), sets.intersection(sets.span(threshold, None), _periodic(shape.tail))
            )
    if tail.period > _FACTORED_PERIOD:
        options = []
        for texture in dict.fromkeys([tail, shape.tail]):
            with suppress(TooLarge):
                later = _periodic(texture, threshold)
                options.append(
                    _either(*_finite(head), *(later.parts if isinstance(later, sets.Union) else [later]))
                )
        if not options:
            raise TooLarge("the period has too many runs")
        return min(options, key=_numerals)
    parts, covered = [], []
    for step, residues in _classes(tail):
        classes = [Shape([(0, cycle(step, [(r, r + 1)]))]) for r in residues]
        gaps = [(each & ~shape).clip(0, threshold).greatest for each in classes]
        starts = [r if gap is None else gap + step for r, gap in zip(residues, gaps, strict=True)]
        covered += [each.clip(start, threshold) for each, start in zip(classes, starts, strict=True)]
        parts.append(sets.plus(_either(*_finite(from_points(sorted(starts)))), sets.progression(0, step)))
    return _either(*_finite(head & ~unite(covered)), *parts)


def _either(*parts: SetExpr) -> SetExpr:
    kept = tuple(part for part in parts if part is not sets.NOTHING)
    return sets.Union(kept) if len(kept) > 1 else sets.union(*kept)


def _periodic(texture: Texture, start: int = 0) -> SetExpr:
    """A periodic texture from `start` on. A lazy one is described by its parts."""
    if isinstance(texture, Plain):
        once = Shape([(start, texture), (start + texture.period, EMPTY)])
        return sets.plus(_either(*_finite(once)), sets.progression(0, texture.period))
    if isinstance(texture, Meet):
        whole = sets.intersection(*map(_periodic, texture.parts))
    elif isinstance(texture, Not):
        whole = sets.complement(_periodic(texture.inner))
    else:
        raise TooLarge("the period has too many runs")
    return sets.intersection(sets.span(start, None), whole)


def _classes(tail: Texture) -> Iterator[tuple[int, list[int]]]:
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


def _finite(shape: Shape) -> list[SetExpr]:
    """The single members, then the intervals and long progressions."""
    singles: list[int] = []
    parts: list[tuple[int, SetExpr]] = []
    for block in to_blocks(shape, budget.MAX_NUMERALS):
        if block.copies >= _LONG_PROGRESSION:
            first = block.start % block.step
            whole = sets.plus(sets.span(first, first + block.width - 1), sets.progression(0, block.step))
            parts.append((block.start, sets.intersection(sets.span(block.start, block.stop - 1), whole)))
        elif block.width > 2:
            parts += [(start, sets.span(start, stop - 1)) for start, stop in block.runs()]
        else:
            singles += [n for run in block.runs() for n in range(*run)]
    return [sets.finite(singles), *(part for _, part in sorted(parts, key=lambda part: part[0]))]


def _summary(shape: Shape) -> Summary:
    def ascending() -> Iterator[int]:
        n = shape.least
        while n is not None:
            yield n
            n = shape.next(n + 1)

    facts = [f"it begins {', '.join(map(brief, islice(ascending(), 5)))}"]
    with suppress(TooLarge):
        threshold, tail = least_tail(shape)
        if tail is EMPTY:
            facts.append(f"its greatest member is {brief(threshold - 1)}")
            facts.append(f"it has {brief(shape.count())} members")
        elif tail is FULL:
            facts.append(f"the greatest number outside it is {brief(threshold - 1)}")
            facts.append(f"it misses {brief((~shape).count())} numbers")
        else:
            facts.append(f"from {brief(threshold)} on it repeats with period {brief(tail.period)}")
    return Summary("a set too long to print: " + "; ".join(facts))


def to_indicator(shape: Shape) -> Indicator:
    """With the shortest prefix and loop."""
    threshold, tail = least_tail(shape)
    if not isinstance(tail, Plain):
        raise TooLarge(f"one period, of up to {brief(tail.period)} numbers, is too irregular to write out")
    pieces, done = [], 0
    for lo, hi, texture in shape.zones(0, threshold):
        pieces += [words.power(BITS[0], lo - done), _word(texture, lo, hi)]
        done = hi
    pieces.append(words.power(BITS[0], threshold - done))
    return Indicator(words.join(pieces), _word(tail, threshold, threshold + tail.period))


def _word(texture: Texture, lo: int, hi: int) -> Word:
    if texture.period and hi - lo >= 2 * texture.period:
        copies, rest = divmod(hi - lo, texture.period)
        return words.concat(
            words.power(_word(texture, lo, lo + texture.period), copies), _word(texture, lo, lo + rest)
        )
    runs = texture.run_bound(lo, hi)
    if hi - lo <= min(budget.MAX_RUNS, 32 * runs):
        return words.literal(bitsets.digits(texture.window(lo, hi), hi - lo))
    if runs > budget.MAX_RUNS:
        raise TooLarge(f"it is irregular over {brief(hi - lo)} numbers, which is too many to write out")
    pieces = []
    for start, stop in limited(texture.runs(lo, hi)):
        pieces += [words.power(BITS[0], start - lo), words.power(BITS[1], stop - start)]
        lo = stop
    return words.join([*pieces, words.power(BITS[0], hi - lo)])
