"""Answers a script as Z3 would; the engines race Z3 on each `check-sat` that it does not answer at once.

Z3 gets the commands as written, in batches, in a worker of its own. When it loses, that worker is killed,
and the script so far is replayed in a new one. A model of ours is loaded into Z3 as equations, so that
`get-model` and `get-value` have one implementation.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from ..workers.supervisor import Lane, Limits, Supervisor
from ..workers.worker import Job, Stopped
from .jobs import Solved, finish_z3, run_engines, start_z3
from .steps import Step, steps

_Z3, _OURS = 0, 1
_BATCH = 1000
_MODEL_QUERIES = ("get-model", "get-value", "eval")
_DIAGNOSTIC = re.compile(r"^; \S+ line: \d+ position: \d+\n", re.MULTILINE)


class Session:
    def __init__(self, supervisor: Supervisor, limits: Limits) -> None:
        self.supervisor = supervisor
        self.limits = limits
        self.queue: deque[Step] = deque()
        self.done: list[Step] = []
        self.in_step = False  # whether Z3's worker has run just what is done
        self.model: str | None = None  # ours, while it is current
        self.reason: str | None = None  # for an `unknown` that is not Z3's own, while it is current
        self.errors = False
        self.faults: list[str] = []

    def replies(self, chunks: Iterable[str]) -> Iterator[str]:
        for step in steps(chunks):
            if step is not None:
                self.queue.append(step)
            while self.queue and (step is None or len(self.queue) >= _BATCH):
                for reply in self._advance():
                    self.errors |= '(error "' in reply
                    yield _DIAGNOSTIC.sub("", reply)

    def _advance(self) -> Iterator[str]:
        """Answer one or more steps from the front of the queue."""
        step = self.queue[0]
        if step.changes or step.name.startswith("check-sat"):
            self.model = self.reason = None
        if step.name == "unsupported":
            yield self._finish("unsupported\n", in_step=False)
        elif self.reason and step.name == "get-info" and ":reason-unknown" in step.text:
            limit = "timeout" if "timeout" in self.reason else "incomplete"
            yield self._finish(
                f"(:reason-unknown {'memout' if 'memory' in self.reason else limit})\n", in_step=False
            )
        elif self.model is not None and step.name in _MODEL_QUERIES:
            replay = "".join(earlier.declarations for earlier in self.done) + f"{self.model}(check-sat)"
            yield from self._run([step], replay)
            self.in_step = False
        else:
            batch = [step]
            for later in islice(self.queue, 1, None) if self.model is None and not self.reason else ():
                if later.name == "unsupported":
                    break
                batch.append(later)
            in_step = self.in_step and self.supervisor.has_worker(_Z3)
            yield from self._run(batch, None if in_step else "".join(earlier.state for earlier in self.done))

    def _finish(self, reply: str, *, in_step: bool) -> str:
        self.done.append(self.queue.popleft())
        self.in_step = in_step
        return reply

    def _run(self, batch: list[Step], replay: str | None) -> Iterator[str]:
        result = self.supervisor.run(Job(start_z3, ([step.text for step in batch], replay)), self.limits, _Z3)
        if isinstance(result, Stopped):
            yield self._gave_up(result)
            return
        replies, stalled = result
        yield "".join(self._finish(reply, in_step=True) for reply in replies)
        if stalled:
            yield self._race(self.queue[0])

    def _race(self, step: Step) -> str:
        """Wait for the step that Z3 is in the middle of."""

        def wins(result: object) -> bool:
            return isinstance(result, Solved) or (
                isinstance(result, str) and not result.endswith("unknown\n")
            )

        lanes = [Lane(_Z3, Job(finish_z3, ()))]
        if step.open_to_engines:
            start = max(
                (index for index, earlier in enumerate(self.done) if earlier.name == "reset"), default=-1
            )
            lanes.append(Lane(_OURS, Job(run_engines, ("".join(s.state for s in self.done[start + 1 :]),))))
        limits = self.limits._replace(seconds=min(self.limits.seconds, step.seconds))
        theirs, *ours = self.supervisor.race(lanes, limits, wins)
        self.faults += [result.reason for result in ours if isinstance(result, Stopped) and result.fault]
        if ours and isinstance(ours[0], Solved):
            self.model = ours[0].model
            return self._finish("unsat\n" if self.model is None else "sat\n", in_step=False)
        return self._gave_up(theirs) if isinstance(theirs, Stopped) else self._finish(theirs, in_step=True)

    def _gave_up(self, stopped: Stopped) -> str:
        if not self.queue[0].name.startswith("check-sat"):
            return self._finish('(error "{}")\n'.format(stopped.reason.replace('"', '""')), in_step=False)
        self.reason = stopped.reason
        return self._finish("unknown\n", in_step=False)
