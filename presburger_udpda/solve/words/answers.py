"""The entry to this package: answers a question about words, or turns it into one about numbers."""

from collections.abc import Callable

from ...terms.questions import Question, Show
from ...terms.results import Outcome
from ..router import Router
from . import witnesses
from .lowering import Lowering


def answered_or_lowered(
    question: Question, router: Router, satisfy: witnesses.Satisfier, report: Callable[[Outcome], None]
) -> Outcome | Question:
    """Return the outcome if its witness can be a word, and otherwise an equal question without words."""
    lowering = Lowering(question, router)
    if isinstance(question, Show):
        return lowering.show(question)
    check, leading = lowering.check(question)
    return witnesses.answer(check, leading, router, satisfy, report) if leading else check
