"""Has a worker look for the proof of an answer that is already known."""

import time

from ..base.errors import Fault
from ..terms.questions import Question
from ..terms.results import Outcome
from .workers.supervisor import Limits, Supervisor
from .workers.worker import Job, Stopped

_SLOT = -1  # a worker of its own, so that stopping it costs no engine its caches
_SHARE = 0.5  # of the time that the answer has left


def _attempt(question: Question, outcome: Outcome) -> Outcome:
    from ..evidence.certificates.proofs import proof_of

    try:
        return outcome._replace(proof=proof_of(question, outcome))
    except Fault as error:
        return Outcome("unknown", outcome.engine, reason=f"internal fault: {error}", fault=True)


def certified(
    supervisor: Supervisor, question: Question, outcome: Outcome, limits: Limits
) -> tuple[Outcome, tuple[str, ...]]:
    """Return the outcome with its proof, or as it was with a line that says why there is none.

    Only the checker can take the answer away, and that is a fault. Whatever else stops the search for a
    proof, be it a limit or a bug, leaves the answer standing.
    """
    if outcome.verdict == "unknown":
        return outcome, ()
    began = time.monotonic()
    share = limits._replace(seconds=round(_SHARE * max(limits.seconds - outcome.seconds, 0), 2))
    result = supervisor.run(Job(_attempt, (question, outcome._replace(opinions=()))), share, _SLOT)
    outcome = outcome._replace(seconds=outcome.seconds + time.monotonic() - began)
    if isinstance(result, Stopped):
        return outcome, (f"no certificate: {result.reason}",)
    return (
        result._replace(seconds=outcome.seconds) if result.fault else outcome._replace(proof=result.proof)
    ), ()
