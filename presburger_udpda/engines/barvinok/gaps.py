"""Sums a linear term over all gaps of a numerical semigroup: the amounts that some coins cannot pay.

Let `m` be the least coin. Below an element `w` of the Apéry set lie the gaps `w - m, w - 2m, …`. So there are
`Σw/m - (m - 1)/2` gaps (Selmer, 1977), and their sum is `Σw²/(2m) - Σw/2 + (m² - 1)/12` (Tripathi, 2008).
Over a box of the Apéry set, `Σw` and `Σw²` have closed forms, which saves the cones of `members`.
"""

from math import gcd, prod

from ...algebra.lattices.bases import dot
from ...algebra.semigroups.staircases import apery_boxes
from ...base.methods import credit
from ...base.work import Work
from ...logic.analysis.bounds import bounds_of
from ...logic.to_sets.semigroups import ideal_of
from ...terms import sets
from ...terms.formulas import AtMostZero, Formula, Member, Not, conjuncts
from ...terms.linear import Linear, term
from .problems import Problem


def over_gaps(problem: Problem, work: Work) -> int | None:
    """Return the sum if its one variable ranges over just the gaps of a semigroup, and otherwise None."""
    if len(problem.variables) != 1 or problem.operations():
        return None
    (x,) = problem.variables
    parts = conjuncts(problem.formula)
    low, high = bounds_of(part for part in parts if isinstance(part, AtMostZero))
    others = [part for part in parts if not isinstance(part, AtMostZero)]
    semigroup = _denied_set(others[0], term(x), low) if len(others) == 1 else None
    starts, coins = (semigroup and ideal_of(semigroup)) or ((), ())
    if starts != (0,) or len(coins) < 2 or gcd(*coins) != 1 or (low or 0) > 1:
        return None
    least, *larger = coins
    doubled = squares = largest = 0  # 2·Σw, 12·Σw², and the largest w
    for lows, ends in apery_boxes(coins, work):
        sides = [end - start for start, end in zip(lows, ends, strict=True)]
        top = dot(larger, ends) - sum(larger)
        twice_mean = dot(larger, lows) + top
        spread = sum(coin**2 * (side**2 - 1) for coin, side in zip(larger, sides, strict=True))
        doubled += prod(sides) * twice_mean
        squares += prod(sides) * (3 * twice_mean**2 + spread)
        largest = max(largest, top)
    if high is not None and high < largest - least:
        return None
    credit("Apéry set")
    number = (doubled // least - least + 1) // 2
    total = (squares // least - 6 * doubled + 2 * least**2 - 2) // 24
    return problem.summand.constant * number + problem.summand.coefficient(x) * total


def _denied_set(part: Formula, x: Linear, low: int | None) -> sets.SetExpr | None:
    """Return `S` if the formula, given that `x ≥ low`, says that `x` is a natural number outside `S`."""
    if isinstance(part, Member) and part.term == x and isinstance(part.set, sets.Complement):
        return part.set.part
    if isinstance(part, Not) and isinstance(part.part, Member) and part.part.term == x:
        return part.part.set if low is not None and low >= 0 else None
    return None
