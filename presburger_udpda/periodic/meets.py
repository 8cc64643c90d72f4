"""Intersections of textures, and the searches that find a first member without computing them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, lcm, prod
from operator import and_

from gmpy2 import mpz

from ..model.errors import TooLarge
from ..model.numbers import ceil_div
from . import bitsets, budget, crt
from .bitsets import Run
from .closed_forms import TwoCoins
from .sumsets import Sumset
from .textures import EMPTY, FULL, Bits, Cycle, Plain, Texture, cycle, windows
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
            if plain := _all_plain(self.parts):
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


def _all_plain(parts: Sequence[Texture]) -> list[Plain]:
    plain = [part for part in parts if isinstance(part, Plain)]
    return plain if len(plain) == len(parts) else []


def _unwrap(texture: Texture) -> tuple[Texture, int, bool]:
    """What is under a shift and a complement, the shift, and whether there is no complement."""
    inside = not isinstance(texture, Not)
    core = texture.inner if isinstance(texture, Not) else texture
    if isinstance(core, Affine) and core.stride == 1:
        return core.inner, core.offset, inside
    return core, 0, inside


def _earliest(textures: Iterable[Texture], lo: int, hi: int) -> int | None:
    best = None
    for texture in textures:
        if (found := texture.first(lo, hi)) is not None:
            best = hi = found
    return best


def _cases(parts: Sequence[Texture], zone: Run | None) -> Iterator[Texture]:
    """Open one nested intersection, or distribute over one union."""
    nested = [(part, core, shift, inside) for part in parts for core, shift, inside in [_unwrap(part)]]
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
    """Try the searches from the special to the general. Each raises `TooLarge` where it does not suit."""
    searches: list[Callable[[Sequence[Texture], int, int], int | None]]
    searches = [_probe, _by_cases, _by_remainders, _by_join, _by_few_members, _by_tables, _scan]
    for search in searches:
        with suppress(TooLarge):
            return search(parts, lo, hi)
    return _leapfrog(parts, lo, hi, budget.MAX_STEPS // sum(part.cost + 1 for part in parts))


def _leapfrog(parts: Sequence[Texture], lo: int, hi: int, rounds: int) -> int | None:
    for _ in range(rounds):
        before = lo
        for part in parts:
            if (found := part.first(lo, hi)) is None:
                return None
            lo = found
        if lo == before:
            return lo
    raise TooLarge("the sets are too large to intersect, and a search found no common member")


def _probe(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    return _leapfrog(parts, lo, hi, budget.PROBES)


def _by_cases(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    return _earliest(_cases(parts, (lo, hi)), lo, hi)


def _scan(parts: Sequence[Texture], lo: int, hi: int, most: int | None = None) -> int | None:
    most = budget.MAX_SCAN if most is None else most
    if hi - lo > most and sum(part.run_bound(lo, lo + most) for part in parts) < most >> 14:
        raise TooLarge("the sets are too sparse to scan")
    for a, b in windows(lo, min(hi, lo + most)):
        if bits := Meet(parts).window(a, b):
            return a + (bits.bit_scan1() or 0)
    if hi - lo > most:
        raise TooLarge("the range is too long to scan")
    return None


def _filter(ascending: Iterable[int], parts: Sequence[Texture], hi: int) -> int | None:
    for tried, n in enumerate(ascending):
        if n >= hi:
            break
        if all(part.contains(n) for part in parts):
            return n
        if tried > budget.MAX_STEPS:
            raise TooLarge("there are too many candidates")
    return None


def _by_remainders(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    if not (plain := _all_plain(parts)):
        raise TooLarge("not all parts are periodic")
    with suppress(TooLarge):
        if not crt.compatible(plain):
            return None
    spacing = prod(p.period for p in plain) // max(1, prod(p.count(0, p.period) for p in plain))
    if min(spacing, hi - lo) < budget.MAX_SCAN >> 6:
        with suppress(TooLarge):
            return _scan(parts, lo, hi, budget.MAX_SCAN >> 4)
    return _filter(crt.candidates(plain, lo), parts, hi)


def _by_few_members(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    for part in parts:
        if isinstance(part, Plain) and part.count(lo, hi) <= budget.SPARSE_POINTS * 16:
            return _filter(members(part, lo, hi), parts, hi)
    raise TooLarge("no part has few members")


def _by_join(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    """A sumset, or its complement, within a few residue classes."""
    sums = [(part, *_unwrap(part)) for part in parts if isinstance(_unwrap(part)[0], Sumset)]
    sparse = [part for part in parts if isinstance(part, Cycle) and part.count(0, part.period) <= 16]
    if not sums or not sparse:
        raise TooLarge("there is no sumset to join")
    from .joins import quotients_in_class, walk

    chosen, core, shift, inside = sums[0]
    assert isinstance(core, Sumset)
    classes = max(sparse, key=lambda part: part.period)
    modulus, best = classes.period, None
    others = [part for part in parts if part is not chosen]
    for member in members(classes, shift, shift + modulus):
        quotients = quotients_in_class(core.summands, member - shift, modulus)
        numbers = (member + k * modulus for k in walk(quotients, ceil_div(lo - member, modulus), inside))
        if (found := _filter(numbers, others, hi)) is not None:
            best = hi = found
    return best


def _by_tables(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    plain = [part for part in parts if isinstance(part, Plain)]
    cores = [_unwrap(part) for part in parts if not isinstance(part, Plain)]
    if not cores or any(isinstance(core, Meet | Sumset | Affine) for core, _, _ in cores):
        raise TooLarge("not all parts are tables")
    from .tables import Table, first_by_residue

    cores = [(core.tabulated if isinstance(core, TwoCoins) else core, *rest) for core, *rest in cores]  # type: ignore[misc]
    tables = [(core, shift, inside) for core, shift, inside in cores if isinstance(core, Table)]
    if len(tables) < len(cores):
        raise TooLarge("not all parts are tables")
    return first_by_residue(tables, plain, lo, hi)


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
            return mpz("0" + "".join("01"[self.contains(n)] for n in range(hi - 1, lo - 1, -1)), 2)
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
