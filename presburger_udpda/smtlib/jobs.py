"""What the two workers of a script do."""

import threading
from typing import Any, NamedTuple

import z3

from ..decide.answers import satisfy
from ..decide.router import Router
from ..decide.schedule import EVERY
from ..model.errors import Fault
from ..model.numbers import decimal
from ..model.questions import Check
from .terms import Reader

_PATIENCE = 0.015  # seconds
_STACK_BYTES = 1 << 28  # Z3 recurses over deep terms


class Solved(NamedTuple):
    """`model` holds assertions that fix each constant, or is None for `unsat`."""

    model: str | None


class _Z3:
    """Runs commands in a thread, so that the worker can report a stall without disturbing Z3."""

    def __init__(self) -> None:
        self.context: Any = None
        self.replies: list[str] = []
        self.begun = 0
        self.stopping = False
        self.lock = threading.Lock()
        self.thread = threading.Thread()

    def evaluate(self, text: str) -> str:
        """After an error Z3 carries on, and the exception holds all its replies."""
        try:
            return str(z3.Z3_eval_smtlib2_string(self.context.ref(), text))
        except z3.Z3Exception as error:
            return (
                error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error.value)
            )

    def work(self, texts: list[str]) -> None:
        for text in texts:
            with self.lock:
                if self.stopping and self.begun:
                    return
                self.begun += 1
            self.replies.append(self.evaluate(text))


_z3 = _Z3()


def start_z3(texts: list[str], replay: str | None) -> tuple[list[str], bool]:
    """Z3's replies to as many texts as it gets through quickly, and whether it has stalled on the next.

    With `replay`, start afresh and run that first, in silence.
    """
    if replay is not None:
        z3.reset_params()
        _z3.context = z3.Context()
        _z3.evaluate(replay)
    _z3.replies, _z3.begun, _z3.stopping = [], 0, False
    threading.stack_size(_STACK_BYTES)
    _z3.thread = threading.Thread(target=_z3.work, args=(texts,), daemon=True)
    _z3.thread.start()
    _z3.thread.join(_PATIENCE)
    with _z3.lock:
        _z3.stopping = True
    _z3.thread.join(_PATIENCE)
    replies = list(_z3.replies)
    return replies, len(replies) < max(1, _z3.begun)


def finish_z3() -> str:
    """The reply that `start_z3` did not wait for."""
    _z3.thread.join()
    if len(_z3.replies) < _z3.begun:
        raise Fault("Z3's reply could not be read")
    return _z3.replies[-1]


def run_engines(script: str) -> Solved:
    """Decide the assertions of a script with the rewriting, and failing that with refinement."""
    reader = Reader()
    body = reader.read(script)
    values = satisfy(Check(body, tuple(reader.constants.values())), Router(EVERY))
    if values is None:
        return Solved(None)
    assertions = []
    for (name, boolean), unknown in reader.constants.items():
        digits = decimal(abs(values[unknown]))
        value = (
            str(values[unknown] >= 1).lower()
            if boolean
            else f"(- {digits})"
            if values[unknown] < 0
            else digits
        )
        assertions.append(f"(assert (= (as |{name}| {'Bool' if boolean else 'Int'}) {value}))")
    return Solved("".join(assertions))
