"""Options, and the running of statements and jobs under them."""

import atexit
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypedDict, TypeVar, Unpack

from ..base.errors import InvalidInput
from ..portfolio.settings import Settings
from ..portfolio.statements import outcome_and_evidence
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Job, Stopped, kill_all
from ..render.reports import reported
from ..syntax.statements import Statement
from ..terms.parametric.dependence import Dependence, is_parametric
from ..terms.questions import Check, Question
from .results import Result, UnknownError

T = TypeVar("T")


class Options(TypedDict, total=False):
    """The keyword arguments that every question takes. They mean what the flags of `udpda check` do."""

    timeout: float
    memory: int | str
    engine: str
    cross_check: bool
    explain: bool
    certify: bool
    scheduler: str | None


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
    """Lend this thread a supervisor that no other is using.

    `list.pop` and `list.append` are atomic, so no lock is needed.
    """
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


def ask(statement: Statement, options: Options, names: Mapping[str, object] | None = None) -> Result:
    settings = _current.get().updated(options)
    with _borrowed() as supervisor:
        return reported(
            Result, statement, *outcome_and_evidence(supervisor, statement, settings, names or {})
        )


def ask_closed(question: Question, text: str, options: Options, operands: tuple[str, ...] = ()) -> Result:
    """Return the result of a question that was built in Python, where a variable may be left unbound."""
    if is_parametric(question) or (
        isinstance(question, Check) and question.body.free | {*question.variables}
    ):
        from ..logic.parameters.preparation import prepared

        if free := Dependence(question).free[question]:
            raise InvalidInput(
                f"no quantifier binds {', '.join(sorted(v.name for v in free))}; "
                "about a set with variables, use Claim.subset, maximum and the like under forall"
            )
        question = prepared(question)
    return ask(Statement("", 0, question, text, operands), options)


def supervised(task: Callable[[Supervisor, Limits], T], options: Options) -> T:
    """Return what a task makes of this thread's workers and the limits in force."""
    limits = _current.get().updated(options).limits
    with _borrowed() as supervisor:
        supervisor.retire_old_workers(limits)
        return task(supervisor, limits)


def compute(job: Job, options: Options) -> Any:
    result = supervised(lambda supervisor, limits: supervisor.run(job, limits), options)
    if isinstance(result, Stopped):
        raise result.mistake or UnknownError(result.reason)
    return result
