"""A `check-sat` as the engines get it: the commands in force, and the assumptions."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from .script import elements, tokens

OBJECTIVES = ("maximize", "minimize", "assert-soft")


class Entry(NamedTuple):
    """A command that Z3 has taken, and its name."""

    name: str
    text: str

    @property
    def argument(self) -> str:
        return elements(self.text)[1]

    @property
    def label(self) -> str | None:
        """What stands for an assertion in an unsatisfiable core."""
        if self.name != "assert" or ":named" not in self.text:
            return None
        parts = elements(self.argument)
        return parts[parts.index(":named") + 1] if parts[:1] == ["!"] and ":named" in parts else None


def without_assertions(entries: Iterable[Entry]) -> Iterator[Entry]:
    """The names that `:named` has given to their parts remain."""
    for entry in entries:
        if entry.name != "assert":
            yield entry
        elif ":named" in entry.text:
            yield Entry("names", f"(assert (or true {entry.argument}))")


class Problem(NamedTuple):
    """The entries are a logic, declarations, assertions and objectives."""

    entries: tuple[Entry, ...]
    assumptions: tuple[str, ...] = ()

    @property
    def objectives(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.name in OBJECTIVES]

    @property
    def script(self) -> str:
        """Without the objectives."""
        texts = [entry.text for entry in self.entries if entry.name not in OBJECTIVES]
        return "".join(texts + [f"(assert {term})" for term in self.assumptions])

    @property
    def labels(self) -> list[str]:
        return [label for entry in self.entries if (label := entry.label)]

    def without(self, *, label: str | None = None, assumption: str | None = None) -> "Problem":
        """Without objectives, and without one named assertion or one assumption."""
        entries: list[Entry] = []
        for entry in self.entries:
            if entry.name not in OBJECTIVES:
                entries += without_assertions([entry]) if label and entry.label == label else [entry]
        return Problem(tuple(entries), tuple(term for term in self.assumptions if term != assumption))


def has_quantifier(entries: Iterable[Entry]) -> bool:
    """Definitions count where they are used."""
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
