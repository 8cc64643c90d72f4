"""A `check` or `show`, with the user's own spelling of what its result may have to name."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..base.walk import run
from ..formats.text import printable
from ..terms.linear import Linear
from ..terms.questions import Check, Question, Show
from .claims import ClaimScope
from .parsing.parser import Branch, Tree, end_of, start_of, subtrees, tokens, ungroup
from .values import as_claim, measured
from .words.doubts import warn_of_lengths

_RELATIONS = ("property", "subset", "compared", "ordered", "matching", "member", "nonmember")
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


def statement(tree: Tree, scope: ClaimScope) -> Statement:
    def spelling(branch: Branch) -> str:
        start = start_of(branch)
        text = scope.source.text[start : min(end_of(branch), start + 2000)]
        return printable(re.sub(r'("[^"\n]*"|`[^`\n]*`)|(?:\s|#.*)+', lambda match: match[1] or " ", text))

    subject = ungroup(subtrees(tree)[0])
    question: Question
    scope.terms.clear()
    if tree.data == "show":
        what = [token.value for token in tokens(tree)[1:]]
        question = Show(*scope.evaluate(subject, partial(measured, what[0] if what else "set")))
    elif subject.data == "quantified":
        question = run(scope.quantifier_block(subject))
    else:
        question = Check(scope.evaluate(subject, as_claim))
    terms: dict[str, Linear] = {}
    if isinstance(question, Check):
        scope.require_bounded_xor(question.variables, question.body)
        if question.negated:
            terms = {spelling(part): linear for part, linear in islice(_outermost(tree, scope), _MAX_TERMS)}
    operands = tuple(map(spelling, subtrees(subject)[:2])) if subject.data in _RELATIONS else ()
    line = scope.source.line(start_of(tree))
    return Statement(
        scope.source.name,
        line,
        question,
        spelling(tree),
        operands,
        tuple(terms.items()),
        subject.data == "member",
        warn_of_lengths(question, tree, scope.source),
    )


def _outermost(tree: Tree, scope: ClaimScope) -> Iterator[tuple[Tree, Linear]]:
    """The terms of a statement that are part of no other, from left to right, and more than a name."""
    pending = [tree]
    while pending:
        part = ungroup(pending.pop())
        if (linear := scope.terms.get(id(part))) is None:
            pending += reversed(subtrees(part))
        elif part.data != "name":
            yield part, linear
