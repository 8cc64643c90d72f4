"""Makes a user's set fit for an engine that is called without the router. This runs in a worker."""

from ..base.errors import Undecided
from ..terms.parametric.dependence import is_parametric
from ..terms.questions import Show
from ..terms.sets import SetExpr
from .answers import plain_answer
from .lowering import without_words_or_comprehensions
from .router import Router
from .routes import EVERY


def resolved(expr: SetExpr, router: Router | None = None) -> SetExpr:
    """Return an equal expression without parameters, comprehensions or words.

    By default every engine helps.
    """
    router = router or Router(EVERY)
    if is_parametric(expr):
        from .parameters.answers import answered_or_reduced

        found = answered_or_reduced(Show("set", expr), router, plain_answer)
        if not isinstance(found, Show):
            raise Undecided(getattr(found, "reason", ""))
        expr = found.set
    return without_words_or_comprehensions(expr, router)
