"""Finds the steps of a proof that are about sets."""

from collections import deque
from functools import lru_cache
from math import gcd, lcm
from operator import sub
from typing import Any

from ...algebra.lattices.bases import ResidueLattice
from ...algebra.semigroups.groebner import GroebnerBasis
from ...base.numbers import decimal
from ...base.work import Work
from ...checker import boolean, lassos
from ...checker.boolean import Gate, Search, Set
from ...checker.core import TooLarge, allowance, require, spend
from ...checker.equations import System
from . import budget

Step = list[Any]

_REMEMBERED = 16  # systems, and staircases
_recent: dict[object, Step | TooLarge] = {}


def solved(system: System, end: int | None) -> Step:
    """Return the step that solves a system. Specs ask again about a set, so even giving up is remembered."""
    constants = tuple((index, c.threshold, c.period, *c.runs) for index, c in system.constants.items())
    if (key := (tuple(system.sums), system.size, constants, end, budget.MAX_SEARCH_WORK)) not in _recent:
        if len(_recent) >= _REMEMBERED:
            del _recent[next(iter(_recent))]
        try:
            with allowance(budget.MAX_SEARCH_WORK):
                _recent[key] = _least_solution(system, end)
        except TooLarge as error:
            _recent[key] = TooLarge(str(error))
    if isinstance(found := _recent[key], TooLarge):
        raise TooLarge(str(found))
    return found


def _least_solution(system: System, end: int | None) -> Step:
    """Return the least solution of a system, from a window that grows until the sets repeat in it."""
    threshold = max(1, *(constant.threshold for constant in system.constants.values()))
    period = lcm(*(constant.period for constant in system.constants.values()))
    values, width = [0] * system.size, max(128, 2 * (threshold + period))
    unknowns = system.unknowns()
    while True:
        width = width if end is None else min(width, end)
        require(width <= lassos.MAX_BITS, "the sets do not repeat soon enough", TooLarge)
        _saturate(system, values, width)
        if width == end:
            found = end, 1
            break
        found = _repetition({values[index] for index in unknowns}, width, threshold, period)
        if 2 * sum(found) <= width:
            break
        width = min(2 * width, 2 * sum(found) + width // 8)
    mask = (1 << sum(found)) - 1
    return ["lassos", *found, [f"{values[index] & mask:x}" for index in unknowns]]


def _saturate(system: System, values: list[int], width: int) -> None:
    """Raise the values to the least solution below `width`, by applying each sum until nothing changes."""
    mask = (1 << width) - 1
    for index, constant in system.constants.items():
        values[index] = lassos.to_bits(constant.below(width))
    uses: list[list[int]] = [[] for _ in values]
    for number, (_, left, right) in enumerate(system.sums):
        uses[left].append(number)
        uses[right].append(number)

    def plus(left: int, right: int) -> int:
        if right & (right - 1):
            return lassos.sum_of_bits(left, right, width)
        return left << right.bit_length() - 1 & mask if right else 0

    pending, queued = deque(reversed(range(len(system.sums)))), [True] * len(system.sums)
    while pending:
        spend(1 + (width >> 13))
        queued[number := pending.popleft()] = False
        head, left, right = system.sums[number]
        if new := plus(values[left], added := values[right]) & ~values[head]:
            while new:  # a set that is closed under adding something is closed under adding that twice
                values[head] |= new
                new = head == left and plus(values[head], added := plus(added, added)) & ~values[head]
            for number in uses[head]:
                if not queued[number]:
                    queued[number] = True
                    pending.append(number)


def _repetition(windows: set[int], width: int, threshold: int, period: int) -> tuple[int, int]:
    """Return a threshold and a period, at least those given, that fit all windows or pass their width."""
    for bits in windows:
        for last_try in (False, True):
            if 2 * period > width:
                return width, period
            start = ((bits ^ bits >> period) & (1 << width - period) - 1).bit_length()
            if start <= threshold or last_try:
                break
            tail = f"{bits:0{width}b}"[: width // 2]  # the upper half, backwards
            period = lcm(period, max(tail.find(tail[: width // 4], 1), 1))
        threshold = max(threshold, start)
    return threshold, period


def _staircase_work() -> Work:
    return Work(budget.MAX_STAIRCASE_STEPS, "the staircase of the coins is too large")


class _Payments:
    """The moves and the cheapest payments of some coins without a common factor, from a Gröbner basis."""

    def __init__(self, coins: tuple[int, ...]) -> None:
        work = _staircase_work()
        self._basis = GroebnerBasis(ResidueLattice(coins[0], coins[1:]), [0], coins[1:], work)
        corners = self._basis.leading_points(0)
        self.moves = [tuple(map(sub, c, self._basis.cheapest((0, c), work)[1])) for c in corners]
        self.reach = max(self._basis.value((0, corner)) for corner in corners)  # about the last gap

    def cheapest(self, amount: int) -> Step:
        _, payment = self._basis.cheapest(self._basis.congruent(amount), _staircase_work())
        return ["payment", list(map(decimal, payment))]


payments = lru_cache(maxsize=_REMEMBERED)(_Payments)  # a spec often asks again about the same coins


def searched(search: Search) -> Step:
    """Return how to search a set: by residues if many periods or long ones meet in it, else by a walk."""
    root, low, high = search
    leaves = Gate([root]).leaves
    threshold, period = boolean.repetition(root)
    start = max(low, threshold)
    periods = {leaf.period for leaf in leaves}
    if (min(high - start, period) > budget.LONG_SEARCH and period not in periods - {1}) or len(periods) > 4:
        try:
            with allowance(budget.SHORTCUT_WORK):
                parts = boolean.conjuncts(root)
        except TooLarge:
            return ["walk"]
        if step := _by_residues(parts, start, high):
            return step
    return ["walk"]


def _least_factor(number: int) -> int:
    return next((d for d in range(2, budget.LARGEST_MODULUS) if number % d == 0), number)


def _by_residues(parts: list[lassos.Lasso], low: int, high: int) -> Step | None:
    """Return a member or the moduli that exclude all, or None if that needs too large a modulus.

    As in DPLL, the next modulus comes from a part that is nearly decided.
    """
    outsides = [part.complement() for part in parts]
    moduli, pending = [], [(low, 1)]
    while pending:
        start, step = pending.pop()
        if start >= high or not all(boolean.meets(part, start, step) for part in parts):
            continue
        undecided = [
            (part.period, gcd(step, part.period)) for part in outsides if boolean.meets(part, start, step)
        ]
        if not undecided:
            return ["member", decimal(start)]
        factors = ((common == 1, period // common) for period, common in undecided)
        choices = [choice for choice in factors if _least_factor(choice[1]) < budget.LARGEST_MODULUS]
        if not choices:
            return None
        moduli.append(modulus := _least_factor(min(choices)[1]))
        pending += [(start + step * k, step * modulus) for k in reversed(range(modulus))]
    return ["residues", moduli]


def measured(what: str, root: Set) -> str:
    """Return the `min`, `max` or `count` of a set, by counting in ranges that halve."""
    threshold, period = boolean.repetition(root)
    if what != "min" and boolean.count(root, threshold, threshold + period, exact=False):
        return "infinite"
    low, high = 0, threshold + period * (what == "min")
    total = boolean.count(root, low, high, exact=what == "count")
    if what == "count" or not total:
        return decimal(total) if what == "count" else "none"
    if what == "max" and boolean.count(root, high - 1, high):
        return decimal(high - 1)
    while high - low > 1:
        middle = (low + high) // 2
        half = (low, middle) if what == "min" else (middle, high)
        other = (middle, high) if what == "min" else (low, middle)
        low, high = half if boolean.count(root, *half, exact=False) else other
    return decimal(low)
