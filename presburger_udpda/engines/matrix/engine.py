"""Automata as Boolean matrices."""

from collections.abc import Iterable
from typing import Any

from ...model.queries import Query
from ..interface import Bid, Engine


class MatrixEngine(Engine):
    takes = "nondeterministic automata"

    def bids(self, query: Query[Any]) -> Iterable[Bid]:
        return ()
