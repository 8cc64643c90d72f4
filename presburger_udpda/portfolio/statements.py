"""Decides a statement, and then looks for what explains its verdict, which that never changes."""

import time
from collections.abc import Mapping
from typing import Any

from ..base.walk import Node, postorder
from ..syntax.statements import Statement
from ..terms.automata import Automaton
from ..terms.counting import remembered
from ..terms.questions import membership, parts_of
from ..terms.results import Outcome
from ..terms.sets import SetExpr
from .races import decide
from .settings import Settings
from .workers.supervisor import Supervisor
from .workers.worker import Job, Stopped

_EVIDENCE_SECONDS = 10.0
_NEAREST_SECONDS = 0.3


def outcome_and_evidence(
    supervisor: Supervisor, statement: Statement, settings: Settings, names: Mapping[str, object]
) -> tuple[Outcome, tuple[str, ...]]:
    deadline = time.monotonic() + settings.limits.seconds

    def run(job: Job, seconds: float) -> Any:
        return supervisor.run(
            job, settings.limits._replace(seconds=min(seconds, deadline - time.monotonic()))
        )

    question = statement.question
    outcome = decide(supervisor, question, settings.limits, settings.engine, settings.cross_check)
    unproved: tuple[str, ...] = ()
    if settings.certify:
        from .certification import certified

        outcome, unproved = certified(supervisor, question, outcome, settings.limits)
    if outcome.verdict == "fails" and statement.is_membership and (asked := membership(question)):
        from ..solve.answers import nearest

        # Giving up costs the worker its caches, so it gets as long as it took to fill them.
        around = run(Job(nearest, (asked.set, asked.number)), max(_NEAREST_SECONDS, outcome.seconds))
        outcome = outcome if isinstance(around, Stopped) else outcome._replace(nearest=around)
    if not settings.explain or outcome.verdict == "unknown":
        return outcome._replace(methods=()), ()
    from ..evidence.explanations import explain

    labels = {value: name for name, value in reversed(list(names.items())) if isinstance(value, SetExpr)}
    root: Node = question
    sets = (node for node in postorder([root], parts_of) if isinstance(node, SetExpr))
    languages = {
        s: words.language() for s in sets if (words := remembered(s)) and not isinstance(s, Automaton)
    }
    lines = run(Job(explain, (question, outcome, labels, languages)), _EVIDENCE_SECONDS)
    return outcome, ((f"no evidence: {lines.reason}",) if isinstance(lines, Stopped) else lines) + unproved
