"""Ways to make a set without writing a spec."""

import operator
import os
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..formats.machines import project
from ..model import sets
from ..model.automata import Automaton, make_transition
from ..model.errors import InvalidInput
from ..model.grammars import LetterGrammar, Production
from . import words
from .natsets import NatSet, wrap
from .words import Word
from .z3_terms import z3_formula

_HINT = 'pass lengths=True for the lengths of its words, or count="b" for the number of b\'s'


def numbers(*members: int) -> NatSet:
    """The set of the given numbers."""
    return wrap(sets.finite(map(operator.index, members)))


def interval(low: int, high: int) -> NatSet:
    """From `low` to `high`, both included."""
    return wrap(sets.span(operator.index(low), operator.index(high)))


def indicator(prefix: Word | str, loop: Word | str) -> NatSet:
    """The set whose characteristic sequence is `prefix` and then `loop` for ever."""
    return wrap(sets.Indicator(words.unwrap(prefix), words.unwrap(loop)))


def regex(pattern: str) -> NatSet:
    """The lengths of the strings that a Python pattern matches in full."""
    from ..formats.regex import regex_lengths

    return wrap(regex_lengths(pattern))


class Grammar:
    """A context-free grammar over any alphabet, from each nonterminal's alternatives.

    The first key is the start, and a symbol that is no key is a letter. An alternative is a sequence of
    symbols or `(symbol, copies)` pairs; a `str` is a sequence of one-character symbols.

    >>> g = Grammar({"S": ["", "aSbb"]})
    >>> g.lengths().describe(), g.count("b").describe()
    ('3*N', '2*N')
    """

    __slots__ = ("_grammar",)

    def __init__(self, rules: Mapping[str, Iterable[Sequence[str | tuple[str, int]]]]) -> None:
        if not rules:
            raise InvalidInput("a grammar needs a start symbol")
        number = {name: index for index, name in enumerate(rules)}
        productions = []
        for head, alternatives in rules.items():
            if isinstance(alternatives, str):
                raise TypeError(f"give the alternatives of {head!r} as a list")
            for alternative in alternatives:
                copies: Counter[str] = Counter()
                for symbol, count in ((item, 1) if isinstance(item, str) else item for item in alternative):
                    if count < 0:
                        raise InvalidInput(f"{symbol!r} has a negative number of copies")
                    copies[symbol] += operator.index(count)
                letters = {symbol: count for symbol, count in copies.items() if symbol not in number}
                body = tuple((number[symbol], count) for symbol, count in copies.items() if symbol in number)
                productions.append(Production(number[head], letters, body))
        self._grammar = LetterGrammar(tuple(number), tuple(productions))

    @classmethod
    def from_library(cls, cfg: Any) -> "Grammar":
        """From pyformlang's `CFG`."""
        from ..formats.libraries import language_of

        language = language_of(cfg, empty_stack=False)
        if not isinstance(language, LetterGrammar):
            raise InvalidInput("this is an automaton; the function from_library reads those")
        grammar = object.__new__(cls)
        grammar._grammar = language
        return grammar

    def lengths(self) -> NatSet:
        """The lengths of the words."""
        return wrap(self._grammar.counting())

    def count(self, letter: str) -> NatSet:
        """The numbers of times that a letter occurs in a word."""
        return wrap(self._grammar.counting(letter))

    def parikh(self, counts: Mapping[str, Any]) -> Any:
        """A Z3 formula: some word has each given letter as often as its integer term says."""
        from ..decide.conversions import letter_count_formula

        text = letter_count_formula(self._grammar, list(counts))
        return z3_formula(text, {f"n{index}": term for index, term in enumerate(counts.values())})


def automaton(
    start: str, finals: Iterable[str], transitions: Iterable[tuple[str, str, str, str, Sequence[str]]]
) -> NatSet:
    """The set of a pushdown automaton over one letter.

    A transition is `(state, input, top, state, pushed)`, as in a spec: the input is "a" or "", the top may
    be "$" or "_", and `pushed` lists symbols, new top first.

    >>> automaton("p", ["p"], [("p", "a", "$", "q", ["X", "$"]), ("q", "a", "X", "p", [])]).describe()
    '2*N'
    """
    if isinstance(finals, str):
        raise TypeError("give the final states as a list")
    moves = []
    for index, (source, letter, top, target, pushed) in enumerate(transitions):
        try:
            if letter not in ("a", ""):
                raise InvalidInput('the input is "a", or "" to read nothing')
            if not all(isinstance(name, str) and name for name in (source, top, target, *pushed)):
                raise InvalidInput("states and stack symbols are strings, and not empty")
            moves.append(make_transition(source, letter == "a", top, target, pushed))
        except InvalidInput as error:
            raise InvalidInput(f"transition {index}: {error}") from None
    return wrap(Automaton(start, frozenset(finals), tuple(moves)))


def load(
    path: str | os.PathLike[str],
    *,
    lengths: bool = False,
    count: str | None = None,
    empty_stack: bool = False,
) -> NatSet:
    """The set of a JFLAP file, as the `load` statement reads it. Doubts about the file become warnings."""
    from ..formats import jflap

    try:
        expr, doubts = jflap.load(os.fspath(path), lengths=lengths, count=count, empty_stack=empty_stack)
    except InvalidInput as error:
        raise InvalidInput(f"{os.fspath(path)}: {error}") from None
    for doubt in doubts:
        warnings.warn(f"{os.fspath(path)}: {doubt}", stacklevel=2)
    return wrap(expr)


def from_library(
    obj: Any, *, lengths: bool = False, count: str | None = None, empty_stack: bool = False
) -> NatSet:
    """The set of an automaton or grammar of automata-lib or pyformlang.

    automata-lib's automata carry their acceptance mode. pyformlang's PDA accepts by final state, or with
    `empty_stack` by empty stack.
    """
    from ..formats.libraries import language_of

    return wrap(project(language_of(obj, empty_stack=empty_stack), lengths=lengths, count=count, hint=_HINT))
