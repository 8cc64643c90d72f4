"""Sorts a script's commands into queries and the stretches between them, and drops what Z3 must not see."""

import re
from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from .script import Command, commands

_QUERY = re.compile(r"get-.*|check-sat.*|eval|echo|simplify")
_UNDERSTOOD = re.compile(r"(declare|define)-(const|fun|sort)|assert|push|pop|set-(logic|info|option)|reset.*")
_NEEDS_Z3 = re.compile(r":(produce-(unsat-cores|unsat-assumptions|proofs|assignments)|dump[-_]models)")
_HARMLESS = "(set-info :a b)"  # in place of a command that is dropped, so that :print-success still answers


class Step(NamedTuple):
    """What is left out of a replay leaves its line ends behind, so that errors keep their line numbers."""

    name: str  # of a query, "reset" or "unsupported"; empty for a stretch of other commands
    text: str
    state: str  # what of the text a replay needs
    declarations: str  # the same, without assertions
    changes: bool = False  # whether it ends the life of a model
    open_to_engines: bool = False
    seconds: float = inf


def _line_ends(text: str) -> str:
    return "\n" * text.count("\n")


class _Sorter:
    def __init__(self) -> None:
        self.stretch: list[tuple[str, str]] = []  # the name and text of each command
        self.understood = True
        self.pushed = False
        self.seconds = inf

    def flush(self) -> Iterator[Step]:
        if stretch := self.stretch:
            self.stretch = []
            text = "".join(text for _, text in stretch)
            declarations = "".join(_line_ends(text) if name == "assert" else text for name, text in stretch)
            yield Step("", text, text, declarations, any(name and name[:4] != "set-" for name, _ in stretch))

    def take(self, command: Command) -> Iterator[Step]:
        name, option, value = command.words
        text = command.before + command.text
        channel = name == "set-option" and option.endswith("output-channel")
        refused = name == "include" or (channel and value not in ('"stdout"', '"stderr"'))
        if refused or _QUERY.fullmatch(name):
            yield from self.flush()
            race = name == "check-sat" and not option and self.understood
            seconds = self.seconds if name.startswith("check-sat") else inf
            yield Step(
                "unsupported" if refused else name,
                text,
                _line_ends(text),
                _line_ends(text),
                False,
                race,
                seconds,
            )
        elif name == "reset":
            yield from self.flush()
            yield Step(name, text, text, text, changes=True)
            self.understood, self.pushed = True, False
        elif channel or (name, option) == ("set-info", ":status") or (name == "set-logic" and self.pushed):
            # After a push, set-logic would make Z3 forget the open scopes and keep what they assert.
            self.stretch.append((name, command.before + _HARMLESS + _line_ends(command.text)))
        else:
            self.stretch.append((name, text))
            self.pushed |= name == "push"
            self.understood &= bool(_UNDERSTOOD.fullmatch(name)) and not (
                value == "true" and _NEEDS_Z3.fullmatch(option)
            )
            if (name, option) == ("set-option", ":timeout") and value.isdecimal() and len(value) < 10:
                self.seconds = int(value) / 1000 or inf


def steps(chunks: Iterable[str]) -> Iterator[Step | None]:
    """Up to `exit`, with None wherever more input must be awaited, and at the end."""
    sorter = _Sorter()
    for command in commands(chunks):
        if command is None:
            yield from sorter.flush()
            yield None
        elif command.name == "exit":
            break
        else:
            yield from sorter.take(command)
    yield from sorter.flush()
    yield None
