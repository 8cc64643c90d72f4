"""Ways to find the first common member of some textures. Each raises `TooLarge` where it does not suit."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import reduce
from math import prod
from operator import and_

from ...model.errors import TooLarge
from ...model.numbers import ceil_div
from . import budget, crt
from .closed_forms import TwoCoins
from .plain import Cycle, Plain
from .sumsets import Sumset
from .textures import Texture, windows
from .views import Affine, Not, members


def all_plain(parts: Sequence[Texture]) -> list[Plain]:
    plain = [part for part in parts if isinstance(part, Plain)]
    return plain if len(plain) == len(parts) else []


def unwrap(texture: Texture) -> tuple[Texture, int, bool]:
    """What is under a shift and a complement, the shift, and whether there is no complement."""
    inside = not isinstance(texture, Not)
    core = texture.inner if isinstance(texture, Not) else texture
    if isinstance(core, Affine) and core.stride == 1:
        return core.inner, core.offset, inside
    return core, 0, inside


def leapfrog(parts: Sequence[Texture], lo: int, hi: int, rounds: int) -> int | None:
    for _ in range(rounds):
        before = lo
        for part in parts:
            if (found := part.first(lo, hi)) is None:
                return None
            lo = found
        if lo == before:
            return lo
    raise TooLarge("the sets are too large to intersect, and a search found no common member")


def probe(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    return leapfrog(parts, lo, hi, budget.PROBES)


def scan(parts: Sequence[Texture], lo: int, hi: int, most: int | None = None) -> int | None:
    most = budget.MAX_SCAN if most is None else most
    if hi - lo > most and sum(part.run_bound(lo, lo + most) for part in parts) < most >> 14:
        raise TooLarge("the sets are too sparse to scan")
    for a, b in windows(lo, min(hi, lo + most)):
        if bits := reduce(and_, (part.window(a, b) for part in parts)):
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


def by_remainders(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    if not (plain := all_plain(parts)):
        raise TooLarge("not all parts are periodic")
    with suppress(TooLarge):
        if not crt.compatible(plain):
            return None
    spacing = prod(p.period for p in plain) // max(1, prod(p.count(0, p.period) for p in plain))
    if min(spacing, hi - lo) < budget.MAX_SCAN >> 6:
        with suppress(TooLarge):
            return scan(parts, lo, hi, budget.MAX_SCAN >> 4)
    return _filter(crt.candidates(plain, lo), parts, hi)


def by_few_members(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    for part in parts:
        if isinstance(part, Plain) and part.count(lo, hi) <= budget.SPARSE_POINTS * 16:
            return _filter(members(part, lo, hi), parts, hi)
    raise TooLarge("no part has few members")


def by_join(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    """A sumset, or its complement, within a few residue classes."""
    sums = [(part, *unwrap(part)) for part in parts if isinstance(unwrap(part)[0], Sumset)]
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


def by_tables(parts: Sequence[Texture], lo: int, hi: int) -> int | None:
    plain = [part for part in parts if isinstance(part, Plain)]
    cores = [unwrap(part) for part in parts if not isinstance(part, Plain)]
    if not cores or any(core.depth or isinstance(core, Sumset) for core, _, _ in cores):
        raise TooLarge("not all parts are tables")
    from .tables import Table, first_by_residue

    cores = [(core.tabulated if isinstance(core, TwoCoins) else core, *rest) for core, *rest in cores]  # type: ignore[misc]
    tables = [(core, shift, inside) for core, shift, inside in cores if isinstance(core, Table)]
    if len(tables) < len(cores):
        raise TooLarge("not all parts are tables")
    return first_by_residue(tables, plain, lo, hi)
