"""What the two workers of a script do."""

from typing import Any, NamedTuple

import z3

from ...decide.answers import satisfy
from ...decide.router import Router
from ...model.numbers import decimal
from ...model.questions import Check
from .terms import Reader

_context: Any = None


class Solved(NamedTuple):
    """`model` holds assertions that fix each constant, or is None for `unsat`."""

    model: str | None


def run_z3(text: str, replay: str | None) -> str:
    """Z3's own replies to some commands. With `replay`, start afresh and run that first, in silence."""
    global _context
    if replay is not None:
        z3.reset_params()
        _context = z3.Context()
        _evaluate(replay)
    return _evaluate(text)


def _evaluate(text: str) -> str:
    """After an error Z3 carries on, and the exception holds all its replies."""
    try:
        return str(z3.Z3_eval_smtlib2_string(_context.ref(), text))
    except z3.Z3Exception as error:
        return error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error.value)


def run_engines(script: str) -> Solved:
    """Decide the assertions of a script with the rewriting, and failing that with refinement."""
    reader = Reader()
    body = reader.read(script)
    values = satisfy(Check(body, tuple(reader.constants.values())), Router("all"))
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
