"""Sums of finite sets that are not empty: on blocks, on bits, or left as a `SubsetSums`."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, prod

from gmpy2 import mpz

from ....algebra import bitsets, sumsets
from ....algebra import budget as core_budget
from ....base.errors import TooLarge
from ....base.turns import checkpoint
from .. import budget
from ..piecewise import Piecewise, from_bits, unite
from ..representations.images import transform
from ..representations.patterns import EMPTY
from ..representations.piece import limited
from ..representations.subset_sums import SubsetSums
from .blocks import Block, block_sum, from_blocks, sum_size, to_blocks


def bounds(summand: Piecewise) -> tuple[int, int]:
    """The least member, and a number past the greatest."""
    assert summand.least is not None
    return summand.least, summand.threshold


def points(summand: Piecewise, most: int) -> list[int] | None:
    """The members of a finite set, if they are few."""
    if summand.run_bound(0, summand.threshold) > budget.RUN_BOUND_SLACK * most:
        return None
    with suppress(TooLarge):
        runs = limited(summand.runs(0, summand.threshold), most)
        if sum(stop - start for start, stop in runs) <= most:
            return [n for run in runs for n in range(*run)]
    return None


def _blocks(summand: Piecewise, most: int) -> list[Block] | None:
    try:
        return to_blocks(summand, most)
    except TooLarge:
        return None


def add_cheaply(a: Piecewise, b: Piecewise, most: int) -> Piecewise | None:
    """The sum, if it is a shift or has few blocks."""
    for summand, other in ((a, b), (b, a)):
        if summand.threshold - bounds(summand)[0] == 1:
            return other.transform(summand.threshold - 1)
    left, right = _blocks(a, 4 * most), _blocks(b, 4 * most)
    if left is None or right is None or len(left) * len(right) > most:
        return None
    if sum(sum_size(x, y) for x in left for y in right) > most:
        return None
    return from_blocks(z for x in left for y in right for z in block_sum(x, y))


def _clusters(summand: Piecewise) -> list[Piecewise]:
    """Long segments on their own, and the short ones between them together; the whole if that makes many."""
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
    """By the cheapest of: adding blocks in pairs, shifting one bitset by each block, one multiplication."""
    checkpoint()
    if (cheap := add_cheaply(a, b, budget.CHEAP_COMBS)) is not None:
        return cheap
    (a_lo, a_hi), (b_lo, b_hi) = bounds(a), bounds(b)
    size = a_hi - a_lo + b_hi - b_lo
    if size > budget.CLUSTERED_BITS:
        ours, theirs = _clusters(a), _clusters(b)
        if 1 < len(ours) * len(theirs) <= budget.FEW_CLUSTERS:
            return unite(add(x, y) for x in ours for y in theirs)
    most = min(budget.MAX_RUNS, size // budget.BITS_PER_COMB + budget.FEW_RUNS)
    left, right = _blocks(a, most), _blocks(b, most)
    costs: dict[str, int] = {}
    if size <= budget.MAX_WINDOW:
        costs["multiply"] = size * core_budget.PER_MULTIPLIED_BIT
    if left is not None and (right is None or len(left) < len(right)):
        (a, a_lo, a_hi, left), (b, b_lo, b_hi, right) = (b, b_lo, b_hi, right), (a, a_lo, a_hi, left)
    if right is not None and size <= core_budget.MAX_BITS:
        costs["shift"] = _shifts(right) * (size // 64 + 100) * core_budget.PER_SHIFTED_WORD
    affordable = min([budget.MAX_RUNS, *(cost // budget.PER_COMB for cost in costs.values())])
    if left is not None and right is not None and len(left) * len(right) <= affordable:
        block_count = sum(sum_size(x, y) for x in left for y in right)
        if block_count <= budget.MAX_RUNS:
            costs["blocks"] = block_count * budget.PER_COMB
    if not costs:
        raise TooLarge("a sum is too large for both bits and runs")
    method = min(costs, key=costs.__getitem__)
    checkpoint(costs[method] / 1e9 if method != "multiply" else 0)
    if method == "blocks":
        return from_blocks(z for x in left or () for y in right or () for z in block_sum(x, y))
    bits = a.window(a_lo, a_hi)
    if method == "multiply":
        return from_bits(a_lo + b_lo, sumsets.add_whole(bits, b.window(b_lo, b_hi)))
    return from_bits(a_lo + b_lo, _shifted(bits, right or [], b_lo))


def _shifts(blocks: Sequence[Block]) -> int:
    return sum(x.width.bit_length() + x.copies.bit_length() for x in blocks)


def _shifted(bits: mpz, blocks: Sequence[Block], origin: int) -> mpz:
    """The sum with some blocks, less `origin`."""
    result = mpz(0)
    for x in blocks:
        widened = bitsets.add_progression(bits, 1, x.width)
        result |= bitsets.add_progression(widened, x.step, x.copies) << x.start - origin
    return result


def total(summands: Sequence[Piecewise]) -> Piecewise:
    """Narrow summands go first, so that intervals swallow the steps of wider progressions."""
    if len(summands) == 1:
        return summands[0]
    ordered = sorted(summands, key=lambda summand: summand.threshold - bounds(summand)[0])
    lists = _as_lists(ordered)
    if lists is None:
        return _in_turn(ordered)
    offset = sum(bounds(summand)[0] for summand in ordered)
    stride = gcd(*(n for numbers in lists for n in numbers)) or 1
    size = sum(numbers[-1] for numbers in lists) // stride
    if (
        size <= min(core_budget.MAX_BITS, prod(map(len, lists)) * budget.BITS_PER_SUM)
        and size > budget.SHORT_SEGMENT
    ):
        with suppress(TooLarge):
            shrunk = [
                summand.transform(-bounds(summand)[0]).divide(stride) if stride > 1 else summand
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
    """On blocks while they are few, and else all on bits, since the partial sums have very many runs."""
    lows = [bounds(summand)[0] for summand in summands]
    size = sum(summand.threshold for summand in summands) - sum(lows)
    if len(summands) == 2 or size > budget.MAX_WINDOW:
        return reduce(add, summands)
    listed = [blocks for summand in summands if (blocks := _blocks(summand, budget.SHIFTED_COMBS))]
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
    for blocks, low in zip(listed, lows, strict=True):
        checkpoint(sumsets.shift_seconds(bits.bit_length(), _shifts(blocks)))
        bits = _shifted(bits, blocks, low)
    return from_bits(sum(lows), bits)


def _as_lists(summands: Sequence[Piecewise]) -> list[list[int]] | None:
    """Short lists from 0 with the same sum, less the least member. A block is a sum of pairs."""
    lists = []
    for summand in summands:
        if (numbers := points(summand, budget.SHORT_SUMMAND)) is not None:
            lists += _factored([n - numbers[0] for n in numbers])
        elif (blocks := _blocks(summand, budget.SHORT_SUMMAND)) is not None and len(blocks) == 1:
            for step, copies in ((1, blocks[0].width), (blocks[0].step, blocks[0].copies)):
                done = 1
                while done < copies:
                    lists.append([0, step * min(done, copies - done)])
                    done += min(done, copies - done)
        else:
            return None
    return lists


def _factored(numbers: list[int]) -> list[list[int]]:
    """Split off summands `{0, d}`, since small summands can be shared out evenly between two halves."""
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
