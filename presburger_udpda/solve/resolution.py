"""Makes a user's set fit for an engine that is called without the router. This runs in a worker."""

from ..terms.queries import Oracle
from ..terms.questions import has_words
from ..terms.sets import SetExpr
from .derived import without_comprehensions
from .router import Router
from .schedule import EVERY


def resolved(expr: SetExpr, oracle: Oracle | None = None) -> SetExpr:
    """Return an equal expression without comprehensions or words. By default every engine helps."""
    oracle = oracle or Router(EVERY)
    if has_words(expr):
        from .words.lowering import Lowering

        expr = Lowering(expr, oracle)[expr]
    return without_comprehensions(expr, oracle)
