"""Dynamic programming over binary digits, for a box with one condition whose coefficients are small.

The ways to pay `n` with the coins `a` are the coefficient of `zⁿ` in `1 / Π (1 - z^a)`. Choose the last
binary digit of each coin's number, and halve what is left to pay. The amounts then left differ by at most
the sum of the coins, so `k` coins take `O(k · Σa · log n)` additions, however many they are. This is the
halving of Bostan and Mori (2021), with the denominator kept as a product.
"""

from collections import Counter
from collections.abc import Sequence
from math import prod

from ...base.work import Work
from ..lattices.bases import Vector, dot
from . import budget
from .polyhedra import NO_POINTS, Sums
from .tables import Box, Condition, Plan


def knapsack_plan(condition: Condition, box: Box, slopes: Vector) -> Plan | None:
    """Return the plan, unless it is too large. Every variable must occur in the condition."""
    # Each variable counts from the end at which its term is least, and one more coin takes up the slack.
    corner = [ends[a < 0] for a, ends in zip(condition.coefficients, box, strict=True)]
    amount = condition.high - dot(condition.coefficients, corner)
    coins = [(abs(a), high - low) for a, (low, high) in zip(condition.coefficients, box, strict=True)]
    if condition.low != condition.high:
        coins.append((1, condition.high - condition.low))
    signs = (1 if a > 0 else -1 for a in condition.coefficients)
    weights = {i: sign * slope for i, (sign, slope) in enumerate(zip(signs, slopes, strict=True)) if slope}

    excesses = Counter(a * (most + 1) for a, most in coins if a * (most + 1) <= amount)
    states = prod(times + 1 for times in excesses.values()) * (1 + 2 * sum(a for a, _ in coins))
    bits = amount.bit_length()
    in_all = 2 * min(states, abs(amount)) + states * max(0, bits - states.bit_length())
    steps = (1 + len(weights)) * len(coins) * (bits + in_all // 6) * (1 + bits * len(coins) // 4096)
    if min(states, amount) > budget.MAX_TABLE_STATES:
        return None

    def run(work: Work) -> Sums:
        work.spend(steps)
        if amount < 0 or condition.low > condition.high:
            return NO_POINTS
        points = _payments(amount, coins, None)
        moments = sum(weight * _payments(amount, coins, i) for i, weight in weights.items())
        return Sums(points, points * dot(slopes, corner) + moments)

    return Plan(steps, run)


def _payments(amount: int, coins: Sequence[tuple[int, int]], counted: int | None) -> int:
    """Return the ways to pay with coins `(value, most)`, or how many of one coin they use in all.

    A coin's series is `Σ z^(a·x)`, or `Σ x·z^(a·x)` for the counted one. Its numerator is taken first.
    """
    ways = {amount: 1}  # for each amount that is left to pay
    for index, (a, most) in enumerate(coins):
        if index == counted:
            ways = _times(ways, [(a, 1), (a * (most + 1), -most - 1), (a * (most + 2), most)])
        else:
            ways = _times(ways, [(0, 1), (a * (most + 1), -1)])
    values = [a for a, _ in coins] + ([] if counted is None else [coins[counted][0]])
    while any(ways):
        for a in values:
            for left, number in list(ways.items()):
                if left >= a:
                    ways[left - a] = ways.get(left - a, 0) + number
        ways = {left >> 1: number for left, number in ways.items() if not left & 1}
    return ways.get(0, 0)


def _times(ways: dict[int, int], polynomial: Sequence[tuple[int, int]]) -> dict[int, int]:
    """Return the ways after one more factor, which is given by its exponents and their coefficients."""
    found: dict[int, int] = {}
    for paid, factor in polynomial:
        for left, number in ways.items():
            if left >= paid:
                found[left - paid] = found.get(left - paid, 0) + factor * number
    return found
