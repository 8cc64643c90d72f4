"""Adds up the cones of a polytope: from their generating functions to a number of points and a weight.

For a linear function `f`, the sum of `exp(t·f(x))` over a cone of index 1 is
`exp(t·f(apex)) / Π (1 - exp(t·f(ray)))`. Over all cones the poles at `t = 0` cancel, the constant term is the
number of points, and the coefficient of `t` is the sum of `f`. A cone's share of either is a Todd polynomial
(Barvinok, 1994; De Loera, Hemmecke, Tauzer and Yoshida, 2004).

No ray may have `f(ray) = 0`, so `f` is drawn at random, and a weight `w` is summed as `f + w` less `f`. The
shares are fractions with unrelated denominators. They are added modulo a number that exceeds the result,
which is exact and keeps them short.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import comb, factorial, prod
from operator import add, mul
from random import Random

from ...base.errors import Fault
from ...base.numbers import fast
from ...base.work import Work
from ..lattices.bases import Vector, dot
from .cones import unimodular_cones
from .polyhedra import Sums
from .simplex import Tableau

_PRIME = (1 << 61) - 1


def over_vertices(vertices: Sequence[Tableau], rows: Sequence[Vector], weight: Vector, work: Work) -> Sums:
    """Return the sums over the polytope with these rows and vertices. The weight's constant is ignored."""
    dimension, slopes = len(weight) - 1, weight[1:]
    sides = list(zip(*([x[0] // v.determinant for x in v.variables] for v in vertices), strict=True))
    most_points = prod(max(side) - min(side) + 1 for side in sides)
    most_weight = most_points * sum(
        abs(w) * max(map(abs, side)) for w, side in zip(slopes, sides, strict=True)
    )
    # With 40 bits to spare, a fault would show as a result that is out of range.
    modulus = _PRIME ** ((max(most_points, most_weight).bit_length() + 40) // 60 + 1)
    steps = (4 + dimension * dimension // 4) * (1 + modulus.bit_length() // 256)
    constants = [row[0] for row in rows]
    attempt = 0
    while True:
        generic = _random_function(dimension, attempt)
        functions = [generic, tuple(map(add, generic, slopes))] if any(slopes) else [generic]
        wanted = [(0, 0), (0, 1), (1, 1)] if any(slopes) else [(0, 0)]  # each a function and a power of t
        totals = [_Coefficient(dimension, power, modulus) for _, power in wanted]
        for vertex in vertices:
            for cone in unimodular_cones(vertex, constants, functions, work):
                work.spend(steps * len(wanted))
                for total, (function, _) in zip(totals, wanted, strict=True):
                    total.add(cone.sign, cone.apexes[function], cone.rays[function])
        if all(total.denominator % _PRIME for total in totals):
            break
        attempt += 1
    points, *moments = (total.value() for total in totals)
    weights = (moments[1] - moments[0] + most_weight) % modulus - most_weight if moments else 0
    if points > most_points or weights > most_weight:
        raise Fault("the cones of a polytope do not add up to a number of points")
    return Sums(points, weights)


@cache
def _random_function(dimension: int, attempt: int) -> Vector:
    random = Random(attempt)
    return tuple(random.getrandbits(40) for _ in range(dimension))


class _Coefficient:
    """The sum, so far, of the coefficients of one power of `t`, as a fraction modulo a number.

    Since `1 / (1 - exp(x)) = -exp(-x/2 - Σ B_2k·x^2k / (2k·(2k)!)) / x` with the Bernoulli numbers `B`, a
    cone's series needs only the sums of the even powers of its rays. It takes `O(d²)` multiplications.
    """

    def __init__(self, dimension: int, power: int, modulus: int) -> None:
        self.degree = dimension + power
        self.sign = (-1) ** dimension
        self.modulus = fast(modulus)
        self.logarithm, self.inverses, self.exponential = _series(self.degree, modulus)
        self.numerator, self.denominator = 0, 1

    def add(self, sign: int, apex: int, rays: Vector) -> None:
        modulus = self.modulus
        powers = squares = list(map(mul, rays, rays))
        doubled = 2 * apex - sum(rays)  # twice the coefficient of t in the exponent
        square = doubled * doubled
        exponent: list[int] = []  # the derivative of its even part, by t²
        even = [1]  # the exponential of that part, the highest power first
        share = self.exponential[0]
        for k, inverse in enumerate(self.inverses):
            if k:
                powers = list(map(mul, powers, squares))
            exponent.append(self.logarithm[k] * sum(powers))
            even.insert(0, dot(exponent, even) * inverse % modulus)
            share = share * square + even[0] * self.exponential[k + 1]
        if self.degree % 2:
            share *= doubled
        below = prod(rays)
        self.numerator = (self.numerator * below + sign * share * self.denominator) % modulus
        self.denominator = self.denominator * below % modulus

    def value(self) -> int:
        return int(self.sign * self.numerator * pow(self.denominator, -1, self.modulus) % self.modulus)


@lru_cache(maxsize=64)
def _series(degree: int, modulus: int) -> tuple[list[int], list[int], list[int]]:
    """Return `-B_2k / (2·(2k)!)` and `1/k` from `k = 1`, and `1 / (2ⁿ·n!)` from `n = degree` down by 2."""
    bernoulli = [Fraction(1)]
    for n in range(1, degree + 1):
        bernoulli.append(-sum((comb(n + 1, k) * b for k, b in enumerate(bernoulli)), Fraction()) / (n + 1))
    halves = range(1, degree // 2 + 1)

    def residues(fractions: Sequence[Fraction]) -> list[int]:
        return [x.numerator * pow(x.denominator, -1, fast(modulus)) % modulus for x in fractions]

    return (
        residues([-bernoulli[2 * k] / (2 * factorial(2 * k)) for k in halves]),
        residues([Fraction(1, k) for k in halves]),
        residues([Fraction(1, factorial(n) << n) for n in range(degree, -1, -2)]),
    )
