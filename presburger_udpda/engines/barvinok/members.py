"""Writes membership in a set as arithmetic, without quantifiers where the set is made of coins.

Let `m` be the least of some coins without a common divisor. The *Apéry set* holds the least sum of coins in
each class modulo `m`, and a few boxes hold exactly one way to pay each of those. So every integer is, in
exactly one way, the value of a point of the boxes plus `k·m`, and it is a sum of coins just if `k ≥ 0`. Like
a quotient, the point and `k` can therefore be further variables of a sum, even where membership is denied.
"""

from math import gcd

from ...algebra.intervals import Bounds
from ...algebra.semigroups.staircases import apery_boxes
from ...base.methods import credit
from ...base.walk import postorder
from ...base.work import Work
from ...logic.analysis.bounds import between
from ...logic.membership import arithmetical
from ...terms import formulas, sets
from ...terms.formulas import Exists, Formula, Member, all_of, any_of, at_most, equal
from ...terms.linear import Linear, Variable, divided, term, total, variable
from ...terms.queries import Oracle
from ...terms.sets import SetExpr
from . import budget


def without_sets(root: Formula, oracle: Oracle | None, work: Work) -> tuple[list[Variable], Formula]:
    """Return further variables and a formula without sets. Each old solution extends to just one new one."""
    writer = _Writer(work)
    new: dict[Formula, Formula] = {}
    for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
        if isinstance(part, Member):
            new[part] = writer.member(part.term, part.set)
        else:
            new[part] = part if isinstance(part, Exists) else part.over([new[p] for p in part.operands()])
    return writer.variables, arithmetical(all_of([new[root], *writer.definitions]), oracle)


def _coins(expr: SetExpr) -> tuple[int, list[int]] | None:
    """Return `(start, coins)` if the set is written as a number plus any sum of coins."""
    start, coins = 0, set()
    for part in expr.parts if isinstance(expr, sets.Sum) else [expr]:
        match part:
            case sets.Finite((number,)):
                start += number
            case sets.Progression():
                coins.add(part.step)
            case sets.Star(sets.Finite(members)):
                coins.update(members)
            case _:
                return None
    return start, sorted(coins - {0})


class _Writer:
    def __init__(self, work: Work) -> None:
        self.variables: list[Variable] = []
        self.definitions: list[Formula] = []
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
        start, coins = _coins(expr) or (0, [])
        if not 2 <= len(coins) <= budget.MAX_APERY_COINS:
            return formulas.member(element, expr)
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
        self.definitions += [
            equal(amount, total([term(number) * coin for number, coin in zip(numbers, coins, strict=True)])),
            any_of(
                all_of(
                    atom
                    for x, low, high in zip(point, *corners, strict=True)
                    for atom in between(x, Bounds(low, high - 1))
                )
                for corners in boxes
            ),
        ]
        return k
