"""Races and cross-checks: runs the routes for a question in workers, and adds up their outcomes."""

import time
from collections.abc import Sequence
from typing import Any

from ..base.errors import weightiest
from ..solve.answers import answer
from ..solve.router import Router
from ..solve.schedule import DIRECT, NAMES, Route, alone
from ..terms.questions import Check, Question, SetClaim
from ..terms.results import Outcome, Summary
from ..terms.sets import SetExpr
from .schedule import routes
from .workers.supervisor import Lane, Limits, Supervisor
from .workers.worker import Job, Stopped, report

_ALWAYS_LISTED = ("periodic", "smt", "slp")  # first in a cross-check; others only if it is their kind


def decide(
    supervisor: Supervisor,
    question: Question,
    limits: Limits,
    engine: str = "auto",
    cross_check: bool = False,
) -> Outcome:
    began = time.monotonic()
    supervisor.retire_old_workers(limits)
    if cross_check:
        outcome = _cross_check(supervisor, question, limits, engine)
    elif engine == "auto":
        outcome = _auto(supervisor, question, limits)
    else:
        outcome = _outcome(supervisor.run(_lane(question, alone(engine)).job, limits), alone(engine))
    return outcome._replace(seconds=time.monotonic() - began)


def slot_of(route: Route) -> int:
    """An engine keeps to one worker, where its caches are. The direct ones share the first."""
    return 0 if route == DIRECT else 1 + NAMES.index(route.engines[0])


def _lane(question: Question, route: Route, delay: float = 0.0) -> Lane:
    return Lane(slot_of(route), Job(answer, (question, route, report)), delay)


def _outcome(result: Any, route: Route) -> Outcome:
    if isinstance(result, Stopped):
        return Outcome(
            "unknown", Router(route).name, reason=result.reason, cause=result.cause, fault=result.fault
        )
    assert isinstance(result, Outcome)
    return result


def _auto(supervisor: Supervisor, question: Question, limits: Limits) -> Outcome:
    """The first answer stands."""
    race = routes(question)
    lanes = [_lane(question, route, delay) for route, delay in race]
    results = supervisor.race(lanes, limits, lambda result: not isinstance(result, Stopped) or result.fault)
    outcomes = [_outcome(r, route) for r, (route, _) in zip(results, race, strict=True) if r is not None]
    best = min(outcomes, key=lambda o: (not o.fault, o.verdict == "unknown", o.least is False))
    if best.verdict != "unknown" or best.fault:
        return best
    # Why each of several specialists passed says nothing to the user.
    told = [o for o in outcomes[:-1] if len(outcomes) == 2 or o.cause in ("time", "memory")]
    return _unknown([outcomes[-1], *told])


def _unknown(outcomes: Sequence[Outcome]) -> Outcome:
    reason = "; ".join(dict.fromkeys(outcome.reason or "" for outcome in outcomes))
    return Outcome("unknown", NAMES[-1], reason=reason, cause=weightiest([o.cause for o in outcomes]))


def _cross_check(supervisor: Supervisor, question: Question, limits: Limits, preferred: str) -> Outcome:
    """Every engine alone, all at once, each until it answers or the time is up."""
    deadline = time.monotonic() + limits.seconds
    each = [alone(name) for name in dict.fromkeys((*_ALWAYS_LISTED, *NAMES))]
    opinions = tuple(map(_outcome, supervisor.race([_lane(question, route) for route in each], limits), each))
    opinions = tuple(o for o in opinions if o.cause != "kind" or o.engine in _ALWAYS_LISTED)
    answers = [opinion for opinion in opinions if opinion.verdict != "unknown"]
    answers.sort(key=lambda opinion: (opinion.engine != preferred, opinion.least is False))
    remaining = limits._replace(seconds=deadline - time.monotonic())
    if faults := [opinion for opinion in opinions if opinion.fault]:
        return faults[0]._replace(opinions=opinions)
    if not answers:
        if preferred == "auto" and remaining.seconds > 0:  # the engines may manage together
            return _auto(supervisor, question, remaining)._replace(opinions=opinions)
        return _unknown(opinions)._replace(opinions=opinions)
    for other in answers[1:]:
        same = _agree(supervisor, answers[0], other, remaining)
        if same is None:
            unsure = Outcome(
                "unknown", other.engine, reason="its set is too large to compare in time", cause="time"
            )
            opinions = tuple(unsure if opinion is other else opinion for opinion in opinions)
        elif not same:
            reason = f"engines disagree: {answers[0].engine} and {other.engine}"
            return Outcome("unknown", answers[0].engine, reason=reason, fault=True, opinions=opinions)
    return answers[0]._replace(opinions=opinions)


def _letters(outcome: Outcome) -> int:
    """In all the words of an example."""
    counts, example = outcome.counts or {}, outcome.example or {}
    return sum(
        n for name, n in counts.items() if isinstance(example.get(name), str) or f"length({name})" in example
    )


def _agree(supervisor: Supervisor, a: Outcome, b: Outcome, limits: Limits) -> bool | None:
    """Values of a formula's variables may differ; a least witness, or a shortest word's length, may not."""
    if a.verdict != b.verdict:
        return False
    if a.least is not None and a.witness and b.witness:
        x, y = a.witness["n"], b.witness["n"]
        return (not a.least or x <= y) and (not b.least or y <= x)
    if a.least and b.least and a.example and b.example:
        return _letters(a) == _letters(b)
    if isinstance(a.value, SetExpr) and isinstance(b.value, SetExpr):
        verdict = _auto(supervisor, Check(SetClaim("equal", (a.value, b.value))), limits).verdict
        return None if verdict == "unknown" else verdict == "holds"
    return None if isinstance(a.value, Summary) or isinstance(b.value, Summary) else a.value == b.value
