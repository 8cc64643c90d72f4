"""The least member of a combination of congruences.

Two searches take turns. A sieve goes up from 0, and soon ends if the set is dense. The solver lists the
solutions in boxes, and soon ends if they are few. Between the two lies what cannot be proved least in time.
"""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from math import inf

from ...automata.unary.congruences import Combination
from ...base.errors import Fault, TooLarge
from ...base.work import Work
from . import budget
from .boxes import candidates, some_member
from .budget import Effort
from .circuits import Problem, circuit
from .residues import Box, Class, boxes_of
from .solving import solutions

_CANDIDATES_PER_TURN = 1000


class Search:
    def __init__(
        self, combination: Combination, effort: Effort, offer: Callable[[int], None] = lambda _: None
    ) -> None:
        self.best: int | None = None
        self._density = 1.0  # guessed at the first model
        self._combination = combination
        self._cuts = combination.cuts()
        self._low = 0  # no member is less
        self._effort = effort
        self._deadline = inf
        self._offer = offer

    @property
    def defers(self) -> bool:
        """Whether it leaves a long search to another engine."""
        return self._density > self._effort.scannable

    @cached_property
    def _classes(self) -> dict[Class, Box]:
        classes = {
            (step, start % step) for leaf in self._combination.leaves for start, step in leaf.pairs if step
        }
        return boxes_of(classes, Work(self._effort.steps, "there are too many congruences"))

    def far_member(self) -> int | None:
        """Any one past the last cut. There is one exactly if the set is infinite."""
        box = next(solutions(self._problem(self._cuts[-1], None), self._seconds_left), None)
        return None if box is None else self._confirmed(some_member(box, self._cuts[-1]))

    def least(self) -> int | None:
        """If the patience ends first, this raises `TooLarge`, and `best` is the least that was found."""
        sieve, last = self._sieve(), self._cuts[-1]
        spent = {sieve: -budget.HEAD_START, self._solve(last, None): 0.0, self._solve(0, last): 0.0}
        while (began := time.monotonic()) <= self._deadline:
            turn = min(spent, key=spent.__getitem__)
            if next(turn, False):
                hopeless = turn is sieve and self._density < budget.SIEVABLE
                spent[turn] += (time.monotonic() - began) * (budget.SIEVE_HANDICAP if hopeless else 1)
            elif turn is sieve or len(spent) == 2:
                return self.best
            else:
                del spent[turn]
        raise TooLarge("the congruences have too many solutions to find the least")

    def _sieve(self) -> Iterator[bool]:
        size = budget.FIRST_WINDOW
        while not (bits := self._combination.window(self._low, size)):
            self._low += size
            size = min(2 * size, budget.MAX_WINDOW)
            yield True
        self.best = self._low + (bits & -bits).bit_length() - 1

    def _solve(self, low: int, high: int | None) -> Iterator[bool]:
        """Many cuts are first passed at once, by a circuit that errs towards membership."""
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
        """Solutions in a range that are better than the best, down to the least. None is a pause."""
        problem = self._problem(low, high)
        for box in solutions(problem, self._seconds_left):
            if self._deadline == inf:
                self._density = problem.density()
                patience = budget.BRIEF_PATIENCE if self.defers else self._effort.patience
                self._deadline = time.monotonic() + patience
            if self.best is None and self._matters(number := some_member(box, low), high):
                yield number
            for tried, (number, inside) in enumerate(candidates(box, low)):
                if not self._matters(number, high):
                    break
                if inside or not tried % _CANDIDATES_PER_TURN:
                    yield number if inside else None
            if not self._matters(low, high):
                return
            yield None

    def _problem(self, low: int, high: int | None) -> Problem:
        return Problem(circuit(self._combination, self._classes, low, high))

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def _matters(self, number: int, high: int | None) -> bool:
        return all(bound is None or number < bound for bound in (high, self.best))

    def _improve(self, number: int) -> None:
        first, self.best = self.best is None, self._confirmed(number)
        if first and not self.defers:
            self._offer(number)

    def _confirmed(self, number: int) -> int:
        if not self._combination.window(number, 1):
            raise Fault("a solution of the SAT problem does not satisfy the congruences")
        return number
