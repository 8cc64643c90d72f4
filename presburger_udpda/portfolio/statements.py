"""Decides a statement, and then looks for what explains its verdict, which that never changes."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from ..base.errors import InvalidInput, PlacedError
from ..base.walk import Node, postorder
from ..render.reports import Report, reported
from ..syntax.statements import Statement
from ..terms.automata import Automaton
from ..terms.languages.counting import remembered
from ..terms.linear import Linear, Operation, Variable, unknowns_within
from ..terms.parametric.dependence import is_parametric
from ..terms.parametric.pending import PendingSet
from ..terms.questions import Check, membership, parts_of
from ..terms.results import Outcome
from ..terms.sets import SetExpr
from .races import decide
from .settings import Settings
from .workers.supervisor import Supervisor
from .workers.worker import Job, Stopped

_EVIDENCE_SECONDS = 10.0
_NEAREST_SECONDS = 0.3
_TERMS_SECONDS = 2.0

Runner = Callable[[Job, float], Any]
"""Runs a job for at most so many seconds, and never past the statement's limit."""


def report_on(
    supervisor: Supervisor, statement: Statement, settings: Settings, names: Mapping[str, object]
) -> Report:
    return reported(Report, statement, *outcome_and_evidence(supervisor, statement, settings, names))


def outcome_and_evidence(
    supervisor: Supervisor, statement: Statement, settings: Settings, names: Mapping[str, object]
) -> tuple[Outcome, tuple[str, ...]]:
    """Return the outcome, and the lines of `--explain`. Raises `InvalidInput` if a case is an error."""
    deadline = time.monotonic() + settings.limits.seconds

    def run(job: Job, seconds: float) -> Any:
        return supervisor.run(
            job, settings.limits._replace(seconds=min(seconds, deadline - time.monotonic()))
        )

    outcome = _decided(supervisor, statement, settings)
    unproved: tuple[str, ...] = ()
    if settings.certify:
        from .certification import certified

        outcome, unproved = certified(supervisor, statement.question, outcome, settings.limits)
    if outcome.verdict == "fails":
        outcome = _with_details(statement, outcome, run)
    if not settings.explain or outcome.verdict == "unknown":
        return outcome._replace(methods=()), ()
    return outcome, _evidence(statement, outcome, names, run) + unproved


def _decided(supervisor: Supervisor, statement: Statement, settings: Settings) -> Outcome:
    """Return the outcome of a sweep over all cores, or else of a race.

    Under a cross-check each engine goes through all cases of a sweep by itself, in one process.
    """
    question, outcome = statement.question, None
    if not settings.cross_check and is_parametric(question):
        from ..solve.parameters.sweeps import Swept, is_sweep
        from .sweeps.coordinator import sweep

        if isinstance(question, Swept) and is_sweep(question):
            outcome = sweep(supervisor, question, settings)
    outcome = outcome or decide(supervisor, question, settings.limits, settings.engine, settings.cross_check)
    if outcome.verdict != "invalid":
        return outcome
    if statement.origin is None:
        raise InvalidInput(outcome.reason)
    source, offset = statement.origin
    raise source.located(PlacedError(outcome.reason or "", outcome.place), offset)


def _with_details(statement: Statement, outcome: Outcome, run: Runner) -> Outcome:
    """Return a failure with the nearest members, or with the values of terms at the counterexample.

    Giving up costs the worker its caches, so it gets at least as long as it took to fill them.
    """
    question = statement.question
    if statement.is_membership and (asked := membership(question)):
        from ..solve.answers import nearest

        around = run(Job(nearest, (asked.set, asked.number)), max(_NEAREST_SECONDS, outcome.seconds))
        return outcome if isinstance(around, Stopped) else outcome._replace(nearest=around)
    hard = [(text, linear) for text, linear in statement.terms if not _is_arithmetic(linear)]
    if hard and outcome.witness and isinstance(question, Check):
        from ..solve.answers import values_at

        witness = {v: outcome.witness[v.name] for v in question.variables if v.name in outcome.witness}
        values = run(Job(values_at, (hard, witness)), max(_TERMS_SECONDS, outcome.seconds))
        return outcome if isinstance(values, Stopped) else outcome._replace(terms=values)
    return outcome


def _is_arithmetic(linear: Linear) -> bool:
    return all(isinstance(unknown, Variable | Operation) for unknown in unknowns_within(linear))


def _evidence(
    statement: Statement, outcome: Outcome, names: Mapping[str, object], run: Runner
) -> tuple[str, ...]:
    from ..evidence.explanations import explain

    labels = {value: name for name, value in reversed(list(names.items())) if isinstance(value, SetExpr)}
    root: Node = statement.question
    sets = (node for node in postorder([root], parts_of) if isinstance(node, SetExpr))
    languages = {
        s: words.language()
        for s in sets
        if not isinstance(s, Automaton | PendingSet) and (words := remembered(s))
    }
    lines = run(Job(explain, (statement.question, outcome, labels, languages)), _EVIDENCE_SECONDS)
    return (f"no evidence: {lines.reason}",) if isinstance(lines, Stopped) else tuple(lines)
