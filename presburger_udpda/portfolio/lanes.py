"""The jobs that the lanes of a race run, each in its worker."""

from ..solve.routes import Route
from ..terms.questions import Check, Question
from ..terms.results import Outcome
from .workers.transfer import Ledger
from .workers.worker import report, share


def run(question: Question, route: Route) -> Outcome:
    """Run a lane. The parent process never imports what this does, and so starts sooner."""
    from ..solve.answers import answer

    return answer(question, route, report)


def run_and_share_simplification(question: Check, route: Route) -> Outcome:
    """Run the first lane of a race. It simplifies the formula once for all the lanes."""
    from ..logic.simplify.simplification import simplified

    share(Ledger().dumps((question, simplified(question.body, question.variables))))
    return run(question, route)


def run_with_simplification(route: Route, groundwork: bytes) -> Outcome:
    """Run a later lane. The question comes with its simplification, so that they share their variables."""
    from ..logic.simplify.simplification import remember

    question, simpler = Ledger().loads(groundwork)
    remember(question.body, question.variables, simpler)
    return run(question, route)
