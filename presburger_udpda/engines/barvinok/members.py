"""Writes membership in a set as arithmetic, without quantifiers where the set is made of coins.

Let `m` be the least of some coins without a common divisor. The *Apéry set* holds the least sum of coins in
each class modulo `m`, and a few boxes hold exactly one way to pay each of those. So every integer is, in
exactly one way, the value of a point of the boxes plus `k·m`, and it is a sum of coins just if `k ≥ 0`. Like
a quotient, the point and `k` can therefore be further variables of a sum, even where membership is denied.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd

from ...algebra.intervals import Bounds
from ...algebra.semigroups.staircases import apery_boxes
from ...base.methods import credit
from ...base.walk import postorder
from ...base.work import Work
from ...logic.analysis.bounds import between
from ...logic.membership import arithmetical
from ...logic.to_sets.semigroups import ideal_of
from ...terms import formulas, sets
from ...terms.formulas import Exists, Formula, Member, all_of, any_of, at_most, equal
from ...terms.linear import Linear, Variable, divided, term, total, variable
from ...terms.queries import Oracle
from ...terms.sets import SetExpr
from . import budget


def without_sets(
    root: Formula, oracle: Oracle | None, work: Work
) -> tuple[list[Variable], Formula, Iterator[Formula]]:
    """Return further variables, a formula without sets, and some disjoint boxes for the further variables.

    Each solution of the given formula extends to exactly one of the new formula within the boxes.
    """
    writer = _Writer(work)
    new: dict[Formula, Formula] = {}
    for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
        if isinstance(part, Member):
            new[part] = writer.member(part.term, part.set)
        else:
            new[part] = part if isinstance(part, Exists) else part.over([new[p] for p in part.operands()])
    formula = all_of([arithmetical(new[root], oracle), *writer.equations])
    return writer.variables, formula, map(all_of, product(*writer.boxes))


class _Writer:
    def __init__(self, work: Work) -> None:
        self.variables: list[Variable] = []
        self.equations: list[Formula] = []
        self.boxes: list[list[Formula]] = []
        self._work = work
        self._least_coins: dict[tuple[Linear, tuple[int, ...]], Linear] = {}

    def member(self, element: Linear, root: SetExpr) -> Formula:
        return sets.fold_boolean(
            sets.boolean_parts(root),
            lambda leaf: self._in_leaf(element, leaf),
            any_of,
            all_of,
            lambda inside: all_of([at_most(Linear(), element), formulas.negate(inside)]),
        )

    def _in_leaf(self, element: Linear, expr: SetExpr) -> Formula:
        starts, coins = ideal_of(expr) or ((), ())
        if len(coins) == 1:
            remainder = divided(element, coins[0], remainder=True)
            return any_of(
                all_of([at_most(Linear(start), element), equal(remainder, Linear(start % coins[0]))])
                for start in starts
            )
        if len(starts) != 1 or not 2 <= len(coins) <= budget.APERY_COINS:
            return formulas.member(element, expr)
        (start,) = starts
        common = gcd(*coins)
        key = divided(element - start, common, remainder=False), tuple(coin // common for coin in coins)
        if key not in self._least_coins:
            self._least_coins[key] = self._define(*key)
        exact = equal(divided(element - start, common, remainder=True), Linear())
        return all_of([exact, at_most(Linear(), self._least_coins[key])])

    def _define(self, amount: Linear, coins: tuple[int, ...]) -> Linear:
        """Return the `k` of an amount, having added the variables and what determines them."""
        boxes = apery_boxes(coins, self._work)
        credit("Apéry set")
        self.variables += (numbers := [variable("coins") for _ in coins])
        k, *point = map(term, numbers)
        paid = total([term(number) * coin for number, coin in zip(numbers, coins, strict=True)])
        self.equations.append(equal(amount, paid))
        self.boxes.append([_inside(point, *corners) for corners in boxes])
        return k


def _inside(point: Sequence[Linear], lows: Sequence[int], ends: Sequence[int]) -> Formula:
    sides = zip(point, lows, ends, strict=True)
    return all_of(atom for x, low, end in sides for atom in between(x, Bounds(low, end - 1)))
