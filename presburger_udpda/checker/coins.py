"""All sums of a few coins of any size, from a staircase (Einstein, Lichtblau, Strzebonski and Wagon, 2007).

Let `m` be the least coin, once the common factor is divided out. A *payment* says how many of each other
coin are used. A number is a sum of coins if it is at least the cheapest payment that is congruent to it
modulo `m`. Those cheapest amounts, one for each residue, are the Apéry set.

A *move* is a vector whose value is a multiple of `m`. It *applies* to a payment from which it can be
subtracted. It goes *downhill* if that makes the payment cheaper, or else earlier in a fixed order.

Lemma: if all moves go downhill, and exactly `m` payments allow none, their values are the Apéry set. For
each of the `m` residues has a first payment, to which no move can apply, and that leaves room for no other.
"""

from functools import lru_cache
from math import gcd, prod
from operator import ge, mul
from typing import NamedTuple, TypeAlias

from .core import Calls, Proof, require, run, spend
from .words import Opaque, Plain, Spelled

Vector: TypeAlias = tuple[int, ...]


class Cheapest(NamedTuple):
    """The request for the cheapest payment that is congruent to an amount. Both are without common factor."""

    coins: Vector
    amount: int


def _dot(left: Vector, right: Vector) -> int:
    return sum(map(mul, left, right))


@lru_cache(maxsize=2)
def _boxes(corners: tuple[Vector, ...], dimension: int) -> list[tuple[Vector, Vector]]:
    """Return disjoint boxes, by least and greatest point, of the points that are above none of the corners.

    Each axis in turn is cut into slices, within which the same corners matter.
    """
    boxes: list[tuple[Vector, Vector]] = []

    def cut(corners: list[Vector], low: Vector, high: Vector) -> Calls[None]:
        if len(low) == dimension:
            boxes.append((low, high))
            return
        start, passed = 0, list[Vector]()  # of the corners so far, the least ones on the remaining axes
        for first, rest in sorted((corner[0], corner[1:]) for corner in corners):
            spend(3 + len(passed))
            if not any(all(map(ge, rest, other)) for other in passed):
                if first > start:
                    yield cut(passed, (*low, start), (*high, first - 1))
                start, passed = first, [*(other for other in passed if not all(map(ge, other, rest))), rest]
        require(passed and not any(passed[0]), "infinitely many payments allow no move")

    run(cut(list(corners), (), ()))
    return boxes


def staircase(generators: Vector, moves: tuple[Vector, ...], proof: Proof) -> Spelled:
    """Return the sums of two or more ascending positive coins, after checking the moves as the lemma asks."""
    factor = gcd(*generators)
    reduced = tuple(coin // factor for coin in generators)
    modulus, coins = reduced[0], reduced[1:]
    tie_break = tuple(-coin * coin for coin in coins)
    for move in moves:
        spend(len(coins), coins[-1])
        require(len(move) == len(coins) and _dot(move, coins) % modulus == 0, "a move changes the residue")
        gain = (_dot(move, coins), _dot(move, tie_break), *move)
        require(gain > (0,) * len(gain), "a move does not go downhill")
    corners = tuple(tuple(max(x, 0) for x in move) for move in moves)
    points = twice_total = greatest = 0
    for low, high in _boxes(corners, len(coins)):
        spend(len(coins), coins[-1])
        volume = prod(b - a + 1 for a, b in zip(low, high, strict=True))
        points += volume
        twice_total += volume * (_dot(low, coins) + (top := _dot(high, coins)))
        greatest = max(greatest, top)
    require(points == modulus, "the moves leave more payments than there are residues")

    def payable(number: int) -> bool:
        if number % factor:
            return False
        amount = number // factor
        _, (payment,) = proof.step(Cheapest(reduced, amount), payment=(["natural"],))
        spend(1000 + len(corners) * len(coins), coins[-1])
        congruent = len(payment) == len(coins) and (amount - _dot(payment, coins)) % modulus == 0
        require(congruent, "a payment has the wrong residue")
        require(not any(all(map(ge, payment, c)) for c in corners), "a payment is not the cheapest")
        return _dot(payment, coins) <= amount

    # Below the cheapest amount `w` of a residue lie `w div m` gaps, and the last of them is `w - m` (Selmer).
    gaps, end = (twice_total - modulus * (modulus - 1)) // (2 * modulus), greatest - modulus + 1
    return Spelled(Opaque(end * factor, end - gaps, payable), Plain([(0, 1)], factor))
