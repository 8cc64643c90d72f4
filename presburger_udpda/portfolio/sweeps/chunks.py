"""Runs one chunk of cases to its end, on the workers of one supervisor."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from ...solve.answers import plain_answer
from ...solve.parameters import budget as job_budget
from ...solve.parameters.jobs import Progress, try_cases
from ...solve.parameters.points import Point, Stretch, split
from ...solve.parameters.sweeps import Swept, restricted
from ...solve.routes import DIRECT, ENGINES, EVERY, Route, alone, members
from ...terms.parametric.ranging import Table
from ...terms.results import Outcome, Row
from ..races import decide
from ..workers.supervisor import Limits, Supervisor
from ..workers.worker import Job, Stopped, report
from . import budget


class Tactic(NamedTuple):
    """How cases are tried first. It is learnt from the races on those that got stuck."""

    route: Route
    patience: float  # seconds for one case
    explores: bool = True  # until a worker has got stuck


class Chunk(NamedTuple):
    question: Swept
    cases: Sequence[Stretch]
    engine: str  # as the user chose it
    tactic: Tactic
    limits: Limits

    @property
    def size(self) -> int:
        return sum(stretch.size for stretch in self.cases)


class Finished(NamedTuple):
    """`progress` covers the whole chunk, unless it has an outcome or the time is up."""

    progress: Progress
    tactic: Tactic
    seconds: float
    undecided: tuple[Point, Outcome] | None  # the first case that no engine could answer


def first_tactic(engine: str) -> Tactic:
    return Tactic(EVERY if engine == "auto" else alone(engine), budget.PATIENCE)


def run_chunk(supervisor: Supervisor, chunk: Chunk) -> Finished:
    """Return what has come of a chunk's cases. One worker tries them in turn.

    If it gets stuck on one, all engines race on that, as on any question.

    The winner of the race is then trusted with the cases that follow.
    """
    question, cases, engine, (route, patience, explores), limits = chunk
    began, whole, undecided = time.monotonic(), Progress(), None
    pace = budget.REPORT_SECONDS if chunk.size > budget.FIRST_CHUNK else 0.0

    def left() -> Limits:
        return limits._replace(seconds=began + limits.seconds - time.monotonic())

    while cases and not whole.outcome and left().seconds > 0:
        supervisor.retire_old_workers(limits)
        seconds = min(left().seconds, job_budget.JOB_SECONDS + patience)
        job = Job(try_cases, (question, route, plain_answer, cases, report, pace, explores))
        step = supervisor.run(job, limits._replace(seconds=seconds))
        if isinstance(step, Stopped):
            fault = Outcome("unknown", route.engines[-1], reason=step.reason, fault=True)
            step = Progress(outcome=fault if step.fault else None, stuck=not step.fault)
        whole, cases = whole.then(step), split(cases, step.done)[1]
        if step.stuck and left().seconds > 0:
            point, pace = cases[0].point(0), 0.0  # from now on the worker says which case it is on
            explores = False
            outcome = decide(supervisor, restricted(question, point), left(), engine)
            if outcome.cause == "time":
                break
            if outcome.verdict == "unknown" and not outcome.fault:
                undecided = undecided or (point, outcome)
            elif engine == "auto":
                route = _route_of(outcome.engine)
            patience = max(patience, 2 * outcome.seconds)
            whole, cases = whole.then(_progress_from(question, point, outcome)), split(cases, 1)[1]
    return Finished(whole, Tactic(route, patience, explores), time.monotonic() - began, undecided)


def _route_of(engine: str) -> Route:
    (team,) = (row.team for row in ENGINES if row.name == engine)
    return EVERY if engine in DIRECT.engines else Route(members(team), DIRECT.engines)


def _progress_from(question: Swept, point: Point, outcome: Outcome) -> Progress:
    """Return the progress that the outcome of a single case makes."""
    engines = frozenset([outcome.engine] if outcome.verdict != "unknown" else [])
    if outcome.fault or outcome.verdict == "invalid":
        return Progress(outcome=outcome)
    if isinstance(question, Table):
        return Progress(1, (Row(point, "unknown"),) if outcome.rows is None else outcome.rows, engines)
    if outcome.verdict == ("fails" if question.negated else "holds"):
        return Progress(0, (), engines, outcome.methods, outcome)
    return Progress(1, (), engines, outcome.methods)
