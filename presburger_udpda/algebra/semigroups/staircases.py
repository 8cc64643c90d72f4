"""The Apéry set of a numerical semigroup as a few boxes of lattice points, for generators of any size.

The cheapest factorisations in the generators other than the least are the points under no leading term of a
Gröbner basis: its *staircase* (Einstein, Lichtblau, Strzebonski and Wagon, 2007; Roune, 2008). Under any set
of moves, every residue class keeps at least one point. So a staircase with exactly as many points as there
are classes is proved complete, and that is checked every time.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import prod
from operator import sub
from typing import NamedTuple

from ...base.errors import Fault
from ...base.methods import credit
from ...base.work import Work
from .. import budget
from ..lattices.bases import ResidueLattice, Vector, dot
from ..lattices.floor_sums import floor_sum
from .factorisations import nearest_sum
from .groebner import GroebnerBasis
from .ideals import boxes


def apery_boxes(generators: Sequence[int], work: Work) -> list[tuple[Vector, Vector]]:
    """Return the Apéry set of the least generator as disjoint boxes, each from a corner to below another.

    The generators ascend and are at least two. A point says how many to take of each but the least, and each
    element of the Apéry set is the value of exactly one point.
    """
    modulus, *coins = generators
    return list(
        boxes(GroebnerBasis(ResidueLattice(modulus, coins), [0], coins, work).leading_points(0), work)
    )


class _Box(NamedTuple):
    """The values of the highest and the lowest point, and the number of points along each axis."""

    top: int
    bottom: int
    sides: Vector


class Staircase:
    """The set of the sums of one start and any generators. The generators ascend, and are at least two.

    A *gap* is a natural number that is no such sum, though it is congruent to one modulo the generators' gcd.
    `conductor` is one more than the greatest gap, which is the Frobenius number, or 0 if there is none.
    """

    def __init__(self, starts: Sequence[int], generators: Sequence[int], work: Work) -> None:
        self._generators = generators
        self._modulus, *self._coins = generators
        work.spend(len(generators) ** 4 // 8)
        self._lattice = ResidueLattice(self._modulus, self._coins)
        self._basis = GroebnerBasis(self._lattice, starts, self._coins, work)
        self._classes = {start % self._lattice.step for start in starts}
        self._boxes = []
        whole = sum(self._coins)
        for index, start in enumerate(starts):
            for low, high in boxes(self._basis.leading_points(index), work):
                top, bottom = dot(high, self._coins) - whole, dot(low, self._coins)
                self._boxes.append(_Box(start + top, start + bottom, tuple(map(sub, high, low))))
        self._boxes.sort(reverse=True)
        volumes = [prod(box.sides) for box in self._boxes]
        if sum(volumes) != len(self._classes) * self._lattice.determinant:
            raise Fault("a staircase does not have one point for each residue class")
        self._total = dot(volumes, [box.top + box.bottom for box in self._boxes]) // 2
        self.conductor = max(0, self._boxes[0].top - self._modulus + 1)
        credit("Gröbner staircase")

    def corner_gaps(self) -> list[int]:
        """Return the top value of each box less the least generator. Every maximal gap is among these."""
        return [box.top - self._modulus for box in self._boxes]

    def contains(self, n: int, work: Work) -> bool:
        """Return whether `n` is a sum, by comparing it with the Apéry element of its class."""
        if n % self._lattice.step not in self._classes:
            return False
        work.spend(3 * len(self._generators))
        return (
            n >= self.conductor
            or self._basis.value(self._basis.cheapest(self._basis.congruent(n), work)) <= n
        )

    def nearest_gap(self, lo: int, hi: int, least: bool, work: Work) -> int | None:
        """Return the least gap with `lo ≤ n < hi`, or the greatest if `least` is false, or None.

        Every gap is one of the `corner_gaps` less a sum of generators.
        """
        hi, best = min(hi, self.conductor), None
        corners = [
            box.top - self._modulus for box in takewhile(lambda b: b.top - self._modulus >= lo, self._boxes)
        ]
        work.spend(len(corners) // 8)
        for n in range(lo, hi)[:: 1 if least else -1][: budget.PROBES_PER_CORNER * len(corners)]:
            if n % self._lattice.step in self._classes and not self.contains(n, work):
                return n
        for corner in corners:
            less = nearest_sum(self._generators, corner - hi + 1, corner - lo + 1, not least, work)
            if less is not None:
                best = corner - less
                lo, hi = (lo, best) if least else (best + 1, hi)
        return best

    def rank_steps(self, n: int) -> int:
        """Return what `rank(n)` costs. That is little near 0 or the conductor, and much half way."""
        return self._cheaper_end(n)[0] * (2 + self._modulus.bit_length() // 8)

    def rank(self, n: int) -> int:
        """Return the number of sums below `n`.

        They are counted from the bottom, or from the gaps that remain above `n`, whichever is cheaper. With
        no gap left, the count follows from the total of the Apéry set, as in Selmer's formula.
        """
        if self._cheaper_end(n)[1]:
            return sum(self._count(reach, sides) for reach, sides in self._under(n))
        step, size = self._lattice.step, self._lattice.determinant
        rounded_up = sum(n + (residue - n) % step for residue in self._classes) * size
        rounded_up += len(self._classes) * step * size * (size - 1) // 2
        gaps = sum(self._count(reach, sides) for reach, sides in self._over(n))
        return (rounded_up - self._total) // self._modulus + gaps

    def _under(self, n: int) -> Iterator[tuple[int, Vector]]:
        """Yield, for each box that begins below `n`, how far `n - 1` is above its bottom, and its sides."""
        return ((n - 1 - bottom, sides) for _, bottom, sides in self._boxes if bottom < n)

    def _over(self, n: int) -> Iterator[tuple[int, Vector]]:
        """Yield, for each box with a gap from `n` on, how far its last gap is above `n`, and its sides."""
        n += self._modulus
        return ((top - n, sides) for top, _, sides in takewhile(lambda box: box.top >= n, self._boxes))

    def _axes(self, reach: int, sides: Vector) -> list[tuple[int, int]]:
        """Return the length within `reach` and the generator of each axis of a box, the longest last."""
        return sorted(
            (min(side, reach // coin + 1), coin) for side, coin in zip(sides, self._coins, strict=True)
        )

    def _cheaper_end(self, n: int) -> tuple[int, bool]:
        """Return the number of lines that `rank` counts from the cheaper end, and whether that is the bottom.

        Both totals advance together, so the dearer one is never finished.
        """
        ends = [self._over(n), self._under(n)]
        lines = [0, 0]
        while (part := next(ends[end := lines[1] < lines[0]], None)) is not None:
            lines[end] += prod(length for length, _ in self._axes(*part)[:-1])
        return lines[end], end

    def _count(self, reach: int, sides: Vector) -> int:
        """Return the number of factorisations of value at most `reach` whose other generators lie in a box.

        The box is at the origin, and any number of the least generator may be taken.
        """
        *short, (longest, last) = self._axes(reach, sides)
        rests = [reach]
        for length, coin in short:
            rests = [rest - coin * k for rest in rests for k in range(min(length, rest // coin + 1))]
        total = 0
        for rest in rests:
            length = min(longest, rest // last + 1)
            total += length + floor_sum(length, self._modulus, last, rest - (length - 1) * last)
        return total
