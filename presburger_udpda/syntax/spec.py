"""Reads a whole spec: its definitions, and the questions it asks."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from ..base.errors import InvalidInput
from ..base.walk import run
from ..formats.text import read_text, unix_lines
from ..terms.formulas import Formula
from ..terms.languages.word_operators import is_language
from ..terms.linear import Linear
from ..terms.parametric.pending import Singleton
from ..terms.questions import Show
from ..terms.sets import SetExpr
from .loading import loaded
from .parsing.parser import Broken, Tree, end_of, parse, start_of, subtrees, tokens
from .parsing.source import Problem, Source, SpecError, problem_of
from .scopes import blocks
from .scopes.abbreviations import MAX_EXPANSIONS, abbreviation, parameters_of
from .scopes.expressions import BUILT_IN, EMPTY_WORDS, FUNCTIONS, MAX_TOTAL_BITS, TRUTH_VALUES, Binding
from .scopes.rereading import SpecScope
from .scopes.values import Integers, Value, kind_of
from .statements import Statement, statement
from .words.doubts import warn_of_definitions

_MAX_ERRORS = 100
_MAX_REREADING = 5_000_000  # characters; going on after a syntax error costs a pass over the text


class Spec(NamedTuple):
    names: Mapping[str, Value]
    statements: list[Statement]
    warnings: list[str]
    source: Source


def read_spec(path: str, names: Mapping[str, Value] | None = None) -> Spec:
    """Return the spec in a file, or on standard input for `-`."""
    name = "<stdin>" if path == "-" else path
    with Source(name, "").blame(0):
        text = read_text(path)
    return parse_spec(text, name, os.path.dirname(path), names)


def parse_spec(text: str, name: str, folder: str = "", names: Mapping[str, Value] | None = None) -> Spec:
    """Return the spec in a text, or raise one `SpecError` that lists all that is wrong."""
    source = Source(name, unix_lines(text))
    reading = Reading(source, folder, names or {})
    if reading.errors:
        raise source.errors(list(reading.errors))
    if not reading.statements and not reading.places:
        raise source.error(
            0, "there are no statements here; a first one might be: check 43 in 6*N + 9*N + 20*N"
        )
    warnings = list(map(source.report, source.warnings))
    return Spec(reading.scope.names, list(reading.statements.values()), warnings, source)


class Reading:
    """All that can be made of a spec, errors or not. Whatever uses a broken definition is passed over."""

    def __init__(self, source: Source, folder: str, names: Mapping[str, Value]) -> None:
        self.source, self.folder = source, folder
        self.scope = SpecScope(source)
        self.scope.names.update(names)
        self.statements: dict[tuple[int, int], Statement] = {}  # by their offsets, from and to
        self.places: dict[str, int] = {}
        self.errors: dict[Problem, None] = {}
        self._broken: set[str] = set()
        self._definitions: list[tuple[Value, Tree]] = []
        try:
            _refuse_other_formats(source)
        except SpecError as error:
            self.errors[problem_of(error)] = None
            return
        most = max(3, min(_MAX_ERRORS, _MAX_REREADING // (len(source.text) + 1)))
        for part in parse(source):
            if isinstance(part, Broken):
                self.errors[part.problem] = None
                self._broken.add(part.name)
            else:
                self._attempt(part)
            if len(self.errors) >= most or (self.errors and self._is_spent()):
                break
        warn_of_definitions(self._definitions, source)

    def _is_spent(self) -> bool:
        """Return whether a limit on the whole spec is passed, so all later statements would fail too."""
        return self.scope.bits > MAX_TOTAL_BITS or len(self.scope.expansions) >= MAX_EXPANSIONS

    def _attempt(self, tree: Tree) -> None:
        scope = self.scope
        abbreviations = scope.abbreviations
        try:
            if tree.data in ("check", "show"):
                self.statements[start_of(tree), end_of(tree)] = statement(tree, scope)
            else:
                self._define(tree)
        except SpecError as error:
            scope.bound, scope.needs, scope.abbreviations = {}, [], abbreviations
            if not self._follows_from_another(problem_of(error), tree):
                self.errors[problem_of(error)] = None
            if tree.data not in ("check", "show") and not self._is_taken(tokens(tree)[1]):
                self._broken.add(str(tokens(tree)[1]))

    def _follows_from_another(self, problem: Problem, tree: Tree) -> bool:
        return bool(self._broken) and any(
            start_of(token) == problem.offset and token in self._broken and not self._is_taken(token)
            for part in tree.iter_subtrees()
            for token in tokens(part)
        )

    def _is_taken(self, name: str) -> bool:
        return name in self.scope.names or name in self.scope.abbreviations or name in BUILT_IN

    def _define(self, tree: Tree) -> None:
        scope, source, defined = self.scope, self.source, tokens(tree)[1]
        if self._is_taken(defined):
            place = self.places.get(defined)
            where = "outside this spec" if place is None else f"on line {source.line(place)}"
            where = "by the language" if defined in BUILT_IN else where
            raise source.error(
                start_of(defined), f"'{defined}' is already defined {where}; choose another name"
            )
        if parameters := parameters_of(tree):
            known = [*scope.names, *BUILT_IN, *EMPTY_WORDS, *TRUTH_VALUES]
            made = abbreviation(tree, source, known, scope.abbreviations, FUNCTIONS)
            if tree.data != "abbreviation":
                scope.try_block(tree, dict.fromkeys(map(str, parameters), Binding(Linear())))
            scope.abbreviations[str(defined)] = made
        else:
            scope.names[str(defined)] = _definition(tree, scope, self.folder)
            self._definitions.append((scope.names[str(defined)], tree))
        self.places[str(defined)] = start_of(defined)


def _refuse_other_formats(source: Source) -> None:
    start = source.text[:2000].lstrip()
    if start.startswith("<"):
        file = os.path.basename(source.name)
        raise source.error(
            0, f'this is XML, not a spec; for a JFLAP file, write a spec with: load M = "{file}"'
        )
    if start.startswith(("(", ";")):
        raise source.error(0, f"this is SMT-LIB, not a spec; run: udpda solve {source.name}")


def _prepared(value: Value, scope: SpecScope, offset: int) -> Value:
    """Return a value that `let` names, once its parameters are known to have finite domains."""
    if isinstance(value, Linear) and value.terms:
        scope.prepared(Show("value", Singleton(value)), offset)
    elif isinstance(value, SetExpr) and scope.is_parametric(value):
        reduced: SetExpr = scope.prepared(Show("set", value), offset).set
        return value if is_language(value) else reduced
    return value


def _definition(tree: Tree, scope: SpecScope, folder: str) -> Value:
    def nameable(value: Value) -> Value:
        if isinstance(value, Formula | Integers):
            raise InvalidInput(f"`let` names a number, a set or a word, but this is {kind_of(value)}")
        return value

    match tree.data:
        case "let":
            value, scope.needs_of[tokens(tree)[1]] = scope.read(
                lambda: run(scope.binding(subtrees(tree)[0], nameable))
            )
            return _prepared(value, scope, start_of(tree))
        case "grammar":
            return scope.read(lambda: blocks.grammar(tree, scope))
        case "slp":
            return scope.read(lambda: blocks.program(tree, scope))
        case "automaton":
            return blocks.automaton(tree, scope.source)
    return loaded(tree, scope.source, folder)
