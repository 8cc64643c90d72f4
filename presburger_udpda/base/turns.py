"""Lets several methods share the time, when none can tell beforehand whether it will be quick.

Long computations call `checkpoint` between their steps. There a deadline can end them, and there a rival
method gets its turns, so the main method is paused and never restarted. Time only decides which exact method
answers.

A checkpoint may raise, and may run other code of the engine. So call it only where every shared or cached
value is in order.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf
from time import monotonic
from typing import Generic, TypeVar

from . import budget
from .errors import TooLarge, Undecided
from .methods import credit_all, withholding

T = TypeVar("T")

_watchers: list[Callable[[float], None]] = []  # the outermost first
_deadlines: list[float] = []  # of the open `at_most` blocks


class _Stop(Exception):
    """Unwinds to the block that raised it, past all handlers of `Undecided`."""


class Unfinished(Exception):
    """Raised by a rival that has run out of time within its turn, and wants a longer one."""


def checkpoint(seconds: float = 0.0) -> None:
    """Give deadlines and rivals their chance, before a step that will take about so many seconds."""
    for watcher in tuple(_watchers):
        watcher(seconds)


@contextmanager
def _watching(should_stop: Callable[[float], bool]) -> Iterator[None]:
    """Leave the block at the first checkpoint at which `should_stop` returns true.

    While that function runs, this watcher and those inside it are suspended. Only outer ones can interrupt
    it.
    """
    depth, stop = len(_watchers), _Stop()

    def watcher(seconds: float) -> None:
        inner = _watchers[depth:]
        del _watchers[depth:]
        try:
            if should_stop(seconds):
                raise stop
        finally:
            _watchers[depth:] = inner

    _watchers.append(watcher)
    try:
        yield
    except _Stop as raised:
        if raised is not stop:
            raise
    finally:
        del _watchers[depth:]


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """Abandon the block before a step that would end later than this."""
    deadline = monotonic() + seconds
    _deadlines.append(deadline)
    try:
        with _watching(lambda step: monotonic() + step > deadline):
            yield
    finally:
        _deadlines.pop()


def time_left() -> float:
    """Return the seconds until the earliest deadline of the open `at_most` blocks, or infinity.

    A library that calls no checkpoints can be given this as its own limit. It is never negative.
    """
    return max(0.0, min(_deadlines, default=inf) - monotonic())


class Rival(Generic[T]):
    """A method that is called again and again, each time with twice as many seconds.

    It should keep what it has found from one turn to the next. It gives up by raising `Undecided`.
    """

    def __init__(self, method: Callable[[], T], lead: float = 1.0) -> None:
        self.method = method
        self.allowance = budget.FIRST_TURN
        self.lead = lead  # in a race, the main method gets so many times its time
        self.spent = 0.0
        self.answers: list[T] = []
        self.given_up = False
        self._credited: dict[str, None] = {}  # in all its turns, and passed on only if it answers
        self.refusal: Undecided = TooLarge("the question is too large for every method; try smaller numbers")

    def owed_after(self) -> float:
        """Return the seconds that the main method must have had before this rival's next turn."""
        if self.given_up or self.allowance > budget.LAST_TURN:
            return inf
        led = self.lead * (self.spent + self.allowance)
        return min(led, budget.PATIENCE + led / 4)

    def turn(self) -> bool:
        """Take one more turn, and return whether there is an answer."""
        began = monotonic()
        try:
            with withholding(self._credited), at_most(self.allowance), suppress(Unfinished):
                self.answers.append(self.method())
        except (Undecided, MemoryError):
            self.given_up = True
        self.spent += monotonic() - began
        self.allowance *= 2
        return bool(self.answers)

    def answer(self, allowance: float | None = None) -> T:
        """Return the answer, after turns of up to `allowance` seconds each. Raise `refusal` if none comes."""
        allowance = budget.LAST_TURN if allowance is None else allowance
        while not self.given_up and not self.answers and self.allowance <= allowance:
            self.turn()
        if self.answers:
            credit_all(self._credited)
            return self.answers[0]
        raise self.refusal


def race(main: Callable[[], T], *rivals: Rival[T]) -> T:
    """Return the answer of the first method to finish. Only what that method has credited is recorded.

    If `main` declines, the race ends with that refusal. The rivals keep it as their own reason, and can be
    continued with `Rival.answer`.
    """
    began = monotonic() - sum(rival.spent for rival in rivals)
    due = 0.0  # no turn is owed before this

    def overtaken(step: float) -> bool:
        nonlocal due
        while monotonic() + step >= due:
            rival = min(rivals, key=Rival.owed_after)
            due = began + sum(other.spent for other in rivals) + rival.owed_after()
            if monotonic() + step >= due and rival.turn():
                return True
        return False

    credited: dict[str, None] = {}
    with _watching(overtaken):
        try:
            with withholding(credited):
                answer = main()
            credit_all(credited)
            return answer
        except Undecided as refusal:
            for rival in rivals:
                rival.refusal = refusal
            raise
    return next(rival.answer() for rival in rivals if rival.answers)
