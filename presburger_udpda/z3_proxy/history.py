"""Records the commands that Z3 has accepted, to bring a new Z3 to the same state and to brief the engines."""

from math import inf
from typing import NamedTuple

from . import harmless
from .problems import OBJECTIVES, Entry, Problem, has_quantifier, without_assertions
from .requests import Request
from .script import elements

_SETTINGS = ("set-option", "set-logic")
_CHECKS = ("check-sat", "check-sat-assuming")
_NO_TIMEOUT = 2**32 - 1


class Doubt(NamedTuple):
    """Something not known to be harmless has happened, so the engines stay out."""

    reason: str
    survives_reset: bool


class History:
    def __init__(self) -> None:
        self.log: list[Entry] = []  # what to replay: no queries, and mostly no closed scopes
        self.in_force: list[Entry] = []  # the logic, declarations, assertions and objectives
        self.scopes: list[tuple[int, int]] = []  # the lengths of both lists at each open `push`
        self.doubt: Doubt | None = None
        self.global_declarations = False
        self.had_recursion = False  # Z3 remembers part of a recursive definition after its `pop`
        self.had_objective = False
        self.seconds = inf  # Z3's own limit for a `check-sat`
        self.verbose = False

    def set_option(self, spelling: str, value: str) -> None:
        name = harmless.option_name(spelling)
        if not harmless.is_harmless_option(name, value):
            self._note_doubt("set-option", f"the option {name}={value} may do more than steer Z3's search")
        if name in ("global_declarations", "global_decls"):
            self.global_declarations = value == "true"
        if name in ("verbose", "verbosity"):
            self.verbose = bool(value.strip("0"))
        if name == "timeout" and value.isdecimal() and len(value) <= len(str(_NO_TIMEOUT)):
            self.seconds = int(value) / 1000 if 0 < int(value) < _NO_TIMEOUT else inf

    def record(self, request: Request, reply: str, failed: bool) -> bool:
        """Note a command that Z3 has answered. Return whether it was logged, as it may have had an effect."""
        (name, first, second), text, line = request.command.words, request.text, request.command.line
        if name in ("set-info", "echo"):
            return False
        gives_names = ":named" in text
        if not gives_names and (not text.startswith("(") or harmless.is_query(name)):
            return False
        if reply.startswith("unsupported") and name != "set-logic":
            return False
        if failed and not gives_names and harmless.is_fruitless_error(name, reply):
            return False
        if failed:
            self._note_doubt(name, f"the command at line {line} failed, and may have had part of its effect")
        elif gives_names and name != "assert":
            self._note_doubt(name, f"line {line} has :named outside an assertion")
        elif harmless.has_numeral_as_name(text):
            self._note_doubt(name, f"line {line} has a name that looks like a negative number")
        if name.startswith("check-sat"):
            return False
        if name == "push" and not failed:
            for _ in range(int(first or 1)):
                self.scopes.append((len(self.log), len(self.in_force)))
                self.log.append(Entry(name, "(push 1)"))
        elif name == "pop" and not failed:
            for _ in range(int(first or 1)):
                self._pop()
        else:
            self.log.append(Entry(name, text))
            if not failed:
                self._apply(self.log[-1], first, second)
        return True

    def _note_doubt(self, command: str, reason: str) -> None:
        """Keep the first reason of those that last longest."""
        lasting = not harmless.is_undone_by_reset(command)
        if self.doubt is None or lasting > self.doubt.survives_reset:
            self.doubt = Doubt(reason, lasting)

    def _apply(self, entry: Entry, first: str, second: str) -> None:
        """Note the effect of a command that succeeded, given its first two arguments."""
        name = entry.name
        if name == "set-option":
            self.set_option(first, second)
        elif name == "reset":
            self.in_force, self.scopes, self.had_objective = [], [], False
            if not (self.doubt and self.doubt.survives_reset):
                self.log = [kept for kept in self.log if kept.name == "set-option"]
                self.doubt, self.had_recursion = None, False
        elif name == "reset-assertions":
            if self.scopes:
                self._note_doubt(name, "reset-assertions was used inside a scope")
            self.in_force = _declarations(self.in_force)
        elif entry.text.startswith("(set-info"):  # it was sent in place of an unsafe `set-logic`
            self.log.pop()
        else:
            self.in_force.append(entry)
            self.had_objective |= name in OBJECTIVES
            self.had_recursion |= name in harmless.RECURSIVE_DEFINITIONS
            if name == "set-logic":
                if not harmless.is_integer_logic(first):
                    self._note_doubt(name, f"the logic {first} is not one of integer arithmetic")
            elif name not in ("assert", "maximize", "minimize") and name not in harmless.DECLARATIONS:
                self._note_doubt(name, f"they do not know the command {name}")

    def _pop(self) -> None:
        """Close one scope. It is cut out of the log, unless some of it may outlast the `pop`."""
        logged, kept = self.scopes.pop() if self.scopes else (0, len(self.in_force))
        if self.doubt or self.global_declarations or self.had_recursion:
            self.log.append(Entry("pop", "(pop 1)"))
        else:
            self.log[logged:] = [entry for entry in self.log[logged:] if entry.name in _SETTINGS]
        self.in_force[kept:] = _declarations(self.in_force[kept:]) if self.global_declarations else []

    def replay(self) -> str:
        """Return a script that brings a new Z3 to the present state."""
        return "".join(entry.text for entry in self.log)

    def replay_without_assertions(self) -> str:
        return "".join(entry.text for entry in without_assertions(self.log))

    def set_logic_is_unsafe(self) -> bool:
        """Return whether a `set-logic` now would make Z3 forget its open scopes or objectives."""
        z3_refuses = any(entry.name in ("assert", "set-logic") for entry in self.in_force)
        return bool(self.scopes or self.had_objective) and not z3_refuses

    def problem(self, request: Request) -> Problem | str:
        """Return what a command of the `check-sat` family asks, or else why the engines must stay out."""
        name, assumptions = request.command.name, elements(request.text)[1:]
        if self.doubt:
            return self.doubt.reason
        if name not in _CHECKS:
            return f"{name} is for Z3 alone"
        if ":named" in request.text:
            return "an assumption has :named"
        if name == "check-sat-assuming":
            if len(assumptions) != 1 or not assumptions[0].startswith("("):
                return "the assumptions are not one list"
            assumptions = elements(assumptions[0])
        return Problem(tuple(self.in_force), tuple(assumptions))

    def optimises_under_quantifier(self, request: Request) -> bool:
        """Return whether a check has objectives and quantifiers. Z3's model then need not be optimal."""
        if not self.had_objective or not any(entry.name in OBJECTIVES for entry in self.in_force):
            return False
        return request.command.name in _CHECKS and has_quantifier(
            [*self.in_force, Entry("assert", request.text)]
        )


def _declarations(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in without_assertions(entries) if entry.name not in OBJECTIVES]
