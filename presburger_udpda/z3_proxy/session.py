"""Answers a script, command by command. The engines race Z3 on each `check-sat` that takes a while.

Z3 gets the commands ahead of time. When it loses or meets a limit it is killed, and a new one is brought
to the same state by a replay whose replies are dropped.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from ..base.errors import Fault
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Stopped
from .contest import INTERRUPTED, Contest
from .harmless import is_fruitless_error
from .history import History
from .models import Finding
from .problems import Solved
from .program import Program, Reply
from .requests import Request, request
from .script import Command, commands
from .transcript import Transcript, has_error

if TYPE_CHECKING:
    from .solving import Solver

_WINDOW = 250  # commands that Z3 may have yet to answer while more are read
_PATIENCE = 0.03  # seconds that Z3 has alone; doubled after each race that the engines do not win
_MOST_PATIENCE = 0.5
_GRACE = 2.0  # seconds for Z3 to notice its own timeout
_CORE_SECONDS = 5.0
_REASONS = {"time": "timeout", "memory": "memout"}
_ENDS_MODEL = ("assert", "push", "pop", "reset", "maximize", "minimize")  # how such commands begin


class Session:
    """The run of one script. `write` is as for `Transcript`, and `flags` are for Z3's command line."""

    def __init__(
        self,
        supervisor: Supervisor,
        limits: Limits,
        write: Callable[[str, bool], None],
        flags: Sequence[str] = (),
    ) -> None:
        self.supervisor, self.limits, self.flags = supervisor, limits, flags
        self.transcript = Transcript(write)
        self.history = History()
        for flag in flags:
            name, equals, value = _as_option(flag).partition("=")
            if equals:
                self.history.set_option(name, value)
        self.z3: Program | None = None
        self.check: Contest | None = None  # while a `check-sat` is awaited
        self.queue: deque[Request] = deque()
        self.sent = 0  # how many of the queue Z3 has
        self.patience = _PATIENCE
        self.finding: Finding | None = None
        self.reason: str | None = None  # for an `unknown` that is not Z3's own, while it is current
        self.ended = False
        self.faults: list[str] = []

    def run(self, chunks: Iterable[str]) -> int:
        """Answer the script, and return the exit status that Z3 would have."""
        labelled = False
        try:
            for command in commands(chunks):
                if command:
                    labelled = labelled or ":lbl" in command.text
                    self.queue.append(request(command, labelled))
                if not command or command.last:
                    self._answer_until(0)
                elif len(self.queue) >= 2 * _WINDOW:
                    self._answer_until(_WINDOW)
                if self.ended:
                    break
            return self.transcript.status
        finally:
            self.transcript.flush()
            self._drop_z3()
            self._drop_result()

    def interrupt(self) -> bool:
        """Make the current `check-sat` end in `unknown`, and return whether there is one."""
        if self.check:
            self.check.interrupt()
        return self.check is not None

    def _answer_until(self, left: int) -> None:
        """Answer commands of the queue until only so many are left."""
        while len(self.queue) > left and not self.ended:
            command = self.queue[0].command
            if self.finding and self.finding.answers(command):
                self._ask_about(self.finding, command)
            elif command.name.startswith("check-sat"):
                self._check(self._feed())
            else:
                z3 = self._feed()
                self._conclude(z3, self._wait(z3))
        self.transcript.flush()

    def _start(self) -> Program:
        return Program(self.flags, self.transcript.warn)

    def _feed(self) -> Program:
        """Return Z3, after sending it the first command of the queue and as many more as is safe."""
        if self.z3 is None or not (self.z3.has_reply() or self.z3.alive):
            self.z3, self.sent = self._start(), 0
            self.z3.send(self.history.replay())
        if not self.sent and self.queue[0].command.name == "set-logic" and self.history.set_logic_is_unsafe():
            self.queue[0] = self.queue[0]._replace(text="(set-info :a b)")
        if self.sent < len(self.queue):
            for asked in islice(self.queue, self.sent, 1 if self.finding else None):
                if self.sent and asked.command.name == "set-logic":
                    break
                self.z3.send(asked.text, asked.command)
                self.sent += 1
        return self.z3

    def _contest(self, z3: Program, limits: Limits) -> Contest:
        if not z3.has_reply():
            self.transcript.flush()
        return Contest(z3, limits, self.supervisor.tick)

    def _wait(self, z3: Program) -> Reply | Stopped:
        return self._contest(z3, self.limits).finish()

    def _check(self, z3: Program) -> None:
        """Answer a command of the `check-sat` family."""
        seconds = min(self.limits.seconds, self.history.seconds + _GRACE)
        self.check = contest = self._contest(z3, Limits(seconds, self.limits.memory))
        may_miss_optimum = self.history.optimises_under_quantifier(self.queue[0])
        contest.distrusted = ("unknown", "sat") if may_miss_optimum else ("unknown",)
        contest.wait(self.patience)
        ours = None if contest.is_settled() else self._race(contest)
        if isinstance(ours, Finding):
            self.check = None
            self._drop_z3()
            self._conclude(z3, Reply(ours.verdict))
            self.finding = ours
            return
        theirs, self.check = contest.finish(), None
        if may_miss_optimum and isinstance(theirs, Reply) and theirs.text.startswith("sat"):
            self._conclude(z3, theirs._replace(text=theirs.text.replace("sat", "unknown", 1)))
            self.reason = _reason(ours)
            why = ours.reason if ours else "the engines did not finish"
            self.transcript.remark(f"there is a model, but no proof that it is optimal: {why}")
        else:
            self._conclude(z3, theirs)

    def _race(self, contest: Contest) -> Finding | Stopped | None:
        """Return the engines' result, or why they have none, or None if Z3 was quicker."""
        asked, history = self.queue[0], self.history
        problem = history.problem(asked)
        if isinstance(problem, str):
            self._explain(f"the engines stay out: {problem}")
            return Stopped(f"the engines stay out: {problem}", "kind")
        self.transcript.flush()
        ours = contest.race(self.supervisor, problem, history.seconds)
        if isinstance(ours, Solved):
            self._explain("the engines answered first")
            self.patience = _PATIENCE
            return Finding(problem, ours, history.replay_without_assertions())
        self._explain(f"the engines have no answer: {ours.reason}" if ours else "Z3 answered first")
        self.patience = min(2 * self.patience, _MOST_PATIENCE)
        self.faults += [ours.reason] if ours and ours.fault else []
        return ours

    def _explain(self, text: str) -> None:
        if self.history.verbose:
            self.transcript.remark(f"line {self.queue[0].command.line}: {text}")

    def _ask_about(self, finding: Finding, command: Command) -> None:
        """Have the second Z3 answer a command about the engines' result."""
        text = self.queue[0].text
        if command.last and not text.strip() and not self.flags:  # only a flag asks for output at the end
            self.ended = True
            return
        if finding.z3 is None or not finding.z3.alive:
            finding.z3 = self._start()
            finding.z3.send(finding.setup, Command(""))
            loaded = self._wait(finding.z3)
            if isinstance(loaded, Stopped):
                self._conclude(finding.z3, loaded)
                return
            if has_error(loaded.text) or finding.verdict not in loaded.text.splitlines(keepends=True):
                raise Fault("Z3 does not take the engines' model")
        finding.z3.send(finding.take_news())
        finding.z3.send(text, command)
        result = self._wait(finding.z3)
        if isinstance(result, Reply):
            result = result._replace(text=finding.amended(command.name, result.text, self._core_solver))
        self._conclude(finding.z3, result)

    def _core_solver(self) -> "Solver":
        from .solving import Solver

        return Solver(self.supervisor, self.limits._replace(seconds=min(self.limits.seconds, _CORE_SECONDS)))

    def _conclude(self, z3: Program, result: Reply | Stopped) -> None:
        """Print the reply to the first command of the queue, and take note of its effect."""
        asked = self.queue.popleft()
        name, option, _ = asked.command.words
        self.sent -= z3 is self.z3
        if isinstance(result, Stopped):
            reply = self._gave_up(z3, name, result)
        else:
            reply = result.text if asked.reply is None else asked.reply
            if result.status is not None:
                self.ended, self.transcript.status = True, max(self.transcript.status, result.status)
        if self.reason and option == ":reason-unknown" and reply.startswith("(:reason-unknown"):
            reply = f"(:reason-unknown {self.reason})\n"
        self.transcript.add(asked, reply, z3.relocated)

        failed = self.transcript.failed
        logged = self.history.record(asked, reply, failed)
        changed = logged and name.startswith(_ENDS_MODEL) and not is_fruitless_error(name, reply)
        if changed or name == "pop" or (name.startswith("check-sat") and not failed):
            self._drop_result()
            self.reason = _reason(result) if isinstance(result, Stopped) else None
        elif logged and self.finding:
            self.finding.news.append(asked.text)

    def _gave_up(self, z3: Program, name: str, stopped: Stopped) -> str:
        """Return the reply to a command that Z3 did not finish."""
        if z3 is self.z3:
            self._drop_z3()
        if stopped.fault:
            self.faults.append(stopped.reason)
        self.ended = name == "exit"
        return "unknown\n" if name.startswith("check-sat") else f'(error "{stopped.reason}")\n'

    def _drop_z3(self) -> None:
        if self.z3:
            self.z3.kill()
        self.z3, self.sent = None, 0

    def _drop_result(self) -> None:
        if self.finding:
            self.finding.close()
        self.finding = self.reason = None


def _as_option(flag: str) -> str:
    """Return a flag as `KEY=VALUE`, if it is short for an option."""
    return {"-t:": "timeout=", "-v:": "verbose="}.get(flag[:3], flag[:3]) + flag[3:]


def _reason(stopped: Stopped | None) -> str:
    """Return what `(get-info :reason-unknown)` says of a stop."""
    if stopped is INTERRUPTED:
        return '"canceled"'
    return _REASONS.get((stopped and stopped.cause) or "", "incomplete")
