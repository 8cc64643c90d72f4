"""Options, and the running of statements and jobs under them."""

import atexit
import os
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypedDict, Unpack

from ..decide.answers import nearest
from ..decide.races import decide
from ..decide.schedule import NAMES
from ..model.automata import Automaton
from ..model.counting import remembered
from ..model.errors import InvalidInput
from ..model.questions import membership, parts_of
from ..model.sets import SetExpr
from ..model.walk import Node, postorder
from ..syntax.statements import Statement
from ..workers.supervisor import Limits, Supervisor
from ..workers.worker import Job, Stopped, kill_all
from .results import Result, UnknownError, to_result

_EVIDENCE_SECONDS = 10.0
_NEAREST_SECONDS = 0.3


class Options(TypedDict, total=False):
    """The keyword arguments that every question takes. They mean what the flags of `udpda check` do."""

    timeout: float
    memory: int | str
    engine: str
    cross_check: bool
    explain: bool


class Settings(NamedTuple):
    limits: Limits = Limits()
    engine: str = "auto"
    cross_check: bool = False
    explain: bool = False

    def updated(self, options: Options) -> "Settings":
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        if options.get("engine", "auto") not in ("auto", *NAMES):
            raise InvalidInput(f"the engine is one of auto, {', '.join(NAMES)}")
        if not (seconds := options.get("timeout", self.limits.seconds)) > 0:
            raise InvalidInput("the timeout must be a positive number of seconds")
        return Settings(
            Limits(
                seconds, memory_in_bytes(options["memory"]) if "memory" in options else self.limits.memory
            ),
            options.get("engine", self.engine),
            options.get("cross_check", self.cross_check),
            options.get("explain", self.explain),
        )


def memory_in_bytes(size: int | str) -> int:
    """A bare number counts MiB."""
    found = re.fullmatch(r"(\d{1,15})(?:\.(\d{1,6}))?\s*(?:([kmgt])(?:i?b)?)?", str(size).strip().lower())
    if found:
        fraction = found[2] or ""
        total: int = (
            int(found[1] + fraction) * 1024 ** (1 + "kmgt".index(found[3] or "m")) // 10 ** len(fraction)
        )
        if total:
            return total
    raise InvalidInput("the memory limit is a positive size such as 500M or 2G")


_current = ContextVar("settings", default=Settings())  # noqa: B039
_idle: list[Supervisor] = []
os.register_at_fork(after_in_child=_idle.clear)
atexit.register(kill_all)


@contextmanager
def using(**options: Unpack[Options]) -> Iterator[None]:
    """Set options for a block, in this thread. It is how operators such as `<=` get theirs.

    >>> from presburger_udpda import N
    >>> with using(timeout=5, engine="smt"):
    ...     4 * N <= 2 * N
    True
    """
    token = _current.set(_current.get().updated(options))
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def _borrowed() -> Iterator[Supervisor]:
    """Workers for one thread. `list.pop` and `list.append` are atomic."""
    try:
        supervisor = _idle.pop()
    except IndexError:
        supervisor = Supervisor()
    try:
        yield supervisor
    except BaseException:
        supervisor.close()
        raise
    finally:
        _idle.append(supervisor)


def run_statement(
    supervisor: Supervisor, statement: Statement, settings: Settings, names: Mapping[str, object]
) -> Result:
    """Evidence has what is left of the statement's time, and never changes its verdict."""
    began = time.monotonic()
    outcome = decide(supervisor, statement.question, settings.limits, settings.engine, settings.cross_check)
    if (
        outcome.verdict == "fails"
        and statement.line
        and (asked := membership(statement.question))
        and asked.positive
    ):
        # Giving up costs the worker its caches, so it gets as long as it took to fill them.
        seconds = min(max(_NEAREST_SECONDS, outcome.seconds), settings.limits.seconds - outcome.seconds)
        around = supervisor.run(
            Job(nearest, (asked.set, asked.number)), settings.limits._replace(seconds=seconds)
        )
        outcome = outcome if isinstance(around, Stopped) else outcome._replace(nearest=around)
    if not settings.explain or outcome.verdict == "unknown":
        return to_result(statement, outcome)
    from ..decide.explanations import explain

    labels = {value: name for name, value in reversed(list(names.items())) if isinstance(value, SetExpr)}
    root: Node = statement.question
    sets = (node for node in postorder([root], parts_of) if isinstance(node, SetExpr))
    languages = {
        s: words.language() for s in sets if (words := remembered(s)) and not isinstance(s, Automaton)
    }
    seconds = min(_EVIDENCE_SECONDS, settings.limits.seconds - (time.monotonic() - began))
    lines = supervisor.run(
        Job(explain, (statement.question, outcome, labels, languages)),
        settings.limits._replace(seconds=seconds),
    )
    return to_result(
        statement, outcome, (f"no evidence: {lines.reason}",) if isinstance(lines, Stopped) else lines
    )


def ask(statement: Statement, options: Options, names: Mapping[str, object] | None = None) -> Result:
    settings = _current.get().updated(options)
    with _borrowed() as supervisor:
        return run_statement(supervisor, statement, settings, names or {})


def compute(job: Job, options: Options) -> Any:
    limits = _current.get().updated(options).limits
    with _borrowed() as supervisor:
        supervisor.retire_old_workers(limits)
        result = supervisor.run(job, limits)
    if isinstance(result, Stopped):
        raise UnknownError(result.reason)
    return result
