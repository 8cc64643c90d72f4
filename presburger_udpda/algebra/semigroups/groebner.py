"""The Gröbner basis of a lattice ideal, by Buchberger's algorithm on vectors (Thomas, 1995).

The least generator of the semigroup is the modulus, and the others are called *coins*. A *factorisation* is
here one start and a number of each coin. The basis rewrites a factorisation to the cheapest one whose value
is congruent, and that value is in the Apéry set. With several starts it is the basis of a module.

Its size grows about threefold with each coin. For most coins it does not depend on their digits.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from operator import neg, sub
from typing import NamedTuple, TypeAlias

from ...base.work import Work
from ..lattices.bases import ResidueLattice, Vector, dot
from .ideals import Ideal, indices, oldest

Factorisation: TypeAlias = tuple[int, Vector]
"""The index of a start, and how many of each coin."""


class Move(NamedTuple):
    """A rewriting that subtracts a vector, and exchanges the start `source` for `target`.

    It *fits* a point if the result has no negative entry. A *loop* keeps the start.
    """

    source: int
    target: int
    vector: Vector

    def reversed(self) -> "Move":
        return Move(self.target, self.source, tuple(map(neg, self.vector)))


def _positive_part(vector: Vector) -> Vector:
    return tuple([x if x > 0 else 0 for x in vector])


def _minus(point: Vector, times: int, vector: Vector) -> Vector:
    return tuple([x - times * v for x, v in zip(point, vector, strict=True)])


def _repeated(point: Vector, vector: Vector) -> tuple[Vector, int]:
    """Return the point less a vector as often as that fits, and how often. Some entry must be positive."""
    times = min([x // v for x, v in zip(point, vector, strict=True) if v > 0])
    return _minus(point, times, vector), times


class _Moves:
    """The moves from one start, and the monomial ideal of the points that some move fits."""

    def __init__(self, dimension: int) -> None:
        self.all: list[Move] = []
        self.ideal = Ideal(dimension)

    def add(self, move: Move, work: Work) -> None:
        work.spend(len(move.vector) * (1 + len(self.all) * (1 + len(self.all) // 2048) // 64))
        self.all.append(move)
        self.ideal.add(_positive_part(move.vector))

    def reduce(self, point: Vector, work: Work) -> Vector:
        """Return the point after applying loops until none fits.

        Two short loops could alternate for as many steps as the point is large. So loops that fit at least
        `2^scale` times go first, and the whole way from an earlier point, the landmark, is repeated as one
        move.
        """
        scale, steps, landmark = 0, 0, point
        while fitting := self.ideal.divisors(point):
            if scale:
                fitting = self.ideal.divisors([x >> scale for x in point])
            work.spend(len(point) + 2)
            if fitting:
                point, times = _repeated(point, self.all[oldest(fitting)].vector)
                if (steps := steps + 1).bit_count() == 1:
                    landmark = point
                else:
                    point, repeats = _repeated(point, tuple(map(sub, landmark, point)))
                    times = max(times, repeats)
                scale = times.bit_length()
            scale -= 1
        return point


class GroebnerBasis:
    """The moves that take every factorisation to the cheapest one with a congruent value.

    Factorisations are ordered by value, then by start, then by a falling sum of squares, then
    lexicographically. The squares favour the two ends of a cluster of close coins. Without them, the cheapest
    factorisations can be bounded by a slope, which takes a move for each of its steps. Certificates rely on
    this order.
    """

    def __init__(
        self, lattice: ResidueLattice, starts: Sequence[int], coins: Sequence[int], work: Work
    ) -> None:
        self.starts = starts
        self.coins = coins
        self._squares = [-coin * coin for coin in coins]
        self._lattice = lattice
        self._pending: list[tuple[int, Move]] = []
        self._seen: set[Move] = set()
        self._origins = {start % lattice.step: index for index, start in reversed(list(enumerate(starts)))}

        self._loops = _Moves(len(coins))
        self._from = [self._loops]
        # With a positive vector among them, the moves of a basis connect all congruent factorisations.
        for vector in (*lattice.basis, lattice.point(0)):
            self._offer(Move(0, 0, vector))
        self._complete(work)
        if len(starts) > 1:
            self._link_starts(work)

    def _link_starts(self, work: Work) -> None:
        """Give each start the finished loops, and complete the moves between different starts."""
        loops = [self._loops.all[index].vector for index in indices(self._loops.ideal.minimal)]
        self._from = [_Moves(len(self.coins)) for _ in self.starts]
        for index, start in enumerate(self.starts):
            for vector in loops:
                self._from[index].add(Move(index, index, vector), work)
            origin, point = self.congruent(start)
            if origin != index:
                self._offer(Move(origin, index, point))
        self._complete(work)

    def leading_points(self, start: int) -> list[Vector]:
        """Return the minimal points at which a factorisation from this start is not the cheapest."""
        ideal = self._from[start].ideal
        return [ideal.generators[index] for index in indices(ideal.minimal)]

    def value(self, factorisation: Factorisation) -> int:
        return self.starts[factorisation[0]] + dot(factorisation[1], self.coins)

    def congruent(self, number: int) -> Factorisation:
        """Return some factorisation whose value is congruent to a number. There must be one."""
        origin = self._origins[number % self._lattice.step]
        return origin, self._lattice.point(number - self.starts[origin])

    def cheapest(self, factorisation: Factorisation, work: Work) -> Factorisation:
        """Return the normal form of a factorisation.

        For each start, only one congruent point fits no loop. So no start is visited twice, and this ends.
        """
        start, point = factorisation
        while True:
            point, moves = self._loops.reduce(point, work), self._from[start]
            if moves is self._loops or not (fitting := moves.ideal.divisors(point)):
                return start, point
            _, start, vector = moves.all[oldest(fitting)]
            point = tuple(map(sub, point, vector))

    def _gain(self, move: Move) -> int:
        """Return the amount by which a move lowers the value."""
        return self.starts[move.source] - self.starts[move.target] + dot(move.vector, self.coins)

    def _downhill(self, move: Move) -> Move:
        """Return the move or its reverse, whichever goes down in the order."""
        source, target, vector = move
        sign = (
            self._gain(move) or source - target or dot(vector, self._squares) or next(filter(None, vector), 0)
        )
        return move if sign > 0 else move.reversed()

    def _offer(self, move: Move) -> None:
        """Queue a move for `_complete`, unless it has been queued before."""
        if move not in self._seen:
            self._seen.update((move, move.reversed()))
            move = self._downhill(move)
            heappush(self._pending, (self.value((move.source, _positive_part(move.vector))), move))

    def _complete(self, work: Work) -> None:
        """Add moves until all critical pairs resolve, taking the cheapest pair first.

        Only the pairs whose common multiple is minimal need to be considered.
        """
        while self._pending:
            work.spend(3 * len(self.coins))
            source, target, vector = heappop(self._pending)[1]
            lead = _positive_part(vector)
            source, left = self.cheapest((source, lead), work)
            target, right = self.cheapest((target, tuple(map(sub, lead, vector))), work)
            if (source, left) == (target, right):
                continue
            new = self._downhill(Move(source, target, tuple(map(sub, left, right))))
            lead, moves = _positive_part(new.vector), self._from[new.source]
            for index in moves.ideal.neighbours(lead, work):
                old = moves.all[index]
                if new.source not in (old.target, new.target) or any(
                    map(min, lead, moves.ideal.generators[index])
                ):
                    self._offer(Move(new.target, old.target, tuple(map(sub, old.vector, new.vector))))
            for index in indices(moves.ideal.multiples(lead)):
                self._extrapolate(moves.all[index], new)
            moves.add(new, work)

    def _extrapolate(self, old: Move, new: Move) -> None:
        """Queue the move that lies furthest along the line from `old` through `new`, before a sign changes.

        `new` has just made `old` redundant. Where the coins are nearly an arithmetic sequence, the critical
        pairs would go that way in single steps.
        """
        if old.target == new.target:
            step = tuple(map(sub, old.vector, new.vector))
            changes = zip((self._gain(new), *new.vector), (dot(step, self.coins), *step), strict=True)
            times = min((x // change for x, change in changes if x * change > 0), default=0)
            if times > 1:
                self._offer(new._replace(vector=_minus(new.vector, times, step)))
