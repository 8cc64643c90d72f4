"""Monomial ideals. A point of `N^d` is in one if it is at or above some generator in every coordinate."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from ...base.work import Work
from ..lattices.bases import Vector


def indices(mask: int) -> Iterator[int]:
    """Yield the positions of the bits of a mask, the highest first."""
    while mask:
        index = mask.bit_length() - 1
        yield index
        mask ^= 1 << index


def oldest(mask: int) -> int:
    """Return the position of a mask's lowest bit, which stands for the generator that was added first."""
    return (mask & -mask).bit_length() - 1


def _middle(mask: int) -> int:
    """Return the position of a bit about half way between the lowest and the highest."""
    half = (oldest(mask) + mask.bit_length()) // 2
    return half + oldest(mask >> half)


class Ideal:
    """A monomial ideal, indexed so that a search among its generators takes one bisection for each axis.

    A set of generators is a mask, with bit `i` for the one that was added as number `i`. `minimal` is the
    mask of those that lie above no other.
    """

    def __init__(self, dimension: int) -> None:
        self.generators: list[Vector] = []
        self.minimal = 0
        # For each coordinate: its positive values in order, and who has the k-th of those or a later one.
        self._axes: list[tuple[list[int], list[int]]] = [([], [0]) for _ in range(dimension)]

    def add(self, point: Vector) -> None:
        """Add a generator, which must not be in the ideal yet."""
        bit = 1 << len(self.generators)
        self.minimal = self.minimal & ~self.multiples(point) | bit
        self.generators.append(point)
        for (levels, masks), x in zip(self._axes, point, strict=True):
            if x:
                place = bisect_left(levels, x)
                levels.insert(place, x)
                masks[:place] = [mask | bit for mask in masks[: place + 1]]

    def divisors(self, point: Sequence[int]) -> int:
        """Return the mask of the minimal generators at or below a point."""
        above = 0
        for (levels, masks), x in zip(self._axes, point, strict=True):
            above |= masks[bisect_right(levels, x)]
        return self.minimal & ~above

    def multiples(self, point: Vector) -> int:
        """Return the mask of the minimal generators at or above a point."""
        return self._reaching(point, [0] * len(point))

    def _reaching(self, point: Vector, floor: Sequence[int]) -> int:
        """Return the mask of the minimal generators that reach a point wherever that is above `floor`."""
        found = self.minimal
        for (levels, masks), x, least in zip(self._axes, point, floor, strict=True):
            if x > least:
                found &= masks[bisect_left(levels, x)]
        return found

    def neighbours(self, point: Vector, work: Work) -> Iterator[int]:
        """Yield the index of one generator for each minimal common multiple of a generator and the point."""
        left, smaller = self.minimal, 0
        while left:
            work.spend(len(point) + 2 + len(self.generators) // 512)
            index = _middle(smaller) if smaller else oldest(left)
            other = self.generators[index]
            left &= ~self._reaching(other, point)
            if not (smaller := self.divisors(list(map(max, other, point))) & left):
                yield index


def boxes(generators: Sequence[Vector], work: Work) -> Iterator[tuple[Vector, Vector]]:
    """Yield disjoint boxes that make up the points outside an ideal, which must be finitely many.

    A box is given by its low corner, and by the corner just beyond its high one.

    A sweep along the last axis keeps the corners of the cross-section. Each corner knows the generator that
    blocks it in each direction, and those bound its box from below (Lacour, Klamroth and Fonseca, 2017).
    Coordinates are replaced by their ranks, which breaks ties and lets one subtraction compare two points.
    Each generator costs one pass over a cross-section.
    """
    ordered = sorted(generators, key=lambda point: point[::-1])
    count, axes = len(ordered), range(len(ordered[0]) - 1)
    by_rank = [sorted(range(count), key=[point[axis] for point in ordered].__getitem__) for axis in axes]
    levels = [[0, *(ordered[i][axis] for i in by_rank[axis]), 0] for axis in axes]
    ranks = [[0] * len(axes) for _ in ordered]
    for axis in axes:
        for rank, index in enumerate(by_rank[axis], 1):
            ranks[index][axis] = rank
    width = (count + 1).bit_length() + 1
    guards = sum(1 << width * axis + width - 1 for axis in axes)

    def packed(entries: Sequence[int]) -> int:
        return sum(rank << width * axis for axis, rank in enumerate(entries))

    walls = tuple([(count + 1) * (axis == other) for other in axes] for axis in axes)
    corners = {guards + packed([count + 1] * len(axes)): (walls, 0)}
    for point, new in zip(ordered, ranks, strict=True):
        key = packed(new)
        covered = [corner for corner in corners if corner - key & guards == guards]
        work.spend(len(corners) // 20 + len(covered) * (2 * len(axes) + 2))
        for corner in covered:
            blockers, since = corners.pop(corner)
            low, high = [], []
            for axis, column in enumerate(zip(*blockers, strict=True)):
                before = max(column[:axis], default=0)
                low.append(levels[axis][before])
                high.append(levels[axis][column[axis]])
                if point[axis] and new[axis] > max((before, *column[axis + 1 :])):
                    lowered = corner - (column[axis] - new[axis] << width * axis)
                    corners[lowered] = (*blockers[:axis], new, *blockers[axis + 1 :]), point[-1]
            if since < point[-1] and all(map(int.__lt__, low, high)):
                yield (*low, since), (*high, point[-1])
