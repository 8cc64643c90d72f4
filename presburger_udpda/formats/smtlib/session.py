"""Answers a script as Z3 would; the engines race Z3 on each `check-sat` that it does not answer at once.

Z3 gets every command as written, in a worker of its own. When it loses, that worker is killed, and the
script so far is replayed in a new one. A model of ours is loaded into Z3 as equations, so that `get-model`
and `get-value` have one implementation.
"""

import re
from collections.abc import Iterable, Iterator

from ...decide.supervisor import Lane, Limits, Supervisor
from ...decide.worker import Job, Stopped
from .jobs import Solved, run_engines, run_z3
from .script import Command, commands

_HEAD_START = 0.02  # seconds
_Z3, _OURS = 0, 1
_UNDERSTOOD = re.compile(
    r"(declare|define)-(const|fun|sort)|assert|push|pop|set-(logic|info|option)|reset-assertions"
)
_MODEL_QUERIES = ("get-model", "get-value", "eval")
_NEEDS_Z3 = re.compile(r":(produce-(unsat-cores|unsat-assumptions|proofs|assignments)|dump[-_]models)")
_DIAGNOSTIC = re.compile(r"^; \S+ line: \d+ position: \d+\n", re.MULTILINE)
_HARMLESS = "(set-info :a b)"  # in place of a command that is dropped, so that :print-success still answers


class Session:
    def __init__(self, supervisor: Supervisor, limits: Limits) -> None:
        self.supervisor = supervisor
        self.limits = limits
        self.log: list[tuple[str, str]] = []  # name and text of each command; a query is blanked out
        self.sent = 0  # how much of the log has had its replies
        self.in_step = False  # whether Z3's worker has run just that much
        self.since_reset = 0
        self.understood = True
        self.z3_timeout: float | None = None
        self.model: str | None = None  # ours, while it is current
        self.reason: str | None = None  # for an `unknown` that is not Z3's own
        self.errors = False
        self.faults: list[str] = []

    def replies(self, chunks: Iterable[str]) -> Iterator[str]:
        for command in commands(chunks):
            if command is not None and command.name == "exit":
                break
            for reply in self._flush() if command is None else self._take(command):
                self.errors |= '(error "' in reply
                if reply:
                    yield _DIAGNOSTIC.sub("", reply)
        for reply in self._flush():
            self.errors |= '(error "' in reply
            yield reply

    def _take(self, command: Command) -> Iterator[str]:
        name, option, value = command.words
        if name.startswith(("get-", "check-sat")) or name in ("eval", "echo", "simplify"):
            yield from self._flush()
            yield self._query(command)
            self.log.append(("", command.blank()))
            self.sent += 1
            return
        text = command.before + command.text
        if name == "include" or (
            name == "set-option" and option.endswith("output-channel") and "std" not in value[:4]
        ):
            yield from self._flush()
            yield "unsupported\n"
            text = command.blank()
        elif (name, option) == ("set-info", ":status") or (
            name == "set-option" and option.endswith("output-channel")
        ):
            text = command.blank(_HARMLESS)
        elif name == "set-logic" and any(earlier == "push" for earlier, _ in self.log[self.since_reset :]):
            text = command.blank(_HARMLESS)  # Z3 would forget the open scopes, and keep what they assert
        elif name == "set-option" and option == ":timeout" and value.isdecimal() and len(value) < 10:
            self.z3_timeout = int(value) / 1000
        elif name == "reset":
            self.since_reset, self.understood = len(self.log) + 1, True
        elif not _UNDERSTOOD.fullmatch(name) or (_NEEDS_Z3.fullmatch(option) and value == "true"):
            self.understood = False
        if name and not name.startswith("set-"):
            self.model = self.reason = None
        self.log.append((name, text))

    def _z3_job(self, text: str) -> Job:
        in_step, self.in_step = self.in_step and self.supervisor.has_worker(_Z3), True
        return Job(run_z3, (text, None if in_step else "".join(text for _, text in self.log[: self.sent])))

    def _ask_z3(self, job: Job) -> str:
        reply = self.supervisor.run(job, self.limits, _Z3)
        if isinstance(reply, Stopped):
            self.in_step = False
            return '(error "{}")\n'.format(reply.reason.replace('"', '""'))
        return str(reply)

    def _flush(self) -> Iterator[str]:
        if self.sent < len(self.log):
            job = self._z3_job("".join(text for _, text in self.log[self.sent :]))
            self.sent = len(self.log)
            yield self._ask_z3(job)

    def _query(self, command: Command) -> str:
        text = command.before + command.text
        if command.name.startswith("check-sat"):
            return self._check(text, race=command.words[:2] == ("check-sat", "") and self.understood)
        if command.words[:2] == ("get-info", ":reason-unknown") and self.reason:
            self.in_step = False
            limit = "timeout" if "timeout" in self.reason else "incomplete"
            return f"(:reason-unknown {'memout' if 'memory' in self.reason else limit})\n"
        if self.model is None or command.name not in _MODEL_QUERIES:
            return self._ask_z3(self._z3_job(text))
        self.in_step = False
        kept = (re.sub("[^\n]+", "", text) if name == "assert" else text for name, text in self.log)
        return self._ask_z3(Job(run_z3, (text, f"{''.join(kept)}{self.model}(check-sat)")))

    def _check(self, text: str, *, race: bool) -> str:
        def wins(result: object) -> bool:
            return isinstance(result, Solved) or (
                isinstance(result, str) and not result.endswith("unknown\n")
            )

        lanes = [Lane(_Z3, self._z3_job(text))]
        if race:
            lanes.append(Lane(_OURS, Job(run_engines, (_Lazy(self.log, self.since_reset),)), _HEAD_START))
        limits = self.limits._replace(
            seconds=min(self.limits.seconds, self.z3_timeout or self.limits.seconds)
        )
        theirs, *ours = self.supervisor.race(lanes, limits, wins)
        self.model = self.reason = None
        self.faults += [result.reason for result in ours if isinstance(result, Stopped) and result.fault]
        if ours and isinstance(ours[0], Solved):
            self.model, self.in_step = ours[0].model, False
            return "unsat\n" if self.model is None else "sat\n"
        if isinstance(theirs, Stopped):
            self.reason, self.in_step = theirs.reason, False
            return "unknown\n"
        return str(theirs)


class _Lazy:
    """Arrives in the worker as the text of the script, which is only put together if the race starts."""

    def __init__(self, log: list[tuple[str, str]], start: int) -> None:
        self.log = log
        self.start = start

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, ("".join(text for _, text in self.log[self.start :]),)
