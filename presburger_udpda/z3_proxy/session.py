"""The `z3` program holds the conversation, and the engines race it on each `check-sat` that takes a while.

Z3 gets the commands ahead of time. When it loses or meets a limit it is killed, and a new one is brought
to the same state in silence.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from ..base.errors import Fault
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Stopped
from .contest import Contest
from .harmless import FRUITLESS_ERROR
from .history import History
from .models import Finding
from .program import Program, Reply, Warden
from .requests import Request, request
from .script import Command, commands
from .solving import Solved, Solver
from .transcript import Transcript, has_error

_WINDOW = 250  # commands that Z3 has yet to answer while more are cut
_PATIENCE = 0.03  # seconds that Z3 has alone; they double each time that it wins all the same
_MOST_PATIENCE = 0.5
_GRACE = 2.0  # seconds for Z3 to notice its own timeout
_CORE_SECONDS = 5.0
_REASONS = {"time": "timeout", "memory": "memout"}
_ENDS_MODEL = re.compile(r"assert.*|push|pop|reset.*|m(ax|in)imize")


class Session:
    """One script. `write` is as for `Transcript`, and `flags` are for Z3's command line."""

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
            name, equals, value = re.sub("^-t:", "timeout=", flag).partition("=")
            if equals:
                self.history.set_option(name, value)
        self.warden = Warden()
        self.z3: Program | None = None
        self.queue: deque[Request] = deque()
        self.sent = 0  # how many of the queue Z3 has
        self.patience = _PATIENCE
        self.finding: Finding | None = None
        self.reason: str | None = None  # for an `unknown` that is not Z3's own, while it is current
        self.ended = False
        self.faults: list[str] = []

    def run(self, chunks: Iterable[str]) -> int:
        """Answer the script, and return the exit status that Z3 would have."""
        try:
            for command in commands(chunks):
                if command:
                    self.queue.append(request(command))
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
            self.warden.kill()

    def _answer_until(self, left: int) -> None:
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
        return Program(self.flags, self.warden, self.transcript.warn)

    def _feed(self) -> Program:
        """Z3, with the first command of the queue and as many more as are safe to send."""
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
        asked, history = self.queue[0], self.history
        seconds = min(self.limits.seconds, history.seconds + _GRACE)
        contest = self._contest(z3, Limits(seconds, self.limits.memory))
        unsound = history.optimises_under_quantifier(asked)
        contest.distrusted = ("unknown", "sat") if unsound else ("unknown",)
        contest.wait(self.patience)
        refusal = None
        if not contest.is_settled() and (problem := history.problem(asked)):
            self.transcript.flush()
            ours = contest.race(self.supervisor, problem, history.seconds)
            if isinstance(ours, Solved):
                self._drop_z3()
                finding = Finding(problem, ours, history.replay_without_assertions())
                self._conclude(z3, Reply(finding.verdict))
                self.finding, self.patience = finding, _PATIENCE
                return
            refusal, self.patience = ours, min(2 * self.patience, _MOST_PATIENCE)
            self.faults += [ours.reason] if ours and ours.fault else []
        theirs = contest.finish()
        if unsound and isinstance(theirs, Reply) and theirs.text.startswith("sat"):
            self._conclude(z3, theirs._replace(text=theirs.text.replace("sat", "unknown", 1)))
            self.reason = _reason(refusal)
            why = refusal.reason if refusal else "the script has a command or option that is left to Z3"
            self.transcript.warn(
                f"udpda: there is a model, but no proof that it is optimal: {ascii(why)[1:-1]}\n"
            )
        else:
            self._conclude(z3, theirs)

    def _ask_about(self, finding: Finding, command: Command) -> None:
        text = self.queue[0].text
        if command.last and not text.strip() and not self.flags:  # no flag asks for last words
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

    def _core_solver(self) -> Solver:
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
        changed = logged and _ENDS_MODEL.match(name) and not FRUITLESS_ERROR.match(reply)
        if changed or name == "pop" or (name.startswith("check-sat") and not failed):
            self._drop_result()
            self.reason = _reason(result) if isinstance(result, Stopped) else None
        elif logged and self.finding:
            self.finding.news.append(asked.text)

    def _gave_up(self, z3: Program, name: str, stopped: Stopped) -> str:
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


def _reason(stopped: Stopped | None) -> str:
    return _REASONS.get((stopped and stopped.cause) or "", "incomplete")
