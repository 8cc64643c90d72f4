"""A `check` or `show`, with the user's own spelling of what its result may have to name."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..base.walk import run
from ..formats.text import printable
from ..terms.formulas import xors
from ..terms.linear import Linear
from ..terms.questions import Check, Question
from .parsing.parser import Branch, Tree, end_of, start_of, subtrees, ungroup
from .parsing.source import Source
from .scopes.rereading import RELATIONS, SpecScope
from .scopes.values import as_claim
from .showing import shown
from .words.doubts import warn_of_lengths

_MAX_TERMS = 100


class Statement(NamedTuple):
    file: str
    line: int
    question: Question
    text: str
    operands: tuple[str, ...] = ()
    terms: tuple[tuple[str, Linear], ...] = ()  # that a `forall` compares, for showing at a counterexample
    is_membership: bool = False
    about_lengths: bool = False  # it compares or counts languages by their lengths
    origin: tuple[Source, int] | None = None  # its spec and offset, for a case that turns out to be an error


def statement(tree: Tree, scope: SpecScope) -> Statement:
    def spelling(branch: Branch) -> str:
        start = start_of(branch)
        text = scope.source.text[start : min(end_of(branch), start + 2000)]
        return printable(re.sub(r'("[^"\n]*"|`[^`\n]*`)|(?:\s|#.*)+', lambda match: match[1] or " ", text))

    subject = ungroup(subtrees(tree)[0])
    scope.terms.clear()
    question: Question = (
        shown(tree, scope) if tree.data == "show" else scope.read(lambda: _check(subject, scope))
    )
    about_lengths = warn_of_lengths(question, tree, scope.source)
    terms: dict[str, Linear] = {}
    if isinstance(question, Check) and question.negated:
        terms = {spelling(part): linear for part, linear in islice(_outermost(tree, scope), _MAX_TERMS)}
    has_xor = scope.places and isinstance(question, Check) and any(xors(question.body))
    if has_xor or scope.is_parametric(question):
        question = scope.prepared(question, start_of(tree))
    is_relation = subject.data in RELATIONS and tree.data == "check"
    return Statement(
        scope.source.name,
        scope.source.line(start_of(tree)),
        question,
        spelling(tree),
        tuple(map(spelling, subtrees(subject)[:2])) if is_relation else (),
        tuple(terms.items()),
        is_relation and subject.data == "member",
        about_lengths,
        (scope.source, start_of(tree)),
    )


def _check(subject: Tree, scope: SpecScope) -> Check:
    if subject.data == "quantified":
        return run(scope.quantifier_block(subject))
    return Check(scope.evaluate(subject, as_claim))


def _outermost(tree: Tree, scope: SpecScope) -> Iterator[tuple[Tree, Linear]]:
    """Yield the terms of a statement that are part of no other, but for mere names and bounds."""
    pending = [tree]
    while pending:
        part = ungroup(pending.pop())
        if (linear := scope.terms.get(id(part))) is None:
            pending += reversed(subtrees(part)) if part.data != "binder" else ()
        elif part.data != "name":
            yield part, linear
