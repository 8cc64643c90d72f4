"""Makes a set without parameters fit for the engines. This runs in a worker."""

from ..terms.queries import Oracle
from ..terms.questions import has_words
from ..terms.sets import SetExpr
from .derived import without_comprehensions


def without_words_or_comprehensions(expr: SetExpr, oracle: Oracle) -> SetExpr:
    """Return an equal expression that any engine for sets can read."""
    if has_words(expr):
        from .words.lowering import Lowering

        expr = Lowering(expr, oracle)[expr]
    return without_comprehensions(expr, oracle)
