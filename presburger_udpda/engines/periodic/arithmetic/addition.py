"""Sums of finite sets: on combs, on bitsets, or left as a lazy `SubsetSums`. No summand may be empty."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, prod

from gmpy2 import mpz

from ....algebra import bitsets, sumsets
from ....algebra import budget as core_budget
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import brief
from ....base.turns import checkpoint
from .. import budget
from ..piecewise import Piecewise, from_bits, unite
from ..representations.images import transform
from ..representations.piece import listed_runs
from ..representations.residue_sets import EMPTY
from ..representations.subset_sums import SubsetSums
from .combs import Comb, comb_sum, from_combs, sum_size, to_combs


def span_of(summand: Piecewise) -> tuple[int, int]:
    """Return the least member of a finite set that is not empty, and a number past its greatest."""
    assert summand.least is not None
    return summand.least, summand.threshold


def points(summand: Piecewise, most: int) -> list[int] | None:
    """Return the members of a finite set, or None if they are more than `most` or too hard to list."""
    if summand.run_bound(0, summand.threshold) > budget.RUN_BOUND_SLACK * most:
        return None
    with suppress(TooLarge):
        runs = listed_runs(summand.runs(0, summand.threshold), most)
        if sum(stop - start for start, stop in runs) <= most:
            return [n for run in runs for n in range(*run)]
    return None


def _combs(summand: Piecewise, most: int) -> list[Comb] | None:
    """Return a finite set as combs, or None if that takes more than `most` runs."""
    try:
        return to_combs(summand, most)
    except TooLarge:
        return None


def add_cheaply(a: Piecewise, b: Piecewise, most: int) -> Piecewise | None:
    """Return the sum if it is a shift or has at most `most` combs, and else None."""
    for summand, other in ((a, b), (b, a)):
        if summand.threshold - span_of(summand)[0] == 1:
            return other.transform(summand.threshold - 1)
    left, right = _combs(a, 4 * most), _combs(b, 4 * most)
    if left is None or right is None or len(left) * len(right) > most:
        return None
    if sum(sum_size(x, y) for x in left for y in right) > most:
        return None
    return from_combs(z for x in left for y in right for z in comb_sum(x, y))


def _clusters(summand: Piecewise) -> list[Piecewise]:
    """Return sets whose union is the summand: each long segment alone, and the short ones between together.

    If that makes many, the summand is returned whole.
    """
    edges: list[list[int]] = []
    open_ended = False
    for lo, hi, _ in summand.segments(0, summand.threshold):
        short = hi - lo <= budget.LONG_SEGMENT
        if open_ended and short and lo - edges[-1][1] <= budget.LONG_SEGMENT:
            edges[-1][1] = hi
        else:
            edges.append([lo, hi])
        open_ended = short
        if len(edges) > budget.FEW_CLUSTERS:
            return [summand]
    clusters = [summand.clip(lo, hi) for lo, hi in edges] if len(edges) > 1 else [summand]
    return [cluster for cluster in clusters if cluster.least is not None]


def add(a: Piecewise, b: Piecewise) -> Piecewise:
    """Return the sum, by the cheapest of three methods.

    They add the combs in pairs, shift a bitset of one summand by each comb of the other, or add two bitsets.
    """
    checkpoint()
    if (cheap := add_cheaply(a, b, budget.CHEAP_COMBS)) is not None:
        return cheap
    (a_lo, a_hi), (b_lo, b_hi) = span_of(a), span_of(b)
    size = a_hi - a_lo + b_hi - b_lo
    if size > budget.CLUSTERED_BITS:
        ours, theirs = _clusters(a), _clusters(b)
        if 1 < len(ours) * len(theirs) <= budget.FEW_CLUSTERS:
            return unite(add(x, y) for x in ours for y in theirs)
    most = min(budget.MAX_RUNS, size // budget.BITS_PER_COMB + budget.FEW_RUNS)
    left, right = _combs(a, most), _combs(b, most)
    costs: dict[str, int] = {}
    if size <= budget.MAX_WINDOW:
        costs["multiply"] = size * core_budget.PER_MULTIPLIED_BIT
    if left is not None and (right is None or len(left) < len(right)):
        (a, a_lo, a_hi, left), (b, b_lo, b_hi, right) = (b, b_lo, b_hi, right), (a, a_lo, a_hi, left)
    if right is not None and size <= core_budget.MAX_BITS:
        costs["shift"] = _shifts(right) * (size // 64 + 100) * core_budget.PER_SHIFTED_WORD
    affordable = min([budget.MAX_RUNS, *(cost // budget.PER_COMB for cost in costs.values())])
    if left is not None and right is not None and len(left) * len(right) <= affordable:
        comb_count = sum(sum_size(x, y) for x in left for y in right)
        if comb_count <= budget.MAX_RUNS:
            costs["combs"] = comb_count * budget.PER_COMB
    if not costs:
        raise TooLarge(f"a sum of irregular sets that spans {brief(size)} numbers is too large; {TRY_A_PART}")
    method = min(costs, key=costs.__getitem__)
    checkpoint(costs[method] / 1e9 if method != "multiply" else 0)
    if method == "combs":
        return from_combs(z for x in left or () for y in right or () for z in comb_sum(x, y))
    bits = a.window(a_lo, a_hi)
    if method == "multiply":
        return from_bits(a_lo + b_lo, sumsets.add_whole(bits, b.window(b_lo, b_hi)))
    return from_bits(a_lo + b_lo, _shifted(bits, right or [], b_lo))


def _shifts(combs: Sequence[Comb]) -> int:
    """Return the number of shifts that it takes to add these combs to a bitset."""
    return sum(x.width.bit_length() + x.copies.bit_length() for x in combs)


def _shifted(bits: mpz, combs: Sequence[Comb], origin: int) -> mpz:
    """Return the bitset of the sum with the union of some combs, less `origin`."""
    result = mpz(0)
    for x in combs:
        widened = bitsets.add_progression(bits, 1, x.width)
        result |= bitsets.add_progression(widened, x.step, x.copies) << x.start - origin
    return result


def add_all(summands: Sequence[Piecewise]) -> Piecewise:
    """Return the sum of one or more sets. A sparse sum with many members is left lazy.

    Narrow summands go first, so that their intervals fill the gaps of wider progressions.
    """
    if len(summands) == 1:
        return summands[0]
    ordered = sorted(summands, key=lambda summand: summand.threshold - span_of(summand)[0])
    lists = _as_lists(ordered)
    if lists is None:
        return _in_turn(ordered)
    offset = sum(span_of(summand)[0] for summand in ordered)
    stride = gcd(*(n for numbers in lists for n in numbers)) or 1
    size = sum(numbers[-1] for numbers in lists) // stride
    if (
        size <= min(core_budget.MAX_BITS, prod(map(len, lists)) * budget.BITS_PER_SUM)
        and size > budget.SHORT_SEGMENT
    ):
        with suppress(TooLarge):
            shrunk = [
                summand.transform(-span_of(summand)[0]).divide(stride) if stride > 1 else summand
                for summand in ordered
            ]
            return _in_turn(shrunk).transform(offset if stride > 1 else 0, stride)
    result: Piecewise | None = ordered[0]
    for summand in ordered[1:]:
        checkpoint()
        listable = points(summand, budget.CHEAP_COMBS) is not None
        result = result and add_cheaply(result, summand, budget.SPARSE_COMBS * (1 if listable else 4))
    if result is not None:
        return result
    lazy = SubsetSums(lists)
    return Piecewise([(offset, transform(lazy, offset)), (offset + lazy.reach[-1] + 1, EMPTY)])


def _in_turn(summands: Sequence[Piecewise]) -> Piecewise:
    """Return the sum, adding one summand after another.

    That is done on combs while they stay few. Otherwise all of it is done on one bitset, because the partial
    sums then have very many runs.
    """
    lows = [span_of(summand)[0] for summand in summands]
    size = sum(summand.threshold for summand in summands) - sum(lows)
    if len(summands) == 2 or size > budget.MAX_WINDOW:
        return reduce(add, summands)
    listed = [combs for summand in summands if (combs := _combs(summand, budget.SHIFTED_COMBS))]
    if len(listed) < len(summands):
        return reduce(add, summands)
    seconds = sumsets.shift_seconds(size, sum(map(_shifts, listed)))
    most = min(budget.SPARSE_COMBS, int(seconds * 1e9) // budget.PER_COMB // len(summands))
    result: Piecewise | None = summands[0]
    for summand in summands[1:]:
        result = result and add_cheaply(result, summand, max(most, budget.CHEAP_COMBS))
    if result is not None:
        return result
    bits = mpz(1)
    for combs, low in zip(listed, lows, strict=True):
        checkpoint(sumsets.shift_seconds(bits.bit_length(), _shifts(combs)))
        bits = _shifted(bits, combs, low)
    return from_bits(sum(lows), bits)


def _as_lists(summands: Sequence[Piecewise]) -> list[list[int]] | None:
    """Return short lists that start with 0, whose sum is that of the summands less its least member.

    A single comb becomes O(log n) lists of two numbers. The result is None if a summand has no such form.
    """
    lists = []
    for summand in summands:
        if (numbers := points(summand, budget.SHORT_SUMMAND)) is not None:
            lists += _factored([n - numbers[0] for n in numbers])
        elif (combs := _combs(summand, budget.SHORT_SUMMAND)) is not None and len(combs) == 1:
            for step, copies in ((1, combs[0].width), (combs[0].step, combs[0].copies)):
                done = 1
                while done < copies:
                    lists.append([0, step * min(done, copies - done)])
                    done += min(done, copies - done)
        else:
            return None
    return lists


def _factored(numbers: list[int]) -> list[list[int]]:
    """Return lists with the same sum, with summands `{0, d}` split off where possible.

    Small summands can be shared out evenly between the two halves that meet in the middle.
    """
    pairs = []
    for distance in numbers[1:]:
        lower: dict[int, None] = {}
        for n in numbers:
            if n - distance not in lower:
                lower[n] = None
        if len(numbers) > 2 and 2 * len(lower) == len(numbers):
            pairs.append([0, distance])
            numbers = list(lower)
    return [*pairs, numbers]
