"""Cuts a sweep into chunks, hands them out, and reads what comes back in the order of the cases."""

import time
from collections import deque
from concurrent.futures import Future, wait

from ...base.errors import Cause, Undecided
from ...base.numbers import brief
from ...solve.answers import plain_answer
from ...solve.parameters import budget as job_budget
from ...solve.parameters.jobs import improve, next_boxes
from ...solve.parameters.points import Point, Stretch, split
from ...solve.parameters.sweeps import Swept, describe, exhausted, in_order, require_room
from ...solve.routes import NAMES
from ...terms.parametric.ranging import Table
from ...terms.questions import Check
from ...terms.results import Outcome, Row
from .. import cores
from ..settings import Settings
from ..workers.supervisor import Limits, Supervisor
from ..workers.worker import Job, Stopped
from . import budget
from .chunks import Chunk, Finished, first_tactic, run_chunk
from .local import LocalPool, Pool

_TICK = 0.05  # seconds between two looks at the clock


class _Ended(Exception):
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


def sweep(supervisor: Supervisor, question: Swept, settings: Settings) -> Outcome:
    """Return the outcome of a table, or of a claim with leading parameters."""
    began = time.monotonic()
    return _Coordinator(supervisor, question, settings).outcome()._replace(seconds=time.monotonic() - began)


class _Coordinator:
    def __init__(self, supervisor: Supervisor, question: Swept, settings: Settings) -> None:
        self.question, self.settings = question, settings
        self.supervisor = self.lister = supervisor
        self.deadline = time.monotonic() + settings.limits.seconds
        self.tactic = first_tactic(settings.engine)
        self.pool: Pool | None = None
        # The cases that have not been handed out.
        self.boxes: list[Stretch] = []
        self.last_listed: Point = ()
        self.all_listed = False
        self.after_all: Outcome | None = None  # an error in a domain
        self.size = budget.FIRST_CHUNK
        self.seconds_per_case = 0.0
        # What has come back.
        self.listed = self.done = 0
        self.reached: Point | None = None  # the last case up to which all were answered
        self.undecided: tuple[Point, Outcome] | None = None
        self.rows: list[Row] = []
        self.engines: set[str] = set()
        self.methods: dict[str, None] = {}

    def outcome(self) -> Outcome:
        try:
            self._go_through_all()
            found = self.after_all or self._without_witness()
        except _Ended as ended:
            found = ended.outcome
        except Undecided as refusal:
            found = self._unknown(str(refusal), refusal.cause)
        finally:
            if self.pool:
                self.pool.close()
                self.lister.close()
        if found.verdict in ("holds", "fails") and found.least:
            found = self._least(found)
        return found._replace(engine=self._engine(), methods=tuple(self.methods))

    def _go_through_all(self) -> None:
        began = time.monotonic()
        while not self.settings.scheduler and (chunk := self._next_chunk()):
            self._take(chunk, run_chunk(self.supervisor, chunk))
            if cores.available() > 1 and self._is_worth_sharing(time.monotonic() - began):
                break
        if self.all_listed and not self.boxes:
            return
        self.pool = pool = self._pool()
        self.lister = Supervisor(tick=self.supervisor.tick)  # it does not fork, as there are threads now
        out: deque[tuple[Chunk, Future[Finished]]] = deque()
        while True:
            running = [future for _, future in out if not future.done()]
            has_room = len(running) <= pool.size() and len(out) < pool.size() * budget.CHUNKS_AHEAD
            if out and out[0][1].done():
                chunk, future = out.popleft()
                self._take(chunk, future.result())
            elif has_room and (chunk := self._next_chunk()):
                out.append((chunk, pool.submit(chunk)))
            elif not out:
                return
            else:
                wait(running, _TICK, "FIRST_COMPLETED")
                self.supervisor.tick()
                self._left()

    def _is_worth_sharing(self, spent: float) -> bool:
        """Return whether the remaining cases justify more processes.

        The first cases also pay for imports, so they do not tell how long the others will take.
        """
        left = min(self.listed - self.done, 1 << 64) if self.all_listed else 1 << 64
        return min(2 * spent, left * self.seconds_per_case) > budget.ALONE_SECONDS

    def _pool(self) -> Pool:
        if not self.settings.scheduler:
            return LocalPool(cores.available())
        from .cluster import ClusterPool

        return ClusterPool(self.settings.scheduler, self.question)

    def _left(self) -> Limits:
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise self._timeout()
        return self.settings.limits._replace(seconds=seconds)

    def _timeout(self) -> _Ended:
        return _Ended(self._unknown(f"timeout after {self.settings.limits.seconds:g} s", "time"))

    def _next_chunk(self) -> Chunk | None:
        if not self.boxes and not self.all_listed:
            job = Job(
                next_boxes,
                (self.question, first_tactic(self.settings.engine).route, plain_answer, self.last_listed),
            )
            if isinstance(listed := self.lister.run(job, self._left()), Stopped):
                if listed.cause == "time":
                    raise self._timeout()
                raise _Ended(self._unknown(listed.reason, listed.cause)._replace(fault=listed.fault))
            self.boxes, self.after_all, self.all_listed = listed
            self.listed += sum(box.size for box in self.boxes)
            self.last_listed = self.boxes[-1].point(self.boxes[-1].size - 1) if self.boxes else ()
        cases, self.boxes = split(self.boxes, self.size)
        return Chunk(self.question, cases, self.settings.engine, self.tactic, self._left()) if cases else None

    def _take(self, chunk: Chunk, finished: Finished) -> None:
        progress, tactic, seconds, undecided = finished
        self.tactic = self.tactic if tactic == chunk.tactic else tactic  # else it has learnt something
        self.undecided = self.undecided or undecided
        self.done += progress.done
        self.rows += progress.rows
        self.engines |= progress.engines
        self.methods |= dict.fromkeys(progress.methods)
        if progress.done:
            self.reached = split(chunk.cases, progress.done - 1)[1][0].point(0)
        if progress.outcome:
            raise _Ended(progress.outcome)
        if progress.done < chunk.size:
            raise self._timeout()
        require_room(self.rows)
        self.seconds_per_case = seconds / chunk.size
        fitting = chunk.size * int(1000 * budget.CHUNK_SECONDS) // int(1000 * seconds + 1)
        self.size = max(1, min(fitting, max(self.size, chunk.size) * budget.GROWTH))
        if show := self.settings.on_progress:
            show(self.done, self.listed if self.all_listed else None)

    def _engine(self) -> str:
        usual = "periodic" if self.settings.engine == "auto" else self.settings.engine
        return max(self.engines, key=NAMES.index, default=usual)

    def _without_witness(self) -> Outcome:
        if self.undecided:
            return self._unknown("", self.undecided[1].cause)
        return exhausted(self.question, self._engine(), self.rows)

    def _unknown(self, reason: str, cause: Cause | None) -> Outcome:
        """Return an outcome that says how far the sweep has come."""
        question, parts = self.question, [reason] if reason else []
        if isinstance(question, Table):
            so_far = "the rows are complete"
        else:
            so_far = "the claim holds" if question.negated else "there is no witness"
        if self.undecided:
            point, outcome = self.undecided
            parts += [f"at {describe(question, point)}: {outcome.reason}", f"{so_far} before that case"]
        elif self.reached is None:
            parts.append("not even the first case was decided")
        else:
            parts.append(f"{so_far} up to {describe(question, self.reached)}, in {brief(self.done)} cases")
        rows = tuple(self.rows) if isinstance(question, Table) else None
        return Outcome("unknown", self._engine(), reason="; ".join(parts), cause=cause, rows=rows)

    def _least(self, outcome: Outcome) -> Outcome:
        """Return the outcome with the least witness, or else say that it may not be."""
        assert isinstance(self.question, Check)
        if self.undecided:
            return outcome._replace(least=False)
        if in_order(self.question):
            return outcome
        seconds = min(self.deadline - time.monotonic(), 2 * job_budget.IMPROVING_SECONDS)
        job = Job(improve, (self.question, self.tactic.route, plain_answer, outcome))
        better = self.supervisor.run(job, self.settings.limits._replace(seconds=seconds))
        return outcome._replace(least=False) if isinstance(better, Stopped) else better
