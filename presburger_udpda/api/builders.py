"""Ways to make a set without writing a spec."""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Unpack

from ..base.errors import InvalidInput
from ..formats.letters import letter, named_letters
from ..formats.machines import Machine, project
from ..terms import sets
from ..terms.automata import Automaton, make_transition
from ..terms.counting import counts_of, lengths_of
from ..terms.languages import Builder, Item
from . import languages, words
from .languages import Language
from .natsets import NatSet, wrap
from .running import Options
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


def regex(pattern: str) -> Language:
    """The strings that a Python pattern matches in full."""
    return _pattern(pattern, "python")


def pattern(pattern: str) -> Language:
    """The strings that JSON Schema's `pattern` accepts: ECMA-262 with the `u` flag, found anywhere."""
    return _pattern(pattern, "ecma")


def _pattern(text: str, dialect: Literal["python", "ecma"]) -> Language:
    from ..formats.patterns import pattern_words

    if not isinstance(text, str):
        raise TypeError(f"a pattern is a str, not {type(text).__name__}")
    language, doubts = pattern_words(text, dialect)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    return languages.language(lengths_of(language))


class Grammar:
    """A context-free grammar over any alphabet, from each nonterminal's alternatives.

    The first key is the start, and a symbol that is no key is a letter. An alternative is a sequence of
    symbols or `(symbol, copies)` pairs; a `str` is a sequence of one-character symbols.

    >>> g = Grammar({"S": ["", "aSbb"]})
    >>> g.lengths().describe(), g.count("b").describe()
    ('3*N', '2*N')
    >>> g.example(length=6)
    'aabbbb'
    """

    __slots__ = ("_language",)

    def __init__(self, rules: Mapping[str, Iterable[Sequence[str | tuple[str, int]]]]) -> None:
        if not rules:
            raise InvalidInput("a grammar needs a start symbol")
        builder = Builder()
        number = {name: builder.named(name) for name in rules}
        for head, alternatives in rules.items():
            if isinstance(alternatives, str):
                raise TypeError(f"give the alternatives of {head!r} as a list")
            for alternative in alternatives:
                body = []
                for symbol, count in ((item, 1) if isinstance(item, str) else item for item in alternative):
                    if (copies := operator.index(count)) < 0:
                        raise InvalidInput(f"{symbol!r} has a negative number of copies")
                    body.append(Item(number[symbol] if symbol in number else letter(symbol), copies, copies))
                builder.add(number[head], body)
        self._language = builder.language(0)

    @classmethod
    def from_library(cls, cfg: Any) -> "Grammar":
        """From pyformlang's `CFG`, or a `lark.Lark`."""
        from ..formats.libraries import language_of

        language = language_of(cfg, empty_stack=False)
        if isinstance(language, Machine):
            raise InvalidInput("this is an automaton; the function from_library reads those")
        grammar = object.__new__(cls)
        grammar._language = language
        return grammar

    def lengths(self) -> Language:
        """The lengths of the words. The set remembers the words, for a `Spec` or for `matching`."""
        return languages.language(lengths_of(self._language))

    def count(self, letter: str) -> NatSet:
        """The numbers of times that a letter occurs in a word."""
        return wrap(counts_of(self._language, named_letters(self._language.alphabet, letter)))

    def example(
        self,
        length: int | range | NatSet | None = None,
        *,
        matching: Iterable[Language] = (),
        **options: Unpack[Options],
    ) -> str | None:
        """As `Language.example`."""
        return self.lengths().example(length, matching=matching, **options)

    def parikh(self, counts: Mapping[str, Any]) -> Any:
        """A Z3 formula: some word has each given letter as often as its integer term says."""
        from ..solve.words.lowering import letter_count_formula

        text = letter_count_formula(
            self._language, [named_letters(self._language.alphabet, c) for c in counts]
        )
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
    for index, (source, read, top, target, pushed) in enumerate(transitions):
        try:
            if read not in ("a", ""):
                raise InvalidInput('the input is "a", or "" to read nothing')
            if not all(isinstance(name, str) and name for name in (source, top, target, *pushed)):
                raise InvalidInput("states and stack symbols are strings, and not empty")
            moves.append(make_transition(source, read == "a", top, target, pushed))
        except InvalidInput as error:
            raise InvalidInput(f"transition {index}: {error}") from None
    return wrap(Automaton(start, frozenset(finals), tuple(moves)))


def load(
    path: str | os.PathLike[str],
    *,
    lengths: bool = False,
    count: str | None = None,
    empty_stack: bool = False,
    start: str | None = None,
) -> NatSet:
    """A JFLAP file or a grammar file, as the `load` statement reads it. Doubts about it become warnings.

    Without `count` the result is a `Language`. `start` picks a rule of a grammar.
    """
    from ..formats import loading

    name = os.fspath(path)
    expr, doubts = loading.load(
        name, name, lengths=lengths, count=count, start=start, empty_stack=empty_stack
    )
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return languages.wrap(expr)


def from_library(
    obj: Any, *, lengths: bool = False, count: str | None = None, empty_stack: bool = False
) -> NatSet:
    """An automaton or grammar of automata-lib or pyformlang, or a `lark.Lark`, whose letters are tokens.

    Without `count` the result is a `Language`. automata-lib's automata carry their acceptance mode.
    pyformlang's PDA accepts by final state, or with `empty_stack` by empty stack.
    """
    from ..formats.libraries import language_of

    source = language_of(obj, empty_stack=empty_stack)
    return languages.wrap(project(source, lengths=lengths, count=count, hint=_HINT))
