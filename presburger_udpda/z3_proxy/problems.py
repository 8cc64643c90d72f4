"""A `check-sat` as the engines get it, and their answer. Both are still SMT-LIB text."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from .script import elements, tokens

OBJECTIVES = ("maximize", "minimize", "assert-soft")


class Entry(NamedTuple):
    """A command that Z3 has accepted: its name, such as `assert`, and its whole text."""

    name: str
    text: str

    @property
    def argument(self) -> str:
        return elements(self.text)[1]

    @property
    def label(self) -> str | None:
        """The name that stands for this assertion in an unsatisfiable core, if it has one."""
        if self.name != "assert" or ":named" not in self.text:
            return None
        parts = elements(self.argument)
        return parts[parts.index(":named") + 1] if parts[:1] == ["!"] and ":named" in parts else None


def without_assertions(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Yield the entries, but for the assertions.

    An assertion may define names with `:named`. It is then replaced by a tautology that defines them too.
    """
    for entry in entries:
        if entry.name != "assert":
            yield entry
        elif ":named" in entry.text:
            yield Entry("names", f"(assert (or true {entry.argument}))")


class Problem(NamedTuple):
    """The logic, declarations, assertions and objectives in force, and the assumptions of one check."""

    entries: tuple[Entry, ...]
    assumptions: tuple[str, ...] = ()

    @property
    def objectives(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.name in OBJECTIVES]

    @property
    def script(self) -> str:
        """The problem as SMT-LIB commands, with the assumptions asserted and the objectives left out."""
        texts = [entry.text for entry in self.entries if entry.name not in OBJECTIVES]
        return "".join(texts + [f"(assert {term})" for term in self.assumptions])

    @property
    def labels(self) -> list[str]:
        return [label for entry in self.entries if (label := entry.label)]

    def without(self, *, label: str | None = None, assumption: str | None = None) -> "Problem":
        """Return the problem without its objectives, and without one named assertion or one assumption."""
        entries: list[Entry] = []
        for entry in self.entries:
            if entry.name not in OBJECTIVES:
                entries += without_assertions([entry]) if label and entry.label == label else [entry]
        return Problem(tuple(entries), tuple(term for term in self.assumptions if term != assumption))


class Solved(NamedTuple):
    """The engines' answer. `model` holds assertions that fix each constant, or is None for `unsat`."""

    model: str | None
    unbounded: int | None = None  # the index of the first objective that has no optimum


def has_quantifier(entries: Iterable[Entry]) -> bool:
    """Return whether the entries have a quantifier. One in a definition counts only if that is used."""
    quantified = {"forall", "exists"}
    for name, text in entries:
        words = [token[0].strip("|") for token in tokens(text)]
        if not quantified.isdisjoint(words):
            if name in ("define-fun", "define-const"):
                quantified.add(words[2])
            elif name == "names":
                quantified.update(label for word, label in pairwise(words) if word == ":named")
            else:
                return True
    return False
