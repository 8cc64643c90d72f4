"""Warnings for questions that are about lengths, where whoever asked may well have meant the words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.walk import Node, postorder
from ...formats.letters import doubt_about
from ...terms.derived import Statistic
from ...terms.languages.alphabets import THE_LETTER, all_letters
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_claims import WordIn
from ...terms.languages.word_operators import (
    Operand,
    is_language,
    is_lettered,
    letters_in,
    operation_of,
    stands_for_lengths,
)
from ...terms.languages.word_sets import OfLength
from ...terms.questions import SetClaim, Show, parts_of
from ...terms.sets import NOTHING, ZERO, SetExpr
from ..parsing.parser import Tree, start_of, tokens
from ..parsing.source import Source


class Doubt(NamedTuple):
    signs: tuple[str, ...]  # the spellings of the operator that raises it
    in_spec: str
    in_python: str
    about_lengths: bool = True  # whether the result should say that it is


def _of_lengths(signs: tuple[str, ...], problem: str, in_spec: str, in_python: str) -> Doubt:
    advice = problem + "; for the words write {}, and for the lengths alone write {}"
    return Doubt(signs, advice.format(in_spec, "lengths(A)"), advice.format(in_python, "a.lengths()"))


_COMPARES = "this compares only the lengths"
_EQUAL = _of_lengths(("==", "=", "!=", "≠"), _COMPARES, "words(A) == words(B)", "a.words() == b.words()")
_SUBSET = _of_lengths(("subset", "⊆"), _COMPARES, "words(A) subset words(B)", "a.words() <= b.words()")
_COUNT = _of_lengths(("count",), "this counts the lengths", "count(words(A))", "a.words().count()")
_OPERATORS = {
    "&": _of_lengths(
        ("&", "∩"),
        "'&' gives the lengths that both have, even in different words",
        "words(A, B)",
        "a.words() & b",
    ),
    "\\": _of_lengths(
        ("\\", "∖"),
        "this takes away the lengths of the right side, whatever its words",
        "words(A \\ B)",
        "a.words() - b",
    ),
}
_JOINED = "a set of numbers that is joined to a language stands for all strings of those lengths; "
_ANY_LETTERS = Doubt(
    ("|", "∪", "+"),
    _JOINED + "for their spellings write numerals(E), and for words of a's write words(E)",
    _JOINED + "for their spellings write numerals(e)",
    about_lengths=False,
)


def doubts_about(question: Node) -> Iterator[Doubt]:
    """Return the doubts about a question, perhaps with repeats."""

    def parts(node: Node) -> list[Node]:
        """The operands of an operation count too, since it may have simplified them away."""
        operation = operation_of(node) if isinstance(node, SetExpr) else None
        return [*parts_of(node), *(operation.operands if operation else ())]

    for node in postorder([question], parts):
        if isinstance(node, SetClaim) and _differ_in_words(node.sets):
            yield _SUBSET if node.relation == "subset" else _EQUAL
        elif isinstance(node, Show | Statistic) and node.what == "count" and is_lettered(node.set):
            yield _COUNT
        elif isinstance(node, SetExpr) and (operation := operation_of(node)):
            if operation.sign in _OPERATORS and _differ_in_words(operation.operands):
                yield _OPERATORS[operation.sign]
        elif isinstance(node, Language) and any(map(_is_any_string, _joined(node))):
            yield _ANY_LETTERS
        elif isinstance(node, WordIn):
            unclear = filter(None, (doubt_about(node.words.alphabet, tally.name) for tally in node.tallies))
            yield from (Doubt(("count",), text, text, about_lengths=False) for text in unclear)


def _differ_in_words(operands: tuple[Operand, ...]) -> bool:
    languages = [operand for operand in operands if is_language(operand)]
    return len(languages) > 1 and bool(all_letters(map(letters_in, languages)) - THE_LETTER)


def _joined(language: Language) -> tuple[WordSet, ...]:
    return () if any(language.names) else language.operands()


def _is_any_string(words: WordSet) -> bool:
    return (
        isinstance(words, OfLength) and words.letters != THE_LETTER and words.lengths not in (NOTHING, ZERO)
    )


def warn_of_lengths(question: Node, statement: Tree, source: Source) -> bool:
    """Warn of each doubt about a statement, and return whether its result should say "the lengths".

    A warning points at the operator, or at the statement if that came in through a name.
    """
    doubts = list(dict.fromkeys(doubts_about(question)))
    for doubt in doubts:
        signs = (
            token for tree in statement.iter_subtrees() for token in tokens(tree) if token in doubt.signs
        )
        source.warn(min(map(start_of, signs), default=start_of(statement)), doubt.in_spec)
    return any(doubt.about_lengths for doubt in doubts)


def warn_of_definitions(definitions: Iterable[tuple[object, Tree]], source: Source) -> None:
    """Warn of each `let` that meets languages by their lengths, unless the spec has used it as words."""
    for value, tree in definitions:
        if isinstance(value, SetExpr) and stands_for_lengths(value):
            warn_of_lengths(value, tree, source)
