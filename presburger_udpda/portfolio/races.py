"""Answers a question by running engines in workers: in a race, one alone, or all for a cross-check."""

import re
import time
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..base.errors import Cause, weightiest
from ..solve.routes import DIRECT, NAMES, Route, alone
from ..terms.questions import Question
from ..terms.results import Outcome
from .lanes import run, run_and_share_simplification, run_with_simplification
from .schedule import is_plain_arithmetic, routes
from .workers.supervisor import Lane, Limits, Supervisor
from .workers.worker import Job, Stopped

_ALWAYS_LISTED = ("periodic", "smt", "slp")  # in a cross-check; the others only if it is their kind
_FOR_ONE_ENGINE = r"the \w+ engine takes |try --engine auto$"  # such clauses make no sense after a race
_ADVICE: dict[Cause | None, str] = {
    "time": "try a longer timeout",
    "memory": "try a higher memory limit",
    "size": "try smaller numbers, or tighter bounds",
}


def decide(
    supervisor: Supervisor,
    question: Question,
    limits: Limits,
    engine: str = "auto",
    cross_check: bool = False,
) -> Outcome:
    """Return the outcome of a question. A limit or a fault gives an `unknown` outcome, and raises nothing."""
    began = time.monotonic()
    supervisor.retire_old_workers(limits)
    if cross_check:
        outcome = _cross_check(supervisor, question, limits, engine)
    elif engine == "auto":
        outcome = _race(supervisor, question, limits)
    else:
        outcome = _outcome(supervisor.run(_lane(question, alone(engine)).job, limits), alone(engine))
    if outcome.reason and outcome.cause in _ADVICE and not re.search(r"\btry\b", outcome.reason):
        outcome = outcome._replace(reason=f"{outcome.reason}; {_ADVICE[outcome.cause]}")
    return outcome._replace(seconds=time.monotonic() - began)


def _lane(question: Question, route: Route, delay: float = 0.0) -> Lane:
    """Return a route's lane. An engine always gets the same slot, where its caches are."""
    slot = 0 if route == DIRECT else 1 + NAMES.index(route.engines[0])
    return Lane(slot, Job(run, (question, route)), delay)


def _outcome(result: Any, route: Route) -> Outcome:
    if isinstance(result, Stopped):
        from ..solve.router import Router

        return Outcome(
            "unknown", Router(route).name, reason=result.reason, cause=result.cause, fault=result.fault
        )
    assert isinstance(result, Outcome)
    return result


def _race(supervisor: Supervisor, question: Question, limits: Limits) -> Outcome:
    """Return the first answer of any route. Z3 keeps a core to itself, and the rest take turns."""
    race = routes(question)
    shares = is_plain_arithmetic(question)
    lanes: list[Lane] = []
    for route, delay in race:
        lane = _lane(question, route, delay)
        if "smt" in route.engines:
            lane = lane._replace(favoured=True)
        elif shares and lanes:
            lane = lane._replace(building_on=partial(_job_with_simplification, route))
        elif shares:
            lane = lane._replace(job=Job(run_and_share_simplification, (question, route)))
        lanes.append(lane)
    results = supervisor.race(lanes, limits, lambda result: not isinstance(result, Stopped) or result.fault)
    outcomes = [_outcome(r, route) for r, (route, _) in zip(results, race, strict=True) if r is not None]
    best = min(outcomes, key=lambda o: (not o.fault, o.verdict == "unknown", o.least is False))
    return best if best.verdict != "unknown" or best.fault else _unknown(outcomes)


def _job_with_simplification(route: Route, groundwork: bytes) -> Job:
    return Job(run_with_simplification, (route, groundwork))


def _unknown(outcomes: Sequence[Outcome]) -> Outcome:
    """Return one outcome for several that are unknown, with the reasons that a user can act on.

    That an engine takes another kind of question is no such reason. If a limit stopped some engine, then
    the refusals of the specialists are beside the point too, and only the first route's are kept.
    """
    cause = weightiest([outcome.cause for outcome in outcomes])
    if cause in ("time", "memory"):
        limited = [outcome for outcome in outcomes if outcome.cause in ("time", "memory")]
        outcomes = [*limited, outcomes[0]] if len(outcomes) == 2 else limited
    clauses = (clause for outcome in outcomes for clause in (outcome.reason or "").split("; "))
    reason = "; ".join(dict.fromkeys(clause for clause in clauses if not re.match(_FOR_ONE_ENGINE, clause)))
    nothing_fits = "no engine has a method for this question; try bounds on its variables and sets"
    return Outcome("unknown", NAMES[-1], reason=reason or nothing_fits, cause=cause)


def _cross_check(supervisor: Supervisor, question: Question, limits: Limits, preferred: str) -> Outcome:
    """Run every engine alone until it answers or the time is up, and compare the answers."""
    from .cross_check import reconciled

    deadline = time.monotonic() + limits.seconds
    raced: list[Outcome] = []

    def race_in_time_left(asked: Question) -> Outcome:
        raced.append(_race(supervisor, asked, limits._replace(seconds=deadline - time.monotonic())))
        return raced[-1]

    each = [alone(name) for name in dict.fromkeys((*_ALWAYS_LISTED, *NAMES))]
    opinions = tuple(map(_outcome, supervisor.race([_lane(question, route) for route in each], limits), each))
    opinions = tuple(o for o in opinions if o.cause != "kind" or o.engine in _ALWAYS_LISTED)
    if any(opinion.fault or opinion.verdict != "unknown" for opinion in opinions):
        agreed = reconciled(opinions, preferred, race_in_time_left)
        return next((outcome._replace(opinions=opinions) for outcome in raced if outcome.fault), agreed)
    if preferred == "auto" and time.monotonic() < deadline:  # the engines may manage together
        return race_in_time_left(question)._replace(opinions=opinions)
    return _unknown(opinions)._replace(opinions=opinions)
