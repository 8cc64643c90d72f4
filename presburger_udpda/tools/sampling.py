"""Different random words of a language, as text that its own parser takes. The work runs in a worker."""

import time
from collections.abc import Iterator
from itertools import chain
from random import Random
from typing import NamedTuple

from ..automata.sampling.derivations import Word
from ..automata.sampling.stream import different_words
from ..automata.unary.grammars import shortest_lengths
from ..base.errors import Fault, InvalidInput, TooLarge, Undecided
from ..base.numbers import brief
from ..formats.letters import written
from ..formats.lexers import lexer_of
from ..formats.lexers.spelling import Lexer, Parser
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..solve.resolution import without_parameters
from ..solve.words.lowering import rules_of
from ..terms.languages.alphabets import Letters, Token, all_letters
from ..terms.languages.counting import counting_grammar
from ..terms.languages.rules import Language, WordSet

LONGEST = 100_000
DEFAULT_SPREAD = 30  # without lengths, a word has at most so many letters more than the shortest

_SHARE_OF_TIME = 0.9  # after which the worker returns what it has
_PATIENCE = 200  # words in a row for which no text is taken, before the search gives up
_TEXTS_PER_WORD = 3

_Judge = tuple[Lexer, Parser]


class Samples(NamedTuple):
    words: list[str]
    tokens: list[str] | None  # if the words are real text, the tokens of each
    note: str | None  # why there are fewer words than were asked for, or what was left out
    complete: bool  # there are as many words as were asked for, or it is proved that there are no more


def sample(
    supervisor: Supervisor,
    value: WordSet,
    lengths: range | None,
    count: int,
    seed: int,
    limits: Limits,
    *,
    as_text: bool = True,
) -> Samples:
    """Return up to `count` different words. With the same seed, a greater count only adds words at the end.

    The tokens of a Lark or ANTLR grammar are spelled as text, unless `as_text` is false.
    """
    if count < 0 or seed < 0:
        raise InvalidInput("the number of words and the seed cannot be negative")
    if lengths and max(lengths[0], lengths[-1]) > LONGEST:
        raise InvalidInput(f"a sample has at most {LONGEST:,} letters")
    result = supervisor.run(Job(draw, (value, lengths, count, seed, limits.seconds, as_text)), limits)
    if not isinstance(result, Stopped):
        return Samples(*result)
    if result.mistake:
        raise result.mistake
    if result.fault:
        raise Fault(result.reason.removeprefix("internal fault: "))
    advice = {"time": "; try shorter words or a longer timeout", "memory": "; try shorter words"}
    return Samples([], None, result.reason + advice.get(result.cause or "", ""), complete=False)


def draw(
    value: WordSet, lengths: range | None, count: int, seed: int, seconds: float, as_text: bool = True
) -> Samples:
    """Return what `sample` does, in this process. It stops between two words when time is nearly up."""
    search = _Search(count, Random(seed), seconds)
    value = without_parameters(value)
    language = rules_of(value, max(lengths[0], lengths[-1]) if lengths else None)
    lengths = _from_the_shortest(language) if lengths is None else lengths
    sources = _sources(value) if as_text else []
    try:
        if sources:
            return search.texts(language, lengths, sources)
    except InvalidInput as error:
        raise Undecided(f"{error}; --tokens prints the tokens instead") from None
    return search.plain(language, lengths, value.alphabet)


def _from_the_shortest(language: Language) -> range:
    shortest = shortest_lengths(counting_grammar(language)).get(0, 0)
    if shortest > LONGEST:
        raise TooLarge(f"the shortest word has {brief(shortest)} letters, and a sample at most {LONGEST:,}")
    return range(shortest, min(shortest + DEFAULT_SPREAD, LONGEST) + 1)


def _sources(value: WordSet) -> list[Language]:
    """Return the loaded grammars of tokens in a value, if each of its words is a word of one of them."""
    parts = [part for part in value.parts() if isinstance(part, Language)]
    around_holes = (body for part in parts if part.holes for _, body in part.rules)
    if any(len(body) > 1 or item[1:] != (1, 1) for body in around_holes for item in body):
        return []  # a concatenation or a repetition
    return [part for part in parts if part.origin]


class _Search:
    def __init__(self, count: int, random: Random, seconds: float) -> None:
        self.count, self.random, self.seconds = count, random, seconds
        self.deadline = time.monotonic() + _SHARE_OF_TIME * seconds
        self.found: dict[str, Word] = {}
        self.spellings: set[tuple[str, ...]] = set()  # so that no two texts differ only in their blanks
        self.taken: list[tuple[Word, _Judge]] = []

    def is_over(self) -> bool:
        return len(self.found) >= self.count or time.monotonic() > self.deadline

    def plain(self, language: Language, lengths: range, alphabet: Letters) -> Samples:
        stream = different_words(language, lengths, self.random, Letters())
        while not self.is_over() and (word := next(stream, None)) is not None:
            self.found[_written(word, alphabet)] = word
        if self.is_over():
            return self.stopped(None)
        return Samples(
            list(self.found), None, _only(len(self.found), "word", "words", lengths), complete=True
        )

    def stopped(self, tokens: list[str] | None, note: str | None = None) -> Samples:
        if len(self.found) >= self.count:
            return Samples(list(self.found), tokens, note, complete=True)
        note = f"timeout after {self.seconds:g} s, with {len(self.found)} of {self.count} words"
        return Samples(list(self.found), tokens, note, complete=False)

    def texts(self, language: Language, lengths: range, sources: list[Language]) -> Samples:
        """Return samples of a language of tokens as real text.

        Each sequence of tokens is spelled once. Only when they run out is one spelled in more ways.
        """
        lexers = [lexer_of(source.origin) for source in sources]
        mute = {t for t in language.alphabet.tokens if not any(lexer.has_text(t) for lexer in lexers)}
        stream = different_words(language, lengths, self.random, Letters(tokens=frozenset(mute)))
        refused: list[Word] = []
        for judge in _judges(lexers, sources):
            refused = self.spell_each(iter(refused), stream, judge)
            if self.is_over() or not refused:
                break
        misses = 0
        while self.taken and not self.is_over() and misses < _PATIENCE:
            misses = 0 if self.spell(*self.random.choice(self.taken)) else misses + 1

        alphabet = all_letters(each.alphabet for each in (language, *sources))
        tokens = [_written(word, alphabet) for word in self.found.values()]
        names = ", ".join(sorted(token.name for token in mute)[:6]) + ", ..." * (len(mute) > 6)
        left_out = f"words with {names} are left out, as the lexer has no text for that" if mute else None
        if self.is_over():
            return self.stopped(tokens, left_out)
        if refused:
            left_out = f"no text was found that the grammar takes for: {_written(refused[0], alphabet)[:200]}"
        if left_out:
            note = f"found {len(tokens)} of {self.count} words; {left_out}; --tokens prints tokens instead"
        else:
            note = _only(len(self.taken), "sequence of tokens", "sequences of tokens", lengths)
        return Samples(list(self.found), tokens, note, complete=not left_out)

    def spell_each(self, again: Iterator[Word], stream: Iterator[Word], judge: _Judge) -> list[Word]:
        """Spell words until there are enough, or many in a row have failed. Return those without a text."""
        refused, misses = list[Word](), 0
        for word in chain(again, stream):
            if self.is_over() or misses == _PATIENCE:
                return [*refused, word, *again]
            if any(self.spell(word, judge) for _ in range(_TEXTS_PER_WORD)):
                self.taken.append((word, judge))
                misses = 0
            else:
                refused.append(word)
                misses += 1
        return refused

    def spell(self, word: Word, judge: _Judge) -> bool:
        """Try one text for a word, and return whether it was new and was taken."""
        lexer, takes = judge
        text = lexer.spell([t if isinstance(t, Token) else Token(t) for t in word], self.random)
        if text is None or text.pieces in self.spellings or text.string in self.found or not takes(text):
            return False
        self.spellings.add(text.pieces)
        self.found[text.string] = word
        return True


def _judges(lexers: list[Lexer], sources: list[Language]) -> Iterator[_Judge]:
    """Yield each lexer with each of its parsers. A word that one pair refuses goes on to the next."""
    for lexer, source in zip(lexers, sources, strict=True):
        yield from ((lexer, parser) for parser in lexer.parsers(source.names[source.start]))


def _written(word: Word, alphabet: Letters) -> str:
    if not alphabet.tokens:
        return "".join(map(str, word))
    letters = (Letters(tokens=frozenset([x])) if isinstance(x, Token) else Letters.of(x) for x in word)
    return written(list(letters), alphabet)


def _only(count: int, singular: str, plural: str, lengths: range) -> str:
    if not lengths:
        return "no length was asked for"
    low, high = sorted((lengths[0], lengths[-1]))
    which = f"the length {low}" if low == high else f"a length from {low} to {high}"
    if count > 1:
        return f"only {count} {plural} have {which}"
    return f"{'only 1' if count else 'no'} {singular} has {which}"
