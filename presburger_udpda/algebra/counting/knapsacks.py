"""Dynamic programming for a box with one condition: the ways to pay an amount with limited coins.

The ways to pay `n` with any number of the coins `a` are the coefficient of `zⁿ` in `1 / Π (1 - z^a)`, and a
limit on a coin adds a factor to the numerator. With `k` coins, there are two ways to that coefficient:

- *By halving.* Choose the last binary digit of each coin's number, and halve what is left to pay. The
  amounts then left differ by at most the sum of the coins, so it takes `O(k · Σa · log n)` additions. This is
  the method of Bostan and Mori (2021), with the denominator kept as a product.
- *In an array* of all coefficients up to `zⁿ`. That takes `O(k · n)` additions, but NumPy makes them.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import prod
from typing import NamedTuple, TypeAlias

from ...base.work import Work
from ..lattices.bases import Vector, dot
from . import budget
from .polyhedra import NO_POINTS, Sums
from .tables import Box, Condition, Plan

_Polynomial: TypeAlias = list[tuple[int, int]]
"""Exponents, each with its coefficient."""


class _Series(NamedTuple):
    """The product of some polynomials, divided by `1 - z^a` for each of some numbers `a`."""

    numerators: list[_Polynomial]
    denominators: list[int]


def _series(coins: Sequence[tuple[int, int]], counted: int | None) -> _Series:
    """Return the series of the ways to pay with coins `(value, most)`, or of their uses of the counted coin.

    A coin's factor is `Σ z^(a·x)`, or `Σ x·z^(a·x)` for the counted one, over `0 ≤ x ≤ most`.
    """
    found = _Series([[(0, 1), (a * (most + 1), -1)] for a, most in coins], [a for a, _ in coins])
    if counted is not None:
        a, most = coins[counted]
        found.numerators[counted] = [(a, 1), (a * (most + 1), -most - 1), (a * (most + 2), most)]
        found.denominators.append(a)
    return found


def knapsack_plans(condition: Condition, box: Box, slopes: Vector) -> Iterator[Plan]:
    """Yield the plans whose tables fit. Every variable must occur in the condition."""
    # Each variable counts from the end at which its term is least, and one more coin takes up the slack.
    corner = [ends[a < 0] for a, ends in zip(condition.coefficients, box, strict=True)]
    amount = condition.high - dot(condition.coefficients, corner)
    coins = [(abs(a), high - low) for a, (low, high) in zip(condition.coefficients, box, strict=True)]
    if amount < 0 or condition.low > condition.high:
        yield Plan(0, lambda _: NO_POINTS)
        return
    if condition.low != condition.high:
        coins.append((1, condition.high - condition.low))
    weights = {
        i: slope if condition.coefficients[i] > 0 else -slope for i, slope in enumerate(slopes) if slope
    }

    def plan(steps_per_coin: int, coefficient: Callable[[_Series, int], int]) -> Plan:
        def run(work: Work) -> Sums:
            work.spend(steps)
            points = coefficient(_series(coins, None), amount)
            moments = sum(weight * coefficient(_series(coins, i), amount) for i, weight in weights.items())
            return Sums(points, points * dot(slopes, corner) + moments)

        steps = (1 + len(weights)) * len(coins) * steps_per_coin
        return Plan(steps, run)

    excesses = Counter(a * (most + 1) for a, most in coins if a * (most + 1) <= amount)
    states = prod(times + 1 for times in excesses.values()) * (1 + 2 * sum(a for a, _ in coins))
    if min(states, amount) <= budget.MAX_TABLE_STATES:
        bits = amount.bit_length()
        in_all = 2 * min(states, amount) + states * max(0, bits - states.bit_length())
        yield plan((bits + in_all // 6) * (1 + bits * len(coins) // 4096), _by_halving)
    # The other coins determine the one with the widest range, so the box bounds every result.
    sizes = sorted(most + 1 for _, most in coins)
    in_words = prod(sizes[:-1]) * (sizes[-1] if weights else 1) < 1 << 63
    if amount <= (budget.MAX_ARRAY if in_words else budget.MAX_TABLE_STATES):
        loading = budget.NUMPY_STEPS // (len(coins) * (1 + len(weights)))
        yield plan(loading + amount // (100 if in_words else 12), partial(_in_an_array, in_words=in_words))


def _by_halving(series: _Series, amount: int) -> int:
    ways = {amount: 1}  # for each amount that is left to pay
    for polynomial in series.numerators:
        before, ways = ways, {}
        for paid, factor in polynomial:
            for left, number in before.items():
                if left >= paid:
                    ways[left - paid] = ways.get(left - paid, 0) + factor * number
    while any(ways):
        for a in series.denominators:
            for left, number in list(ways.items()):
                if left >= a:
                    ways[left - a] = ways.get(left - a, 0) + number
        ways = {left >> 1: number for left, number in ways.items() if not left & 1}
    return ways.get(0, 0)


def _in_an_array(series: _Series, amount: int, *, in_words: bool) -> int:
    """Machine words wrap round, which is exact modulo 2^64, so only the result has to fit in one."""
    import numpy as np

    size = amount + 1
    ways = np.zeros(size, np.int64 if in_words else object)
    ways[0] = 1
    for polynomial in series.numerators:
        if (terms := [(paid, factor) for paid, factor in polynomial if paid < size]) != [(0, 1)]:
            before, ways = ways, np.zeros_like(ways)
            for paid, factor in terms:
                ways[paid:] += factor * before[: size - paid]
    for a in series.denominators:
        whole = size - size % a
        if whole:
            rows = ways[:whole].reshape(-1, a)
            np.cumsum(rows, axis=0, out=rows)
            ways[whole:] += rows[-1, : size - whole]
    return int(ways[amount])
