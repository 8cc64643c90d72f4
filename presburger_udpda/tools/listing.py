"""The members of a set, many at a time. This runs in a worker."""

from contextlib import suppress
from functools import lru_cache

from ..base.errors import TooLarge, Undecided
from ..base.numbers import brief, decimal
from ..solve.resolution import resolved
from ..solve.router import Router
from ..solve.routes import EVERY
from ..solve.translation import periodic, with_pairs
from ..terms import queries, sets
from ..terms.sets import SetExpr

MAX_LISTED = 10_000_000


@lru_cache(16)
def _plain(expr: SetExpr) -> SetExpr:
    """Return the set as the periodic engine takes it. It is cached, as each batch asks for it again."""
    return with_pairs(resolved(expr))


def batch(expr: SetExpr, start: int, most: int, seconds: float) -> list[int] | None:
    """Return the first `most` members from `start` on, or None if they are not found in so many seconds.

    There are fewer only if the set has no more.
    """
    with suppress(Undecided):
        return periodic().members(_plain(expr), start, most, seconds)
    return None


def as_lines(expr: SetExpr) -> str:
    """Return the members of a finite set, one on each line."""
    router = Router(EVERY)
    if not router.ask(queries.IsFinite(expr)):
        raise Undecided("the set is infinite; cut it off, as in E & [0, 1000]")
    if (count := router.ask(queries.Count(expr))) > MAX_LISTED:
        raise TooLarge(
            f"it has {brief(count)} members, past the limit of {MAX_LISTED}; cut it off, as in E & [0, 1000]"
        )
    found = batch(expr, 0, count, float("inf")) or []
    while len(found) < count:
        n = router.ask(queries.Least(sets.intersection(expr, sets.span(found[-1] + 1 if found else 0, None))))
        assert n is not None
        found.append(n)
    return "".join(f"{decimal(n)}\n" for n in found)
