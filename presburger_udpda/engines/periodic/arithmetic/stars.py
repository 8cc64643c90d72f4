"""Adds all sums of some generators to a finite set, which gives an ideal of a numerical semigroup."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import gcd

from ....algebra import bitsets
from ....algebra import budget as core_budget
from ....algebra.bitsets import Array
from ....base.errors import TRY_A_PART, TooLarge, Unsuited
from ....base.methods import credit
from ....base.numbers import brief
from ....base.turns import checkpoint
from ....base.work import Work
from .. import budget
from ..piecewise import ALL_NUMBERS, Piecewise, from_bits
from ..representations.closed_forms import IntervalStar, TwoCoins
from ..representations.images import invert, transform
from ..representations.piece import Piece, listed_runs, windows
from ..representations.residue_sets import EMPTY, FULL, residue_bits, residue_runs
from ..search.intersections import unite_pieces
from .addition import add, points, span_of
from .combs import comb, from_combs
from .deferred import Deferred

_ZERO = Piecewise([(0, FULL), (1, EMPTY)])


def add_generators(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    """Return the sums of one member of a finite base and any generators, in the form that suits their size.

    The base must not be empty, and the generators must be as `minimal_generators` returns them.
    """
    if not generators:
        return base
    lo, hi = span_of(base)
    modulus, g = generators[0], gcd(*generators)
    if hi - lo == 1 and (g > 1 or lo):
        return add_generators(_ZERO, [n // g for n in generators]).transform(lo, g)
    if hi - lo == 1 and modulus == 1:
        return ALL_NUMBERS
    settled = hi - lo + (modulus // g - 1) * generators[-1]  # from here on the period is g
    consecutive = generators[-1] - modulus == len(generators) - 1
    in_closed_form = hi - lo == 1 and len(generators) > 1 and (len(generators) == 2 or consecutive)
    if settled + g <= (budget.CLOSURE_BITS if len(generators) > 1 else budget.SHORT_SEGMENT):
        on_bits = partial(_on_bits, base, generators, settled)
        if in_closed_form and settled > budget.DEFERRED_BITS:
            return Deferred(partial(_closed_form, generators), on_bits)
        return on_bits()
    if in_closed_form:
        return _closed_form(generators)
    if len(generators) == 1 or base.run_bound(lo, hi) <= budget.FEW_RUNS < base.count():
        with suppress(TooLarge, Unsuited):
            return _by_sweep(base, generators)
    if len(generators) == 1 and settled + g <= min(
        core_budget.MAX_BITS, budget.CLOSURE_ROWS * max(modulus, budget.CLOSURE_BITS)
    ):
        return _on_bits(base, generators, settled)
    most = budget.FEW_STARTS if modulus <= core_budget.MAX_TABLE_ENTRIES else budget.MAX_STARTS
    if len(generators) > 1 and (starts := points(base, most)) is not None:
        return _as_coins(starts, generators)
    return _on_residues(base, generators)


def _closed_form(generators: Sequence[int]) -> Piecewise:
    """Return the numerical semigroup of two coprime generators, or of consecutive ones."""
    if len(generators) > 2:
        return interval_star(generators[0], generators[-1])
    coins = TwoCoins(*generators)
    credit("formulas for two generators")
    return Piecewise([(0, coins), (coins.conductor, FULL)])


def interval_star(low: int, high: int) -> Piecewise:
    """Return the star of the interval from `low` to `high` inclusive, where `0 < low < high`."""
    star = IntervalStar(low, high)
    credit("formulas for the star of an interval")
    return Piecewise([(0, star), (star.conductor, FULL)])


def is_wide(low: int, high: int) -> bool:
    """Return whether the star of an interval is better kept in closed form than as a list of generators."""
    width = high - low
    few = width <= budget.NARROW_INTERVAL or (
        width < budget.FEW_GENERATORS and low * width <= budget.INTERVAL_ENTRIES
    )
    return width > 0 and not few and IntervalStar(low, high).conductor > budget.CLOSURE_BITS


def few_generators(base: Piecewise) -> list[int] | None:
    """Return a few members whose star is that of the whole base, or None if none are found.

    Each is the least member that the earlier ones do not reach.
    """
    found: list[int] = []
    with suppress(TooLarge):
        while len(found) <= budget.FOUND_GENERATORS:
            if (member := (base & ~add_generators(_ZERO, found)).least) is None:
                return found
            found.append(member)
    return None


def _as_coins(starts: Sequence[int], generators: Sequence[int]) -> Piecewise:
    """Return the set as a `Coins` piece, with its least start and its common factor taken out."""
    from ..representations.coins import Coins

    origin = starts[0]
    factor = gcd(*generators, *(start - origin for start in starts))
    coins = Coins([(start - origin) // factor for start in starts], [n // factor for n in generators])
    return Piecewise([(0, coins), (coins.conductor, coins.tail)]).transform(origin, factor)


def _on_bits(base: Piecewise, generators: Sequence[int], settled: int) -> Piecewise:
    """Return the set from a bitset. It must repeat from `settled` numbers after its least member on."""
    lo, hi = span_of(base)
    period = gcd(*generators)
    bits = base.window(lo, hi)
    for generator in generators:
        bits = bitsets.add_multiples(bits, generator, settled + period)
    return from_bits(lo, bits, settled, period)


def _by_sweep(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    """Return the set as residue sets modulo the least generator, which suits a base of few long runs.

    The sweep goes up the line, and opens a segment wherever the base reaches a residue for the first time.
    Further generators can be added only if the least one leaves finitely many gaps.
    """
    modulus = generators[0]
    segments: list[tuple[int, Piece]] = []
    reached: Piece = EMPTY
    start, work = base.least, Work(budget.SWEPT_RUNS, "the sweep has had its share")
    while start is not None:
        checkpoint()
        stop = start + modulus
        if (
            modulus <= core_budget.MAX_BITS
            and base.run_bound(start, stop) > modulus // budget.BITS_PER_RUN + budget.FEW_RUNS
        ):
            new = residue_bits(start, modulus, base.window(start, stop))
        elif base.run_bound(start, stop) > budget.RUN_BOUND_SLACK * budget.MAX_RUNS:
            raise Unsuited("one period has too many runs")
        else:
            new = residue_runs(modulus, listed_runs(base.runs(start, stop)))
        reached = unite_pieces(reached, new, None)
        segments.append((start, reached))
        if len(segments) > 2:  # any base needs these, however many runs they have
            work.spend(len(base.starts) + reached.run_bound(0, modulus))
        if len(segments) > budget.SWEPT_SEGMENTS:
            raise Unsuited("the residues fill in too slowly to keep each stage")
        start = (base & Piecewise([(stop, invert(reached))])).least
    result = Piecewise(segments)
    for generator in generators[1:]:
        if result.tail is not FULL:
            raise Unsuited("the least generator leaves gaps for ever")
        lo, hi = span_of(result)
        if hi - lo > generator:
            result |= add(
                result.clip(lo, hi), from_combs([comb(0, 1, generator, (hi - lo) // generator + 1)])
            )
    return result


def _on_residues(base: Piecewise, generators: Sequence[int]) -> Piecewise:
    """Return the set as an Apéry table, which is seeded with the whole base."""
    from ..representations.tables import AperyTable

    lo, hi = span_of(base)

    def seeds() -> Iterator[Sequence[int] | Array]:
        if (few := points(base, budget.LISTED_SEEDS)) is not None:
            yield [n - lo for n in few]
        elif hi - lo > budget.MAX_SCAN:
            raise TooLarge(f"a summand is too irregular over {brief(hi - lo)} numbers; {TRY_A_PART}")
        else:
            yield from (
                bitsets.to_flags(base.window(a, b), b - a).nonzero()[0] + (a - lo) for a, b in windows(lo, hi)
            )

    found = AperyTable(seeds(), hi - lo - 1, generators)
    return Piecewise([(lo, transform(found, lo)), (lo + found.conductor, transform(found.tail, lo))])
