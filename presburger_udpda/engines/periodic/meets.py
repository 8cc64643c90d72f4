"""Intersections of textures, with one another or with a progression: at once if cheap, else lazily."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, lcm, prod
from operator import and_

from gmpy2 import mpz

from ...model.errors import TooLarge
from ...model.numbers import ceil_div
from . import bitsets, budget, crt, searches
from .bitsets import Run
from .closed_forms import TwoCoins
from .plain import EMPTY, FULL, Bits, Cycle, Plain, cycle
from .textures import Texture
from .views import Affine, Not, deeper, invert, members, transform


class Meet(Texture):
    """An intersection that is too large to write out."""

    def __init__(self, parts: Sequence[Texture]) -> None:
        self.parts = parts
        self.period = lcm(*(part.period for part in parts))
        self.cost = 50 * sum(part.cost for part in parts)
        self.depth = deeper(*parts)

    def key(self) -> object:
        return frozenset(self.parts)

    def contains(self, n: int) -> bool:
        return all(part.contains(n) for part in self.parts)

    def window(self, lo: int, hi: int) -> mpz:
        return reduce(and_, (part.window(lo, hi) for part in self.parts))

    def run_bound(self, lo: int, hi: int) -> int:
        return sum(part.run_bound(lo, hi) for part in self.parts)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if self.period:
            hi = min(hi, lo + self.period)
        if inside:
            return _first_common(self.parts, lo, hi)
        return _earliest((invert(part) for part in self.parts), lo, hi)

    def occurs(self, inside: bool = True) -> bool:
        if not inside:
            return any(part.occurs(False) for part in self.parts)
        with suppress(TooLarge):
            if plain := searches.all_plain(self.parts):
                return crt.compatible(plain)
            return any(case.occurs() for case in _cases(self.parts, None))
        return super().occurs()

    def count(self, lo: int, hi: int) -> int:
        if hi - lo == self.period == prod(part.period for part in self.parts):
            return prod(part.count(0, part.period) for part in self.parts)
        return super().count(lo, hi)


def meet(a: Texture, b: Texture, zone: Run | None) -> Texture:
    """A texture that is the intersection within the zone, or everywhere."""
    if a is EMPTY or b is FULL:
        return a
    if b is EMPTY or a is FULL:
        return b
    parts = list(a.parts) if isinstance(a, Meet) else [a]
    for new in b.parts if isinstance(b, Meet) else [b]:
        for index, old in enumerate(parts):
            if (both := _at_once(old, new, zone)) is not None:
                parts[index] = both
                break
        else:
            parts.append(new)
    parts = [part for part in parts if part is not FULL] or [FULL]
    return EMPTY if EMPTY in parts else Meet(parts) if len(parts) > 1 else parts[0]


def join(a: Texture, b: Texture, zone: Run | None) -> Texture:
    return invert(meet(invert(a), invert(b), zone))


def _at_once(a: Texture, b: Texture, zone: Run | None) -> Texture | None:
    if a == b:
        return a
    if isinstance(a, Plain) and isinstance(b, Plain):
        listed = sum(len(t.edges) for t in (a, b) if isinstance(t, Cycle))
        stored = sum(t.period for t in (a, b) if isinstance(t, Bits))
        return crt.intersect(a, b, budget.EAGER_RUNS + listed, budget.EAGER_BITS + 2 * stored, zone)
    for x, y in ((a, b), (b, a)):
        if isinstance(y, Not) and _within(x, y.inner):
            return EMPTY
        scaled = y.inner if isinstance(y, Not) else y
        if isinstance(scaled, Affine) and scaled.stride > 1 and _on_grid(x, scaled):
            p, q = (sample(transform(t, -scaled.offset), scaled.stride) for t in (x, y))
            return transform(meet(p, q, zone and scaled.inward(*zone)), scaled.offset, scaled.stride)
    return None


def _on_grid(texture: Texture, scaled: Affine) -> bool:
    """Whether all members lie where a scaled texture has its own, so that the scale can be divided out."""
    if isinstance(texture, Affine):
        return texture.stride == scaled.stride and (texture.offset - scaled.offset) % scaled.stride == 0
    return (
        isinstance(texture, Cycle)
        and texture.period % scaled.stride == 0
        and all(
            stop == start + 1 and (start - scaled.offset) % scaled.stride == 0
            for start, stop in texture.pattern()
        )
    )


def _within(small: Texture, large: Texture) -> bool:
    if isinstance(small, TwoCoins) and isinstance(large, TwoCoins):
        return large.contains(small.a) and large.contains(small.b)
    return small == large


def _earliest(textures: Iterable[Texture], lo: int, hi: int) -> int | None:
    best = None
    for texture in textures:
        if (found := texture.first(lo, hi)) is not None:
            best = hi = found
    return best


def _cases(parts: Sequence[Texture], zone: Run | None) -> Iterator[Texture]:
    """Open one nested intersection, or distribute over one union."""
    nested = [
        (part, core, shift, inside) for part in parts for core, shift, inside in [searches.unwrap(part)]
    ]
    nested = [entry for entry in nested if isinstance(entry[1], Meet)]
    if not nested or prod(len(c.parts) for _, c, _, _ in nested if isinstance(c, Meet)) > budget.MAX_CASES:
        raise TooLarge("there are too many cases")
    chosen, core, shift, inside = nested[0]
    assert isinstance(core, Meet)
    others = [part for part in parts if part is not chosen]
    moved = [transform(part, shift) for part in core.parts]
    for case in [moved] if inside else [[invert(part)] for part in moved]:
        yield reduce(lambda a, b: meet(a, b, zone), [*others, *case])


def _first_common(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    """Try the searches from the special to the general."""
    in_order: list[Callable[[Sequence[Texture], int, int], int | None]] = [
        searches.probe,
        _by_cases,
        searches.by_remainders,
        searches.by_join,
        searches.by_few_members,
        searches.by_tables,
        searches.scan,
    ]
    for search in in_order:
        with suppress(TooLarge):
            return search(parts, lo, hi)
    return searches.leapfrog(parts, lo, hi, budget.MAX_STEPS // sum(part.cost + 1 for part in parts))


def _by_cases(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    return _earliest(_cases(parts, (lo, hi)), lo, hi)


class Sample(Texture):
    """`{n : factor·n is a member}`."""

    def __init__(self, inner: Texture, factor: int) -> None:
        self.inner = inner
        self.factor = factor
        self.period = inner.period // gcd(inner.period, factor)
        self.cost = inner.cost * 50
        self.depth = deeper(inner)

    def contains(self, n: int) -> bool:
        return self.inner.contains(n * self.factor)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        if lo >= hi:
            return None
        zone = lo * self.factor, (hi - 1) * self.factor + 1
        wanted = self.inner if inside else invert(self.inner)
        found = meet(cycle(self.factor, [(0, 1)]), wanted, zone).first(*zone)
        return None if found is None else found // self.factor

    def window(self, lo: int, hi: int) -> mpz:
        size = (hi - lo - 1) * self.factor + 1
        if lo < hi and self.factor <= 64:
            bits = self.inner.window(lo * self.factor, lo * self.factor + size)
            return mpz(bitsets.digits(bits, size)[:: -self.factor], 2)
        if hi - lo <= budget.FIRST_WINDOW:
            return self.window_by_members(lo, hi)
        return super().window(lo, hi)


def sample(texture: Texture, factor: int) -> Texture:
    if texture is EMPTY or texture is FULL:
        return texture
    if isinstance(texture, Not):
        return invert(sample(texture.inner, factor))
    if isinstance(texture, Affine) and texture.stride == factor and texture.offset % factor == 0:
        return transform(texture.inner, texture.offset // factor)
    if isinstance(texture, Cycle):
        g = gcd(texture.period, factor)
        coarse = cycle(texture.period // g, ((ceil_div(a, g), ceil_div(b, g)) for a, b in texture.pattern()))
        if factor == g:
            return coarse
        if coarse.count(0, coarse.period) <= budget.EAGER_RUNS:
            inverse = pow(factor // g, -1, coarse.period)
            return cycle(
                coarse.period, ((n * inverse, n * inverse + 1) for n in members(coarse, 0, coarse.period))
            )
    return Sample(texture, factor)
