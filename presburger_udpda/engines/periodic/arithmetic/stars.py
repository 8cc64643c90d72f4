"""A finite set plus all sums of some generators."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import gcd

from ....algebra import bitsets
from ....algebra import budget as core_budget
from ....algebra.bitsets import Array
from ....base.errors import TooLarge
from ....base.turns import checkpoint
from .. import budget
from ..piecewise import ALL_NUMBERS, Piecewise, from_bits
from ..representations.closed_forms import IntervalStar, TwoCoins
from ..representations.images import invert, transform
from ..representations.patterns import EMPTY, FULL, bit_pattern, run_pattern
from ..representations.piece import Piece, limited, windows
from ..search.intersections import unite_pieces
from .addition import add, bounds, points
from .blocks import block, from_blocks

_ZERO = Piecewise([(0, FULL), (1, EMPTY)])


def close(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    """The generators are `generators.reduced`."""
    if not generators:
        return base
    lo, hi = bounds(base)
    modulus, g = generators[0], gcd(*generators)
    if hi - lo == 1 and (g > 1 or lo):
        return close(_ZERO, [n // g for n in generators]).transform(lo, g)
    if hi - lo == 1 and modulus == 1:
        return ALL_NUMBERS
    settled = hi - lo + (modulus // g - 1) * generators[-1]  # from here on the period is g
    if settled + g <= (budget.CLOSURE_BITS if len(generators) > 1 else budget.SHORT_SEGMENT):
        return _on_bits(base, generators, settled)
    if hi - lo == 1 and len(generators) == 2:
        coins = TwoCoins(*generators)
        return Piecewise([(0, coins), (coins.conductor, FULL)])
    if hi - lo == 1 and generators[-1] - modulus == len(generators) - 1:
        return interval_star(modulus, generators[-1])
    if len(generators) == 1 or base.run_bound(lo, hi) <= budget.FEW_RUNS < base.count():
        with suppress(TooLarge):
            return _by_sweep(base, generators)
    if len(generators) == 1 and settled + g <= min(
        core_budget.MAX_BITS, budget.CLOSURE_ROWS * max(modulus, budget.CLOSURE_BITS)
    ):
        return _on_bits(base, generators, settled)
    most = budget.FEW_STARTS if modulus <= core_budget.MAX_TABLE_ENTRIES else budget.MAX_STARTS
    if len(generators) > 1 and (starts := points(base, most)) is not None:
        return _as_coins(starts, generators)
    return _on_residues(base, generators)


def interval_star(low: int, high: int) -> Piecewise:
    star = IntervalStar(low, high)
    return Piecewise([(0, star), (star.conductor, FULL)])


def is_wide(low: int, high: int) -> bool:
    """Whether the star of an interval is better added to other sets as runs than as generators."""
    width = high - low
    few = width <= budget.NARROW_INTERVAL or (
        width < budget.FEW_GENERATORS and low * width <= budget.INTERVAL_ENTRIES
    )
    return width > 0 and not few and IntervalStar(low, high).conductor > budget.CLOSURE_BITS


def few_generators(base: Piecewise) -> list[int] | None:
    """Some members with the same star as all, each the least that the earlier ones do not reach."""
    found: list[int] = []
    with suppress(TooLarge):
        while len(found) <= budget.FOUND_GENERATORS:
            if (member := (base & ~close(_ZERO, found)).least) is None:
                return found
            found.append(member)
    return None


def _as_coins(starts: Sequence[int], generators: Sequence[int]) -> Piecewise:
    from ..representations.coins import Coins

    origin = starts[0]
    factor = gcd(*generators, *(start - origin for start in starts))
    coins = Coins([(start - origin) // factor for start in starts], [n // factor for n in generators])
    return Piecewise([(0, coins), (coins.conductor, coins.tail)]).transform(origin, factor)


def _on_bits(base: Piecewise, generators: Sequence[int], settled: int) -> Piecewise:
    lo, hi = bounds(base)
    period = gcd(*generators)
    bits = base.window(lo, hi)
    for generator in generators:
        bits = bitsets.close(bits, generator, settled + period)
    return from_bits(lo, bits, settled, period)


def _by_sweep(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    """Go up the line, and open a segment wherever the base reaches a residue for the first time."""
    modulus = generators[0]
    segments: list[tuple[int, Piece]] = []
    reached: Piece = EMPTY
    start, work = base.least, 0
    while start is not None:
        checkpoint()
        stop = start + modulus
        if (
            modulus <= core_budget.MAX_BITS
            and base.run_bound(start, stop) > modulus // budget.BITS_PER_RUN + budget.FEW_RUNS
        ):
            new = bit_pattern(start, modulus, base.window(start, stop))
        elif base.run_bound(start, stop) > budget.RUN_BOUND_SLACK * budget.MAX_RUNS:
            raise TooLarge("one period has too many runs")
        else:
            new = run_pattern(modulus, limited(base.runs(start, stop)))
        reached = unite_pieces(reached, new, None)
        segments.append((start, reached))
        work += len(base.starts) + reached.run_bound(0, modulus)
        if len(segments) > 2 and (work > budget.SWEPT_RUNS or len(segments) > budget.SWEPT_SEGMENTS):
            raise TooLarge("the residues fill in too slowly to keep each stage")
        start = (base & Piecewise([(stop, invert(reached))])).least
    result = Piecewise(segments)
    for generator in generators[1:]:
        if result.tail is not FULL:
            raise TooLarge("the least generator leaves gaps for ever")
        lo, hi = bounds(result)
        if hi - lo > generator:
            result |= add(
                result.clip(lo, hi), from_blocks([block(0, 1, generator, (hi - lo) // generator + 1)])
            )
    return result


def _on_residues(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    from ..representations.tables import Table

    lo, hi = bounds(base)

    def seeds() -> Iterator[Sequence[int] | Array]:
        if (few := points(base, budget.LISTED_SEEDS)) is not None:
            yield [n - lo for n in few]
        elif hi - lo > budget.MAX_SCAN:
            raise TooLarge("a summand is too large to sort into residue classes")
        else:
            yield from (
                bitsets.to_flags(base.window(a, b), b - a).nonzero()[0] + (a - lo) for a, b in windows(lo, hi)
            )

    found = Table(seeds(), hi - lo - 1, generators)
    return Piecewise([(lo, transform(found, lo)), (lo + found.conductor, transform(found.tail, lo))])
