"""Reads a whole spec: its definitions, and the questions it asks."""

import os
import re
from collections.abc import Mapping
from typing import NamedTuple

from ..formats.text import printable, read_text, unix_lines
from ..model.errors import InvalidInput
from ..model.formulas import Formula
from ..model.questions import Check, Question, Show
from ..model.walk import run
from . import blocks
from .abbreviations import abbreviation
from .claims import ClaimScope
from .expressions import BUILT_IN, EMPTY_WORDS, FUNCTIONS
from .loading import loaded
from .parser import Branch, Tree, end_of, parse, start_of, subtrees, tokens, ungroup
from .source import Source
from .values import Integers, Value, as_claim, as_set, kind_of


class Statement(NamedTuple):
    """A question, with the user's own spelling of it and of its operands for use in messages."""

    file: str
    line: int
    question: Question
    text: str
    operands: tuple[str, ...] = ()


class Spec(NamedTuple):
    names: Mapping[str, Value]
    statements: list[Statement]
    warnings: list[str]
    size: int  # in characters


def read_spec(path: str, names: Mapping[str, Value] | None = None) -> Spec:
    """Read a file, or standard input for `-`."""
    name = "<stdin>" if path == "-" else path
    with Source(name, "").blame(0):
        text = read_text(path)
    return parse_spec(text, name, os.path.dirname(path), names)


def parse_spec(text: str, name: str, folder: str = "", names: Mapping[str, Value] | None = None) -> Spec:
    source = Source(name, unix_lines(text))
    _refuse_other_formats(source)
    trees = parse(source)
    if not trees:
        raise source.error(
            0, "there are no statements here; a first one might be: check 43 in 6*N + 9*N + 20*N"
        )
    scope = ClaimScope(source)
    scope.names.update(names or {})
    places: dict[str, int] = {}
    statements = []
    for tree in trees:
        if tree.data in ("check", "show"):
            statements.append(_statement(tree, scope))
            continue
        defined = tokens(tree)[1]
        if defined in scope.names or defined in scope.abbreviations or defined in BUILT_IN:
            where = f"on line {source.line(places[defined])}" if defined in places else "outside this spec"
            where = "by the language" if defined in BUILT_IN else where
            raise source.error(
                start_of(defined), f"'{defined}' is already defined {where}; choose another name"
            )
        if tree.data == "abbreviation":
            known = [*scope.names, *BUILT_IN, *EMPTY_WORDS]
            scope.abbreviations[str(defined)] = abbreviation(
                tree, source, known, scope.abbreviations, FUNCTIONS
            )
        else:
            scope.names[str(defined)] = _definition(tree, scope, folder)
        places[defined] = start_of(defined)
    return Spec(scope.names, statements, source.warnings, len(text))


def _refuse_other_formats(source: Source) -> None:
    start = source.text[:2000].lstrip()
    if start.startswith("<"):
        file = os.path.basename(source.name)
        raise source.error(
            0, f'this is XML, not a spec; for a JFLAP file, write a spec with: load M = "{file}"'
        )
    if start.startswith(("(", ";")):
        raise source.error(0, f"this is SMT-LIB, not a spec; run: udpda solve {source.name}")


def _definition(tree: Tree, scope: ClaimScope, folder: str) -> Value:
    def nameable(value: Value) -> Value:
        if isinstance(value, Formula | Integers):
            raise InvalidInput(f"`let` names a number, a set or a word, but this is {kind_of(value)}")
        return value

    match tree.data:
        case "let":
            value, scope.needs_of[tokens(tree)[1]] = run(scope.binding(subtrees(tree)[0], nameable))
            return value
        case "grammar":
            return blocks.grammar(tree, scope)
        case "slp":
            return blocks.program(tree, scope)
        case "automaton":
            return blocks.automaton(tree, scope.source)
    return loaded(tree, scope.source, folder)


def _statement(tree: Tree, scope: ClaimScope) -> Statement:
    def spelling(branch: Branch) -> str:
        start = start_of(branch)
        text = scope.source.text[start : min(end_of(branch), start + 2000)]
        return printable(re.sub(r'("[^"\n]*")|(?:\s|#.*)+', lambda match: match[1] or " ", text))

    subject = ungroup(subtrees(tree)[0])
    question: Question
    if tree.data == "show":
        what = [token.value for token in tokens(tree)[1:]]
        question = Show(what[0] if what else "set", scope.evaluate(subject, as_set))
    elif subject.data == "quantified":
        question = run(scope.quantifier_block(subject))
    else:
        question = Check(scope.evaluate(subject, as_claim))
    if isinstance(question, Check):
        scope.require_bounded_xor(question.variables, question.body)
    relations = ("property", "subset", "compared", "ordered", "matching")
    operands = tuple(map(spelling, subtrees(subject)[:2])) if subject.data in relations else ()
    return Statement(scope.source.name, scope.source.line(start_of(tree)), question, spelling(tree), operands)
