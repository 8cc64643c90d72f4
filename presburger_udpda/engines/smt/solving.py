"""The few ways in which the engine talks to Z3."""

import time
from collections.abc import Iterable
from math import inf
from typing import Any, TypeAlias

import z3

from ...base import turns
from ...base.bisection import least
from ...base.errors import Cause, Undecided
from ...base.numbers import decimal, from_digits
from . import budget

Term: TypeAlias = Any  # Z3 ships no types
Model: TypeAlias = Any

_LATE = "Z3 ran out of time; try a longer --timeout"


def number(value: int) -> Term:
    """Return a numeral of any size. Z3's own coercion goes through `str`, which refuses long numbers."""
    return z3.IntVal(decimal(value))


def value_of(model: Model, term: Term) -> int:
    """Return the value of a term. Model completion covers the variables that Z3 had no need to fix."""
    return from_digits(model.eval(term, model_completion=True).as_string())


def holds_in(model: Model, formula: Term) -> bool:
    return bool(z3.is_true(model.eval(formula, model_completion=True)))


class OutOfTime(Undecided):
    """A call has used up the time that it was given."""

    cause: Cause = "time"


class Solver:
    """An incremental solver for which `unknown` is never mistaken for `unsat`."""

    def __init__(self, *constraints: Term) -> None:
        self._solver = z3.SimpleSolver()
        self._milliseconds = budget.FIRST_CALL
        self.add(*constraints)

    def add(self, *constraints: Term) -> None:
        self._solver.add(*constraints)

    def model(self, extra: Iterable[Term] = (), deadline: float = inf) -> Model | None:
        """Return a model in which some further constraints hold, or None. Those are then forgotten.

        Raise `OutOfTime` rather than start a call after the `deadline`, which is on the monotonic clock.
        """
        self._solver.push()
        try:
            self._solver.add(*extra)
            return self._persist(deadline)
        finally:
            self._solver.pop()

    def _persist(self, deadline: float) -> Model | None:
        """Return a model or None, repeating a call that stalls.

        Branch and bound can wander off on a problem that another start settles at once. So each repetition
        has a new seed, more time, and the other of Z3's two arithmetic solvers.
        """
        solver, attempt = self._solver, 0
        while time.monotonic() < deadline:
            attempt += 1
            try:
                return model_of(solver, self._milliseconds / 1000)
            except OutOfTime:
                self._milliseconds += self._milliseconds // 3
            solver = z3.SimpleSolver()
            solver.set("arith.solver", 2 if attempt % 2 else 6)
            solver.set("random_seed", attempt)
            solver.add(self._solver.assertions())
        raise OutOfTime(_LATE)


def model_of(solver: Any, seconds: float) -> Model | None:
    """Return a model of one of Z3's solvers, or None for `unsat`. Raise `Undecided` for `unknown`.

    Z3 has no checkpoints, so a deadline from `turns.at_most` shortens its timeout.
    """
    turns.checkpoint()
    solver.set(timeout=int(1000 * min(seconds, turns.time_left())) + 1)
    answer = solver.check()
    if answer == z3.unknown:
        reason = solver.reason_unknown()
        if "timeout" in reason or "cancel" in reason:
            raise OutOfTime(_LATE)
        raise Undecided(f"Z3 gave up ({reason}); try bounding the variables, or fewer nested quantifiers")
    return solver.model() if answer == z3.sat else None


def minimum(solver: Solver, term: Term, lo: int, extra: Iterable[Term] = ()) -> int | None:
    """Return the least value from `lo` on that a term takes in any model, or None if it takes none."""
    given = list(extra)

    def find(low: int, high: int | None) -> int | None:
        upper = [] if high is None else [term <= number(high)]
        model = solver.model([*given, term >= number(low), *upper])
        return None if model is None else value_of(model, term)

    known = find(lo, None)
    return None if known is None else least(find, lo, known)
