"""Which engines work on a question and when, and what their answers add up to."""

import time
from math import inf
from typing import Any, Literal, TypeAlias

from ..model import formulas, sets
from ..model.automata import Automaton
from ..model.grammars import Grammar
from ..model.questions import Check, Question, SetClaim, Show, WordClaim
from ..model.results import Outcome, Summary
from ..model.sets import SetExpr
from .answers import answer
from .router import Route
from .supervisor import Lane, Limits, Supervisor
from .worker import Job, Stopped, report

EngineName: TypeAlias = Literal["auto", "smt", "slp", "periodic"]
ENGINES: tuple[Route, ...] = ("periodic", "smt", "slp")  # in the order of their workers' slots

_HEAD_START = 0.4  # seconds
_RULES_PER_SECOND = 1000  # each so many rules buy the fast engines another second alone


def decide(
    supervisor: Supervisor,
    question: Question,
    limits: Limits,
    engine: EngineName = "auto",
    cross_check: bool = False,
) -> Outcome:
    began = time.monotonic()
    supervisor.retire_old_workers(limits)
    if cross_check:
        outcome = _cross_check(supervisor, question, limits, engine)
    elif engine == "auto":
        outcome = _auto(supervisor, question, limits)
    else:
        outcome = _outcome(supervisor.race([_lane(question, engine)], limits)[0], engine)
    return outcome._replace(seconds=time.monotonic() - began)


def _lane(question: Question, route: Route, delay: float = 0.0) -> Lane:
    return Lane(
        ENGINES.index(route) if route in ENGINES else 0, Job(answer, (question, route, report)), delay
    )


def _outcome(result: Any, engine: str) -> Outcome:
    if isinstance(result, Stopped):
        return Outcome("unknown", engine, reason=result.reason, fault=result.fault)
    assert isinstance(result, Outcome)
    return result


def head_start(question: Question) -> float:
    """How long the fast engines work alone before Z3 joins in on the second core.

    They refuse a step whose cost they can see is too high, and then Z3 starts at once. It never races what
    they do in polynomial time, and it waits longer the larger its formula would be.
    """
    claims = [] if isinstance(question, Show) else list(formulas.subformulas(question.body))
    roots = [c for part in (question, *claims) for c in part.children() if isinstance(c, SetExpr)]
    parts = list(sets.subexpressions(*roots))
    if isinstance(question, Show):
        if question.what == "set":
            return inf
    elif not any(c.free or _is_hard(c) for c in claims) and all(map(_is_one_pair, parts)):
        return inf
    rules = sum(
        len(p.rules) if isinstance(p, Grammar) else len(p.transitions) if isinstance(p, Automaton) else 1
        for p in parts
    )
    return _HEAD_START + rules / _RULES_PER_SECOND


def _is_hard(claim: formulas.Formula) -> bool:
    if isinstance(claim, WordClaim):
        return claim.clashes is not None
    return isinstance(claim, SetClaim) and claim.relation == "subset"


def _is_one_pair(expr: SetExpr) -> bool:
    if isinstance(expr, Automaton):
        return expr.deterministic
    return isinstance(expr, sets.Indicator | sets.Complement | sets.Finite | sets.Span)


def _auto(supervisor: Supervisor, question: Question, limits: Limits) -> Outcome:
    general: Route = "smt"
    if isinstance(question, Check) and not isinstance(question.body, SetClaim | WordClaim):
        general = "formulas"
    lanes = [_lane(question, "fast"), _lane(question, general, head_start(question))._replace(slot=1)]
    results = supervisor.race(lanes, limits, lambda result: not isinstance(result, Stopped) or result.fault)
    outcomes = [
        _outcome(r, name) for r, name in zip(results, ("periodic", "smt"), strict=True) if r is not None
    ]
    best = min(outcomes, key=lambda o: (not o.fault, o.verdict == "unknown", o.least is False))
    if best.verdict != "unknown" or best.fault:
        return best
    reasons = dict.fromkeys(outcome.reason or "" for outcome in reversed(outcomes))
    return outcomes[-1]._replace(reason="; ".join(reasons))


def _cross_check(
    supervisor: Supervisor, question: Question, limits: Limits, preferred: EngineName
) -> Outcome:
    """Every engine alone, all at once, each until it answers or the time is up."""
    deadline = time.monotonic() + limits.seconds
    results = supervisor.race([_lane(question, route) for route in ENGINES], limits)
    opinions = tuple(map(_outcome, results, ENGINES))
    answers = [opinion for opinion in opinions if opinion.verdict != "unknown"]
    answers.sort(key=lambda opinion: (opinion.engine != preferred, opinion.least is False))
    remaining = limits._replace(seconds=deadline - time.monotonic())
    if faults := [opinion for opinion in opinions if opinion.fault]:
        return faults[0]._replace(opinions=opinions)
    if not answers:
        if preferred == "auto" and remaining.seconds > 0:  # the engines may manage together
            return _auto(supervisor, question, remaining)._replace(opinions=opinions)
        reasons = dict.fromkeys(opinion.reason or "" for opinion in opinions)
        return Outcome("unknown", "smt", reason="; ".join(reasons), opinions=opinions)
    for other in answers[1:]:
        same = _agree(supervisor, answers[0], other, remaining)
        if same is None:
            unsure = Outcome("unknown", other.engine, reason="its set is too large to compare in time")
            opinions = tuple(unsure if opinion is other else opinion for opinion in opinions)
        elif not same:
            reason = f"engines disagree: {answers[0].engine} and {other.engine}"
            return Outcome("unknown", answers[0].engine, reason=reason, fault=True, opinions=opinions)
    return answers[0]._replace(opinions=opinions)


def _agree(supervisor: Supervisor, a: Outcome, b: Outcome, limits: Limits) -> bool | None:
    """Values of a formula's variables may differ; a least witness may not."""
    if a.verdict != b.verdict:
        return False
    if a.least is not None and a.witness and b.witness:
        x, y = a.witness["n"], b.witness["n"]
        return (not a.least or x <= y) and (not b.least or y <= x)
    if isinstance(a.value, SetExpr) and isinstance(b.value, SetExpr):
        verdict = _auto(supervisor, Check(SetClaim("equal", (a.value, b.value))), limits).verdict
        return None if verdict == "unknown" else verdict == "holds"
    return None if isinstance(a.value, Summary) or isinstance(b.value, Summary) else a.value == b.value
