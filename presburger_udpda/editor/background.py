"""Reads and solves the open documents in a thread, the last one edited first."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..api.results import Result
from ..portfolio.races import decide
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..render.reports import reported
from ..syntax.parsing.source import Problem
from ..terms.results import Outcome
from .findings import Asked, Findings, read

_READING_SECONDS = 30.0
_READING_GRACE = 1.0  # seconds in which no edit stops a reader, or quick typing would stop every one
_PAUSE = 0.15  # seconds without an edit, after which solving begins
_KEPT = 1000  # outcomes of earlier texts that are kept, in case an edit is undone


class _Attempt(NamedTuple):
    outcome: Outcome
    seconds: float  # its time limit


class Draft:
    """One version of a document, and what is known of it so far. Only the thread writes to it."""

    def __init__(self, text: str, path: str, earlier: "Draft | None") -> None:
        self.text, self.path = text, path
        self.findings: Findings | None = None
        self.results: dict[int, Result] = {}  # by the start of the statement
        self.bad_cases: dict[int, Problem] = {}  # likewise, for a case that is an error, such as `6 div 0`
        self.is_solved = False
        self.attempts: dict[bytes, _Attempt] = earlier.attempts if earlier else {}


def _rounds(limit: float) -> Iterator[float]:
    """Yield growing time limits, so that a hard statement does not hold up the easy ones below it."""
    seconds = 1.0
    while 2 * seconds <= limit:
        yield seconds
        seconds *= 4
    yield limit


class _Overtaken(Exception):
    """The draft is no longer the one to work on."""


class Background:
    def __init__(self, limits: Limits, notify: Callable[[str], object]) -> None:
        """The thread calls `notify` with a document's key whenever it knows more."""
        self._limits, self._notify = limits, notify
        self._pending: dict[str, Draft] = {}
        self._changed = threading.Condition()
        self._current: Draft | None = None
        self._safe_until = 0.0
        self._reader, self._solver = Supervisor(tick=self._check), Supervisor(tick=self._check)
        threading.Thread(target=self._work, daemon=True).start()

    def submit(self, key: str, draft: Draft | None) -> None:
        """Replace a document's earlier draft. None means that the document was closed."""
        with self._changed:
            self._pending.pop(key, None)
            if draft:
                self._pending[key] = draft
            self._changed.notify()

    def _most_urgent(self) -> tuple[str, Draft] | tuple[None, None]:
        """Return the draft to work on: the latest that is not read yet, or else the latest of all."""
        with self._changed:
            latest = list(reversed(self._pending.items()))
        return min(latest, key=lambda entry: entry[1].findings is not None) if latest else (None, None)

    def _check(self) -> None:
        if self._most_urgent()[1] is not self._current and time.monotonic() >= self._safe_until:
            raise _Overtaken

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._pending)
                key, draft = self._most_urgent()
            assert key is not None and draft is not None
            self._current = draft
            try:
                if draft.findings is None:
                    self._read(draft)
                else:
                    self._solve(key, draft, draft.findings)
            except _Overtaken:
                continue
            except Exception as error:
                fault = Problem("error", 0, f"internal fault: {type(error).__name__}: {error}")
                draft.findings, draft.is_solved = Findings([fault], [], {}), True
            with self._changed:
                if draft.is_solved and self._pending.get(key) is draft:
                    del self._pending[key]
            self._notify(key)

    def _read(self, draft: Draft) -> None:
        self._safe_until = time.monotonic() + _READING_GRACE
        self._reader.retire_old_workers(self._limits)
        limits = self._limits._replace(seconds=max(_READING_SECONDS, self._limits.seconds))
        found = self._reader.run(Job(read, (draft.text, draft.path)), limits)
        if isinstance(found, Stopped):
            found = Findings([Problem("warning", 0, f"the spec was not read: {found.reason}")], [], {})
        for asked in found.asked:
            if asked.meaning in draft.attempts:
                self._record(draft, asked, draft.attempts.pop(asked.meaning))
        for meaning in list(draft.attempts)[: -len(found.asked) - _KEPT]:
            del draft.attempts[meaning]
        draft.findings = found

    def _solve(self, key: str, draft: Draft, findings: Findings) -> None:
        self._safe_until = 0.0
        with self._changed:
            self._changed.wait_for(lambda: self._most_urgent()[1] is not draft, _PAUSE)
        for seconds in _rounds(self._limits.seconds):
            done = draft.results.keys() | draft.bad_cases.keys()
            if not (unsolved := [asked for asked in findings.asked if asked.start not in done]):
                break
            for asked in unsolved:
                self._check()
                attempt = draft.attempts.get(asked.meaning)
                if attempt is None or (attempt.outcome.cause == "time" and attempt.seconds < seconds):
                    limits = self._limits._replace(seconds=seconds)
                    attempt = _Attempt(decide(self._solver, asked.statement.question, limits), seconds)
                if self._record(draft, asked, attempt):
                    self._notify(key)
        draft.is_solved = True

    def _record(self, draft: Draft, asked: Asked, attempt: _Attempt) -> bool:
        """Keep an attempt, and return whether it is final. It is not if a longer limit is still to come."""
        draft.attempts[asked.meaning] = attempt
        if attempt.outcome.cause == "time" and attempt.seconds < self._limits.seconds:
            return False
        if (outcome := attempt.outcome).verdict == "invalid":
            place = asked.start if outcome.place is None else outcome.place
            draft.bad_cases[asked.start] = Problem("error", place, outcome.reason or "")
        else:
            draft.results[asked.start] = reported(Result, asked.statement, outcome)
        return True
