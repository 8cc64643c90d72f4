"""Congruences as propositional logic."""

from collections.abc import Iterable
from typing import Any

from ...model.queries import Query
from ..interface import Bid, Engine


class SatEngine(Engine):
    takes = "Boolean combinations of congruences"

    def bids(self, query: Query[Any]) -> Iterable[Bid]:
        return ()
