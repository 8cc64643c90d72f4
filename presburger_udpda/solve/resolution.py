"""Makes a user's set fit for an engine that is called without the router. This runs in a worker."""

from typing import TypeVar

from ..base.walk import run
from ..terms.languages.rules import WordSet
from ..terms.languages.word_claims import NumberOfWords
from ..terms.parametric.dependence import is_parametric
from ..terms.questions import Show
from ..terms.sets import SetExpr
from .answers import plain_answer
from .lowering import without_words_or_comprehensions
from .router import Router
from .routes import EVERY

S = TypeVar("S", SetExpr, WordSet)


def resolved(expr: SetExpr, router: Router | None = None) -> SetExpr:
    """Return an equal expression without parameters, comprehensions or words.

    By default every engine helps.
    """
    router = router or Router(EVERY)
    return without_words_or_comprehensions(without_parameters(expr, router), router)


def without_parameters(value: S, router: Router | None = None) -> S:
    """Return an equal set of numbers or of words, or raise `PlacedError` if one of its cases is an error."""
    if not is_parametric(value):
        return value
    from ..logic.parameters.planning import plan_of
    from .parameters.evaluation import Evaluation

    about_it = Show("set", NumberOfWords(value) if isinstance(value, WordSet) else value)
    evaluation = Evaluation(plan_of(about_it), router or Router(EVERY), plain_answer)
    found: S = run(evaluation.of(value, evaluation.top))
    return found
