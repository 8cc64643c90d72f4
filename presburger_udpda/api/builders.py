"""Ways to make a set without writing a spec."""

import operator
import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Unpack

from ..base.errors import InvalidInput
from ..formats.letters import doubt_about, letter, named_letters
from ..formats.machines import Machine, project, typed_name
from ..syntax.words.automata import with_words
from ..terms import sets
from ..terms.automata import Automaton, make_transition
from ..terms.languages.alphabets import Letters
from ..terms.languages.counting import counts_of, lengths_of
from ..terms.languages.rules import Builder, Item
from ..terms.parametric.pending import listed, set_from
from . import languages, words
from .languages import Language
from .natsets import NatSet, Number, linear_of, wrap
from .running import Options
from .word_sets import Lengths, WordSet, warn
from .words import Word
from .z3_terms import z3_formula

_HINT = 'pass lengths=True for the lengths of its words, or count="b" for the number of b\'s'


def numbers(*members: Number) -> NatSet:
    """Return the set of the given numbers."""
    return wrap(set_from(listed, *map(linear_of, members)))


def interval(low: Number, high: Number) -> NatSet:
    """Return the numbers from `low` to `high`, both included."""
    return wrap(set_from(sets.span, linear_of(low), linear_of(high)))


def indicator(prefix: Word | str, loop: Word | str) -> NatSet:
    """Return the set whose characteristic sequence is `prefix` and then `loop` for ever."""
    return wrap(sets.Indicator(words.unwrap(prefix), words.unwrap(loop)))


def regex(pattern: str) -> Language:
    """Return the strings that a Python pattern matches in full."""
    return _pattern(pattern, "python")


def pattern(pattern: str) -> Language:
    """Return the strings that JSON Schema's `pattern` accepts: ECMA-262 with the `u` flag, found anywhere."""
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
                warn(_misreadings(alternative, number))
                for symbol, count in ((item, 1) if isinstance(item, str) else item for item in alternative):
                    if (copies := operator.index(count)) < 0:
                        raise InvalidInput(f"{symbol!r} has a negative number of copies")
                    body.append(Item(number[symbol] if symbol in number else letter(symbol), copies, copies))
                builder.add(number[head], body)
        self._language = builder.language(0)

    @classmethod
    def from_library(cls, cfg: Any) -> "Grammar":
        """Return the grammar of pyformlang's `CFG`, or of a `lark.Lark`."""
        from ..formats.libraries import language_of

        language = language_of(cfg, empty_stack=False)
        if isinstance(language, Machine):
            raise InvalidInput("this is an automaton; the function from_library reads those")
        grammar = object.__new__(cls)
        grammar._language = language
        return grammar

    def lengths(self) -> Language:
        """Return the lengths of the words. The set remembers the words, for a `Spec` or for `matching`."""
        return languages.language(lengths_of(self._language))

    def words(self) -> WordSet:
        """Return the words, which can be compared, counted, parsed and sampled."""
        return self.lengths().words()

    def count(self, letter: str) -> NatSet:
        """Return the numbers of times that a letter occurs in a word."""
        return wrap(counts_of(self._language, _named(self._language.alphabet, letter)))

    def example(
        self,
        length: Lengths = None,
        *,
        matching: Iterable[NatSet | WordSet] = (),
        **options: Unpack[Options],
    ) -> str | None:
        """Return a shortest word, as `Language.example` does."""
        return self.lengths().example(length, matching=matching, **options)

    def parikh(self, counts: Mapping[str, Any]) -> Any:
        """Return a Z3 formula: some word has each given letter as often as its integer term says."""
        from ..solve.words.lowering import letter_count_formula

        text = letter_count_formula(self._language, [_named(self._language.alphabet, c) for c in counts])
        return z3_formula(text, {f"n{index}": term for index, term in enumerate(counts.values())})


def _misreadings(alternative: Sequence[str | tuple[str, int]], names: Collection[str]) -> Iterator[str]:
    """Yield a warning for each part of an alternative that is probably not meant as letters."""
    if isinstance(alternative, str):
        if name := next((word for word in re.findall(r"\w\w+", alternative) if word in names), None):
            yield f"{alternative!r} is read character by character; to use {name!r}, give a list of symbols"
        if alternative in ("ε", "λ", "eps") and alternative not in names:
            yield f'{alternative!r} is read as letters; the empty word is ""'
    elif "" in alternative and "" not in names:
        yield 'the symbol "" counts as a letter; the empty word is an alternative without symbols'


def _named(alphabet: Letters, name: str) -> Letters:
    """Return the letters of a name, with a warning if no word has them."""
    letters = named_letters(alphabet, name)
    unclear = doubt_about(alphabet, name)
    warn(filter(None, [unclear if letters & alphabet else f"the letter {name!r} does not occur here"]))
    return letters


def automaton(
    start: str, finals: Iterable[str], transitions: Iterable[tuple[str, str, str, str, Sequence[str]]]
) -> NatSet:
    """Return the set of a pushdown automaton over one letter.

    A transition is `(state, input, top, state, pushed)`, as in a spec: the input is "a" or "", the top may
    be "$" or "_", and `pushed` lists symbols, new top first.

    >>> automaton("p", ["p"], [("p", "a", "$", "q", ["X", "$"]), ("q", "a", "X", "p", [])]).describe()
    '2*N'
    """
    if isinstance(finals, str):
        raise TypeError("give the final states as a list")
    moves, texts = [], []
    for index, (source, read, top, target, pushed) in enumerate(transitions):
        try:
            if read not in ("a", ""):
                raise InvalidInput('the input is "a", or "" to read nothing')
            if not all(isinstance(name, str) and name for name in (source, top, target, *pushed)):
                raise InvalidInput("states and stack symbols are strings, and not empty")
            moves.append(make_transition(source, read == "a", top, target, pushed))
            texts += [pushed] if isinstance(pushed, str) and len(pushed) > 1 else []
        except InvalidInput as error:
            raise InvalidInput(f"transition {index}: {error}") from None
    made = Automaton(start, frozenset(finals), tuple(moves))
    tops, entered = {move.top for move in moves}, {start, *(move.target for move in moves)}
    warn(
        f"pushed={text!r} is read character by character; for one symbol write [{text!r}]"
        for text in texts
        if text in tops
    )
    warn(
        f"no transition enters the final state {state!r}"
        for state in sorted(made.finals - entered, key=str)[:3]
    )
    return languages.wrap(with_words(made, ["a" * move.reads for move in moves]))


def load(
    path: str | os.PathLike[str],
    *,
    lengths: bool = False,
    count: str | None = None,
    empty_stack: bool = False,
    start: str | None = None,
) -> NatSet:
    """Return the set of a JFLAP or grammar file, as the `load` statement does. Doubts become warnings.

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
    """Return the set of an automaton or grammar of automata-lib or pyformlang, or of a `lark.Lark`.

    Without `count` the result is a `Language`. automata-lib's automata carry their acceptance mode.
    pyformlang's PDA accepts by final state, or with `empty_stack` by empty stack.
    """
    from ..formats.libraries import language_of

    source = language_of(obj, empty_stack=empty_stack)
    made = project(source, lengths=lengths, count=count, hint=_HINT)
    if count is not None and not named_letters(source.alphabet, typed_name(count)) & source.alphabet:
        _named(source.alphabet, str(count))
    return languages.wrap(made)
