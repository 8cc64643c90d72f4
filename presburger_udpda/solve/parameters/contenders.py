"""Learns, from case to case, whether isl alone is quicker than the usual order of methods.

A single question is simplified first, as that is what makes hard ones easy. But on a small formula isl can
be done in the time that simplifying takes, and a sweep asks thousands that are much alike. isl cannot
decline once it has begun, so this is only for a worker that is watched for getting stuck.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass

from ...base.errors import Undecided
from ...terms.results import Outcome
from ..router import Router
from ..routes import alone
from . import budget


@dataclass
class _Record:
    router: Router
    cases: int = 0
    spent: float = 0.0  # CPU seconds in all
    lately: float = 0.0  # for one case


class Contenders:
    def __init__(self, usual: Router) -> None:
        self._usual = _Record(usual)
        self._rival: _Record | None = _Record(Router(alone("isl"), usual.answered))

    def answer(self, solve: Callable[[Router], Outcome]) -> Outcome:
        """Return the outcome of one case, by the router that has lately been quicker."""
        if (record := self._next()) is not self._usual:
            try:
                return self._timed(record, solve)
            except Undecided:
                self._rival = None
        return self._timed(self._usual, solve)

    def _next(self) -> _Record:
        """Return whose turn it is.

        The slower one still gets a share of the time, since the cases may change.
        """
        if self._rival is None or self._usual.spent < budget.RIVAL_AFTER_SECONDS:
            return self._usual
        quicker, slower = sorted((self._usual, self._rival), key=lambda record: record.lately)
        return slower if slower.spent * budget.QUICKER_SHARE < quicker.spent else quicker

    @staticmethod
    def _timed(record: _Record, solve: Callable[[Router], Outcome]) -> Outcome:
        began = time.process_time()
        outcome = solve(record.router)
        seconds = time.process_time() - began if record.cases else 0.0  # the first pays for imports
        record.cases, record.spent = record.cases + 1, record.spent + seconds
        record.lately = seconds if record.cases <= 2 else (3 * record.lately + seconds) / 4
        return outcome
