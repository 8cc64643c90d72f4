"""The jobs into which `portfolio/sweeps/` cuts a sweep. Each returns soon, with as much as it got done."""

import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...base.errors import PlacedError, Undecided
from ...base.methods import recording
from ...terms.results import Outcome, Row
from ..router import Router
from ..routes import Route
from . import budget
from .answers import invalid
from .evaluation import Solver
from .points import Point, Stretch, batches
from .sweeps import Sweep, Swept


class Progress(NamedTuple):
    """What has come of the first `done` cases."""

    done: int = 0
    rows: tuple[Row, ...] = ()
    engines: frozenset[str] = frozenset()
    methods: tuple[str, ...] = ()
    outcome: Outcome | None = None  # of the next case, if that ends the sweep
    stuck: bool = False  # it was declined or stopped, on the next case or soon after

    def then(self, later: "Progress") -> "Progress":
        methods = tuple(dict.fromkeys(self.methods + later.methods))
        return later._replace(
            done=self.done + later.done,
            rows=self.rows + later.rows,
            engines=self.engines | later.engines,
            methods=methods,
        )


@lru_cache(maxsize=2)
def _sweep(question: Swept, route: Route, solve: Solver, explores: bool) -> Sweep:
    """Return the sweep of a question.

    It is kept between jobs, with the values of all that depends on no parameter.
    """
    return Sweep(question, Router(route), solve, is_watched=explores)


def next_boxes(
    question: Swept, route: Route, solve: Solver, after: Point
) -> tuple[list[Stretch], Outcome | None, bool]:
    """Return some boxes of cases after a point, any error that follows them, and whether that is all."""
    evaluation, found = _sweep(question, route, solve, False).evaluation, []
    evaluation.guards.clear()
    deadline = time.monotonic() + budget.JOB_SECONDS
    try:
        for stretch in evaluation.stretches(question, evaluation.top, after):
            found.append(stretch)
            if time.monotonic() > deadline:
                return found, None, False
    except PlacedError as error:
        return found, invalid(error, evaluation.router), True
    return found, None, True


def try_cases(
    question: Swept,
    route: Route,
    solve: Solver,
    cases: Sequence[Stretch],
    report: Callable[[Progress], None],
    report_seconds: float,
    explores: bool,
) -> Progress:
    """Return the progress of a short while. `report` hears of it too, in case this never returns.

    It `explores` unless an earlier job got stuck, which may have been its exploring.
    """
    sweep, rows, before = _sweep(question, route, solve, explores), list[Row](), 0
    router = sweep.evaluation.router
    sweep.evaluation.guards.clear()
    began = reported = time.monotonic()

    def progress(done: int, outcome: Outcome | None = None, *, stuck: bool = False) -> Progress:
        return Progress(done, tuple(rows), frozenset(router.answered), tuple(methods), outcome, stuck)

    with recording() as methods:
        for batch in batches(cases, budget.BATCH):
            done = before
            try:
                for offset, point in sweep.candidates(batch):
                    done, now = before + offset, time.monotonic()
                    if done and now > began + budget.JOB_SECONDS:
                        return progress(done)
                    if now >= reported + report_seconds:
                        report(progress(done, stuck=True))
                        reported = now
                    if isinstance(found := sweep.case(point), Outcome):
                        return progress(done, found)
                    rows += [found] if found else []
            except PlacedError as error:
                return progress(done, invalid(error, router))
            except Undecided:
                return progress(done, stuck=True)
            before += sum(stretch.size for stretch in batch)
            if time.monotonic() > began + budget.JOB_SECONDS:
                break
        return progress(before)


def improve(question: Swept, route: Route, solve: Solver, outcome: Outcome) -> Outcome:
    return Sweep(question, Router(route), solve).improved(outcome)
