"""The least member of a combination of congruences.

Two searches take turns. A sieve goes up from 0, and soon ends if the set is dense. The solver lists the
solutions in cubes, and soon ends if they are few. Between the two lies what cannot be proved least in time.
"""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from math import inf

from ...automata.unary.congruences import Combination
from ...base.errors import Fault, TooLarge
from ...base.methods import credit
from ...base.work import Work
from . import budget
from .budget import Attempt
from .circuits import Problem, circuit
from .cubes import candidates, some_member
from .residues import Congruence, Cube, cubes_of
from .solving import solutions


class Search:
    """One search for members. `best` is the least found so far, and `offer` hears of the first."""

    def __init__(
        self, combination: Combination, attempt: Attempt, offer: Callable[[int], None] = lambda _: None
    ) -> None:
        self.best: int | None = None
        self._density = 1.0  # guessed at the first model
        self._combination = combination
        self._cuts = combination.cuts()
        self._low = 0  # no member is less
        self._attempt = attempt
        self._deadline = inf
        self._offer = offer

    @property
    def defers(self) -> bool:
        """Whether it leaves a long search to another engine."""
        return self._density > self._attempt.scannable

    @cached_property
    def _classes(self) -> dict[Congruence, Cube]:
        classes = {
            (step, start % step) for leaf in self._combination.leaves for start, step in leaf.pairs if step
        }
        return cubes_of(classes, Work(self._attempt.steps, "the set has too many moduli; try fewer"))

    def far_member(self) -> int | None:
        """Return any member past the last cut, or None. There is one exactly if the set is infinite."""
        cube = next(solutions(self._problem(self._cuts[-1], None), self._seconds_left), None)
        return None if cube is None else self._checked(some_member(cube, self._cuts[-1]))

    def least(self) -> int | None:
        """Return the least member, or None if there is none. It raises `TooLarge` if its time runs out.

        Three searches take turns: the sieve, and the solver on either side of the last cut. The answer is
        known when the sieve has ended, or both of the others have.
        """
        sieve, last = self._sieve(), self._cuts[-1]
        spent = {sieve: -budget.HEAD_START, self._solve(last, None): 0.0, self._solve(0, last): 0.0}
        while (began := time.monotonic()) <= self._deadline:
            turn = min(spent, key=spent.__getitem__)
            if next(turn, False):
                hopeless = turn is sieve and self._density < budget.SIEVABLE
                spent[turn] += (time.monotonic() - began) * (budget.SIEVE_HANDICAP if hopeless else 1)
            elif turn is sieve or len(spent) == 2:
                credit("sieve of congruences" if turn is sieve else "SAT solving over residues")
                return self.best
            else:
                del spent[turn]
        raise TooLarge(
            "the congruences have too many solutions to find the least; "
            "try a claim such as `empty E`, which any member refutes"
        )

    def _sieve(self) -> Iterator[bool]:
        """Read windows upwards until one has a member, with a pause after each."""
        size = budget.FIRST_WINDOW
        while not (bits := self._combination.window(self._low, size)):
            self._low += size
            size = min(2 * size, budget.LAST_WINDOW)
            yield True
        self.best = self._low + (bits & -bits).bit_length() - 1

    def _solve(self, low: int, high: int | None) -> Iterator[bool]:
        """Lower `best` to the least member from `low` to before `high`, with pauses.

        A range with cuts in it gets a circuit that allows all members and some other numbers. Only if a
        solution is one of those is the range split, at its middle cut.
        """
        ranges = [(low, high)]
        while ranges:
            low, high = ranges.pop()
            low = max(low, self._low)
            if not self._matters(low, high):
                continue
            cuts = self._cuts[
                bisect_right(self._cuts, low) : None if high is None else bisect_left(self._cuts, high)
            ]
            for number in self._minima(low, high):
                if number is not None and cuts and not self._combination.window(number, 1):
                    ranges += [(cuts[len(cuts) // 2], high), (low, cuts[len(cuts) // 2])]
                    break
                if number is not None:
                    self._improve(number)
                yield True
            yield True

    def _minima(self, low: int, high: int | None) -> Iterator[int | None]:
        """Yield solutions in a range that are less than `best`, the least among them. None is a pause."""
        problem = self._problem(low, high)
        for cube in solutions(problem, self._seconds_left):
            if self._deadline == inf:
                self._density = problem.density()
                seconds = budget.DEFERRING_SECONDS if self.defers else self._attempt.seconds
                self._deadline = time.monotonic() + seconds
            if self.best is None and self._matters(number := some_member(cube, low), high):
                yield number
            for tried, (number, inside) in enumerate(candidates(cube, low)):
                if not self._matters(number, high):
                    break
                if inside or not tried % budget.CANDIDATES_PER_TURN:
                    yield number if inside else None
            if not self._matters(low, high):
                return
            yield None

    def _problem(self, low: int, high: int | None) -> Problem:
        return Problem(circuit(self._combination, self._classes, low, high))

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def _matters(self, number: int, high: int | None) -> bool:
        """Return whether a number is below both the end of its range and the best so far."""
        return all(bound is None or number < bound for bound in (high, self.best))

    def _improve(self, number: int) -> None:
        first, self.best = self.best is None, self._checked(number)
        if first and not self.defers:
            self._offer(number)

    def _checked(self, number: int) -> int:
        if not self._combination.window(number, 1):
            raise Fault("a solution of the SAT problem does not satisfy the congruences")
        return number
