"""What Z3 has taken so far: enough to bring a new Z3 to the same state, and to brief the engines."""

from math import inf
from typing import Literal

from . import harmless
from .problems import OBJECTIVES, Entry, Problem, has_quantifier, without_assertions
from .requests import Request
from .script import elements

_SETTINGS = ("set-option", "set-logic")
_CHECKS = ("check-sat", "check-sat-assuming")
_NO_TIMEOUT = 2**32 - 1


class History:
    def __init__(self) -> None:
        self.log: list[Entry] = []  # without queries, and mostly without closed scopes
        self.live: list[Entry] = []  # the logic, declarations, assertions and objectives in force
        self.scopes: list[tuple[int, int]] = []  # the lengths of both lists at each `push`
        self.obscure: Literal["until reset", "for good"] | None = None  # since something not known harmless
        self.global_declarations = False
        self.optimises = False  # whether there has been an objective
        self.seconds = inf  # Z3's own limit for a `check-sat`

    def set_option(self, spelling: str, value: str) -> None:
        name = harmless.option_name(spelling)
        if not harmless.is_harmless_option(name, value):
            self.obscure = "for good"
        if name in ("global_declarations", "global_decls"):
            self.global_declarations = value == "true"
        if name == "timeout" and value.isdecimal() and len(value) <= len(str(_NO_TIMEOUT)):
            self.seconds = int(value) / 1000 if 0 < int(value) < _NO_TIMEOUT else inf

    def record(self, request: Request, reply: str, failed: bool) -> bool:
        """Note a command that has been answered, and return whether the log took it."""
        (name, first, second), text = request.command.words, request.text
        if name in ("set-info", "echo"):
            return False
        labels = ":named" in text
        if not labels and (not text.startswith("(") or harmless.QUERY.fullmatch(name)):
            return False
        if reply.startswith("unsupported") and name != "set-logic":
            return False
        if (
            failed
            and not labels
            and harmless.FRUITLESS_ERROR.match(reply)
            and not harmless.PIECEMEAL.match(name)
        ):
            return False
        entry = Entry(name, text)
        if failed or (labels and name != "assert") or harmless.NUMERAL_AS_NAME.search(text):
            self._obscured_by(name)
        if name.startswith("check-sat"):
            return False
        if name == "push" and not failed:
            for _ in range(int(first or 1)):
                self.scopes.append((len(self.log), len(self.live)))
                self.log.append(Entry(name, "(push 1)"))
        elif name == "pop" and not failed:
            for _ in range(int(first or 1)):
                self._pop()
        else:
            self.log.append(entry)
            if not failed:
                self._apply(entry, first, second)
        return True

    def _obscured_by(self, name: str) -> None:
        temporary = self.obscure != "for good" and harmless.UNDONE_BY_RESET.fullmatch(name)
        self.obscure = "until reset" if temporary else "for good"

    def _apply(self, entry: Entry, first: str, second: str) -> None:
        name = entry.name
        if name == "set-option":
            self.set_option(first, second)
        elif name == "reset":
            self.live, self.scopes, self.optimises = [], [], False
            if self.obscure != "for good":
                self.log, self.obscure = [kept for kept in self.log if kept.name == "set-option"], None
        elif name == "reset-assertions":
            if self.scopes:
                self._obscured_by(name)
            self.live = [kept for kept in without_assertions(self.live) if kept.name not in OBJECTIVES]
        elif entry.text.startswith("(set-info"):  # stands in for a `set-logic`
            self.log.pop()
        else:
            self.live.append(entry)
            self.optimises |= name in OBJECTIVES
            if not (
                name in ("assert", "maximize", "minimize")
                or harmless.DECLARATION.fullmatch(name)
                or (name == "set-logic" and harmless.LOGIC.fullmatch(first))
            ):
                self._obscured_by(name)

    def _pop(self) -> None:
        logged, lived = self.scopes.pop() if self.scopes else (0, len(self.live))
        if self.obscure or self.global_declarations:
            self.log.append(Entry("pop", "(pop 1)"))
        else:
            self.log[logged:] = [entry for entry in self.log[logged:] if entry.name in _SETTINGS]
        lasting = without_assertions(self.live[lived:]) if self.global_declarations else ()
        self.live[lived:] = [entry for entry in lasting if entry.name not in OBJECTIVES]

    def replay(self) -> str:
        return "".join(entry.text for entry in self.log)

    def replay_without_assertions(self) -> str:
        return "".join(entry.text for entry in without_assertions(self.log))

    def set_logic_is_unsafe(self) -> bool:
        """Z3 would take it, forget the open scopes or the objectives, and go on to wrong answers."""
        refused = any(entry.name in ("assert", "set-logic") for entry in self.live)
        return bool(self.scopes or self.optimises) and not refused

    def problem(self, request: Request) -> Problem | None:
        """What a well-formed `check-sat` or `check-sat-assuming` asks, if the engines may join."""
        name, assumptions = request.command.name, elements(request.text)[1:]
        if self.obscure or ":named" in request.text or name not in _CHECKS:
            return None
        if name == "check-sat-assuming":
            if len(assumptions) != 1 or not assumptions[0].startswith("("):
                return None
            assumptions = elements(assumptions[0])
        return Problem(tuple(self.live), tuple(assumptions))

    def optimises_under_quantifier(self, request: Request) -> bool:
        """Z3 then says `sat` with a model that need not be optimal."""
        if not self.optimises or not any(entry.name in OBJECTIVES for entry in self.live):
            return False
        return request.command.name in _CHECKS and has_quantifier([*self.live, Entry("assert", request.text)])
