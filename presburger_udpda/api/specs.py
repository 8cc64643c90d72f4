"""Specs as Python objects."""

import os
import warnings
from collections.abc import Iterator, Mapping
from typing import TypeAlias, Unpack

from ..syntax import spec
from ..syntax.scopes.values import Value
from ..terms.languages.rules import WordSet as ModelWordSet
from ..terms.linear import Linear
from ..terms.sets import SetExpr
from ..terms.words import Word as ModelWord
from . import languages, terms, word_sets, words
from .natsets import NatSet
from .results import Result
from .running import Options, ask
from .terms import Term
from .word_sets import WordSet
from .words import Word

Named: TypeAlias = NatSet | WordSet | Word | Term | int


class Spec(Mapping[str, Named]):
    """A parsed spec: a mapping from its names to their values, with statements to run.

    `names` are defined before the first statement. Bad input raises `SpecError`.

    >>> from presburger_udpda import N
    >>> spec = Spec("let Odd = 1 + Even  check 7 in Odd", names={"Even": 2 * N})
    >>> spec.run(), spec["Odd"].min()
    ([<holds: 7 in Odd>], 1)
    """

    def __init__(self, text: str, *, names: Mapping[str, Named] | None = None) -> None:
        self._adopt(spec.parse_spec(text, "<string>", "", _unwrapped(names)))

    @classmethod
    def read(cls, path: str | os.PathLike[str], *, names: Mapping[str, Named] | None = None) -> "Spec":
        """Return the spec in a file. The paths in its `load` statements are relative to it."""
        read = object.__new__(cls)
        read._adopt(spec.read_spec(os.fspath(path), _unwrapped(names)))
        return read

    def _adopt(self, parsed: spec.Spec) -> None:
        self._spec = parsed
        for warning in parsed.warnings:
            warnings.warn(warning, stacklevel=3)

    def run(self, **options: Unpack[Options]) -> list[Result]:
        """Return one result for each `check` and `show`, in order."""
        return [ask(statement, options, self._spec.names) for statement in self._spec.statements]

    def __getitem__(self, name: str) -> Named:
        value = self._spec.names[name]
        if isinstance(value, Linear):
            return terms.wrap(value) if value.terms else value.constant
        if isinstance(value, ModelWordSet):
            return word_sets.wrap(value)
        assert isinstance(value, SetExpr | ModelWord)
        return languages.wrap(value) if isinstance(value, SetExpr) else words.wrap(value)

    def __iter__(self) -> Iterator[str]:
        return iter(self._spec.names)

    def __len__(self) -> int:
        return len(self._spec.names)


def _unwrapped(names: Mapping[str, Named] | None) -> dict[str, Value]:
    def unwrap(value: Named) -> Value:
        if isinstance(value, Term):
            raise TypeError("a spec takes sets, words and numbers from outside, but no terms")
        if isinstance(value, str):
            raise TypeError("give a word as Word(text), and a pattern as regex(text)")
        if isinstance(value, Word):
            return words.unwrap(value)
        return Linear(value) if isinstance(value, int) else word_sets.operand(value)

    return {name: unwrap(value) for name, value in (names or {}).items()}
