"""Monomial ideals: a point of `N^d` is in one if it is at or above a generator in every coordinate."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from ...base.work import Work
from ..lattices.bases import Vector


def indices(mask: int) -> Iterator[int]:
    while mask:
        index = mask.bit_length() - 1
        yield index
        mask ^= 1 << index


def oldest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def _middle(mask: int) -> int:
    half = (oldest(mask) + mask.bit_length()) // 2
    return half + oldest(mask >> half)


class Ideal:
    """The generators, indexed so that a search takes one bisection for each coordinate.

    A set of generators is a mask, with bit `i` for the one that was added as number `i`.
    """

    def __init__(self, dimension: int) -> None:
        self.generators: list[Vector] = []
        self.minimal = 0
        # For each coordinate: its positive values in order, and who has the k-th of those or a later one.
        self._axes: list[tuple[list[int], list[int]]] = [([], [0]) for _ in range(dimension)]

    def add(self, point: Vector) -> None:
        """The point is not yet in the ideal."""
        bit = 1 << len(self.generators)
        self.minimal = self.minimal & ~self.multiples(point) | bit
        self.generators.append(point)
        for (levels, masks), x in zip(self._axes, point, strict=True):
            if x:
                place = bisect_left(levels, x)
                levels.insert(place, x)
                masks[:place] = [mask | bit for mask in masks[: place + 1]]

    def divisors(self, point: Sequence[int]) -> int:
        """The minimal generators at or below a point."""
        above = 0
        for (levels, masks), x in zip(self._axes, point, strict=True):
            above |= masks[bisect_right(levels, x)]
        return self.minimal & ~above

    def multiples(self, point: Vector) -> int:
        """The minimal generators at or above a point."""
        return self._reaching(point, [0] * len(point))

    def _reaching(self, point: Vector, floor: Sequence[int]) -> int:
        """The generators that are at or above a point wherever that is above the floor."""
        found = self.minimal
        for (levels, masks), x, least in zip(self._axes, point, floor, strict=True):
            if x > least:
                found &= masks[bisect_left(levels, x)]
        return found

    def neighbours(self, point: Vector, work: Work) -> Iterator[int]:
        """One generator for each of the minimal common multiples of a generator and the point."""
        left, smaller = self.minimal, 0
        while left:
            work.spend(len(point) + 2 + len(self.generators) // 512)
            index = _middle(smaller) if smaller else oldest(left)
            other = self.generators[index]
            left &= ~self._reaching(other, point)
            if not (smaller := self.divisors(list(map(max, other, point))) & left):
                yield index


def boxes(generators: Sequence[Vector], work: Work) -> Iterator[tuple[Vector, Vector]]:
    """Cut the finitely many points outside an ideal into boxes, each from a low corner to below a high one.

    A sweep along the last axis keeps the corners of the cross-section, each with the generator that blocks
    it in each direction; those bound its box from below (Lacour, Klamroth and Fonseca, 2017). Coordinates
    are replaced by ranks, which breaks ties and lets one subtraction compare two points. Each generator
    costs a pass over one cross-section.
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
