"""Polyhedra as lists of rows, and the changes that keep their integer points and the weights of those."""

from collections.abc import Iterable, Sequence
from math import gcd
from operator import neg
from typing import NamedTuple

from ...base.walk import components
from ...base.work import Work
from ..lattices.bases import Vector
from . import budget


class Sums(NamedTuple):
    """The number of some points, and the sum of their weights."""

    points: int
    weight: int

    def plus(self, other: "Sums", times: int = 1) -> "Sums":
        return Sums(self.points + times * other.points, self.weight + times * other.weight)

    def paired(self, other: "Sums") -> "Sums":
        """Return the sums over all pairs of a point of each, where a pair has the weights of both."""
        return Sums(self.points * other.points, self.points * other.weight + self.weight * other.points)


NO_POINTS = Sums(0, 0)


def over_interval(low: int, high: int, slope: int) -> Sums:
    """Return the sums over the integers `x` from `low` to `high`, each with the weight `slope·x`."""
    size = max(0, high - low + 1)
    return Sums(size, slope * (low + high) * size // 2)


def product(factors: Iterable[Sums | None]) -> Sums | None:
    """Return the sums over a Cartesian product. None stands for infinitely many points."""
    found: Sums | None = Sums(1, 0)
    for factor in factors:
        if factor == NO_POINTS:
            return NO_POINTS
        found = None if found is None or factor is None else found.paired(factor)
    return found


def opposite(row: Vector) -> Vector:
    return tuple(map(neg, row))


def denied(row: Vector) -> Vector:
    """Return the row that holds at just those integer points at which this one does not."""
    return (-row[0] - 1, *map(neg, row[1:]))


def between(axis: int, low: int, high: int, dimension: int) -> list[Vector]:
    """Return the two rows that bound one variable. Axes count from 0."""
    unit = [int(other == axis) for other in range(dimension)]
    return [(-low, *unit), (high, *map(neg, unit))]


def normalised(rows: Iterable[Vector]) -> list[Vector] | None:
    """Return the strongest row of each direction, with coprime coefficients, or None if they clash."""
    constants: dict[Vector, int] = {}
    for row in rows:
        constant, direction = row[0], row[1:]
        if (common := gcd(*direction)) > 1:
            constant, direction = constant // common, tuple([a // common for a in direction])
        if not common:
            if constant < 0:
                return None
        elif constant <= constants.get(direction, constant):
            constants[direction] = constant
    if any(c + constants.get(opposite(direction), -c) < 0 for direction, c in constants.items()):
        return None
    return [(constant, *direction) for direction, constant in constants.items()]


def equations(rows: Sequence[Vector]) -> list[Vector]:
    """Return one of each two rows that are opposite, and so must be 0."""
    known = set(rows)
    return [row for row in rows if row > (other := opposite(row)) and other in known]


def solved(
    rows: Sequence[Vector], weight: Vector, zeros: Sequence[Vector], work: Work
) -> tuple[list[Vector], Vector]:
    """Return the rows and the weight in coordinates of the lattice on which the rows `zeros` are 0.

    Euclid's algorithm on the columns leaves one variable in an equation, whose value is then known. If that
    is no integer it is rounded, and the equation, which must be among the rows with its opposite, fails.
    """
    constants, *columns = map(list, zip(*zeros, *rows, weight, strict=True))
    for index in range(len(zeros)):
        while len(used := [column for column in columns if column[index]]) > 1:
            work.spend(len(used) * (2 + len(constants) // 8))
            least = min(used, key=lambda column: abs(column[index]))
            for column in used:
                if column is not least:
                    times = column[index] // least[index]
                    column[:] = [x - times * y for x, y in zip(column, least, strict=True)]
        if used:
            value = -constants[index] // used[0][index]
            constants = [x + value * y for x, y in zip(constants, used[0], strict=True)]
            columns = [column for column in columns if column is not used[0]]
    *changed, weight = list(zip(constants, *columns, strict=True))[len(zeros) :]
    return changed, weight


def independent_parts(rows: Sequence[Vector], weight: Vector) -> list[tuple[list[Vector], Vector]]:
    """Return polyhedra whose product is the given one, each with its share of the weight but no constant."""
    neighbours: list[list[int]] = [[] for _ in weight]
    firsts = []
    for row in rows:
        first, *others = [index for index, a in enumerate(row) if a and index]
        firsts.append(first)
        neighbours[first] += others
        for other in others:
            neighbours[other].append(first)
    groups = list(components(range(1, len(weight)), neighbours.__getitem__))
    if len(groups) == 1:
        return [(list(rows), (0, *weight[1:]))]
    parts = []
    for group in sorted(map(sorted, groups), key=len):
        own = (row for row, first in zip(rows, firsts, strict=True) if first in group)
        parts.append(([(row[0], *(row[i] for i in group)) for row in own], (0, *(weight[i] for i in group))))
    return parts


def surrounding_box(rows: Sequence[Vector]) -> list[tuple[int, int] | None]:
    """Return for each variable two bounds that interval propagation proves, or None if it lacks one.

    If some low bound is above its high bound, there are no integer points.
    """
    # The key `i` holds the greatest value of variable `i`, and `-i` that of its negative.
    most: dict[int, int] = {}
    sparse = [(row[0], [(i if a > 0 else -i, abs(a)) for i, a in enumerate(row) if a and i]) for row in rows]
    sparse.sort(key=lambda row: len(row[1]))
    for _ in range(budget.PROPAGATION_ROUNDS):
        before = dict(most)
        for constant, terms in sparse:
            unbounded = [(key, a) for key, a in terms if key not in most]
            if len(unbounded) <= 1:
                top = constant + sum([a * most.get(key, 0) for key, a in terms])
                for key, a in unbounded or terms:
                    bound = top // a - most.get(key, 0)
                    most[-key] = min(bound, most.get(-key, bound))
        if most == before:
            break
    return [(-most[-i], most[i]) if i in most and -i in most else None for i in range(1, len(rows[0]))]
