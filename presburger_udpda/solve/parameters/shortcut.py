"""A router for thousands of tiny questions, on which collecting bids would take as long as answering."""

from contextlib import suppress
from typing import TypeVar

from ...base.errors import Undecided
from ...base.turns import at_most
from ...terms import sets
from ...terms.queries import Query, SetQuery
from ..router import Router
from ..translation import periodic
from . import budget

T = TypeVar("T")

_PLAIN = (
    sets.Finite | sets.Span | sets.BOOLEAN | sets.Sum | sets.Star | sets.Multiples | sets.Repeat | sets.Scale
)


class ShortcutRouter(Router):
    """Unless an engine works alone, the periodic one gets a moment for a plain expression before any bids."""

    def ask(self, query: Query[T]) -> T:
        names = self.route.helpers + self.route.engines
        if len(names) > 1 and isinstance(query, SetQuery) and _is_plain(query):
            with at_most(budget.SHORTCUT_SECONDS), suppress(Undecided):
                answer: T = periodic().answer(query)
                self.answered.add("periodic")
                return answer
        return super().ask(query)


def _is_plain(query: SetQuery[T]) -> bool:
    return all(isinstance(part, _PLAIN) for part in sets.subexpressions(*query.sets()))
