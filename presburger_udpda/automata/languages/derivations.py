"""From how often a derivation uses each rule to its word, compressed, and without search.

Finished words travel upwards. Each takes the next free place for its nonterminal in some use of a rule, and
a use with all places taken is a finished word. Any order of the places would do but for closing a cycle
on itself; so, as in the BEST theorem's last exits, the places that lead towards the start are taken last.
Equal words travel together, and a word that comes round a cycle makes all its laps at once.
"""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ...base.errors import Fault
from ...terms import words
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Language
from ...terms.words import Word

_Place: TypeAlias = tuple["_Uses", int]


class Spelling(NamedTuple):
    """A compressed word in which `chr(i)` stands for `letters[i]`."""

    word: Word
    letters: Sequence[Letters]

    def count_of(self, counted: Letters) -> int:
        """Return how many of its letters are in a class."""
        codes = frozenset(chr(i) for i, letter in enumerate(self.letters) if counted.has(letter))
        return words.occurrences(self.word, codes)[self.word]

    def expanded(self) -> list[Letters]:
        """Return its letters. The word must be short."""
        return [self.letters[ord(code)] for code in words.spell(self.word)]


class Coder:
    """Gives out the codes of a `Spelling`."""

    def __init__(self) -> None:
        self._codes: dict[Letters, Word] = {}
        self._of_class: dict[Letters, Word] = {}

    def code(self, letters: Letters) -> Word:
        """Return the code of the plainest letter of a class."""
        if letters not in self._of_class:
            fresh = words.Letter(chr(len(self._codes)))
            self._of_class[letters] = self._codes.setdefault(letters.readable(), fresh)
        return self._of_class[letters]

    def spelling(self, word: Word) -> Spelling:
        return Spelling(word, list(self._codes))

    def compressed(self, word: Sequence[Letters]) -> Spelling:
        """Return the spelling of some single letters."""
        return self.spelling(words.join(map(self.code, word)))


@dataclass
class _Batch:
    word: Word
    copies: int


@dataclass
class _Uses:
    """The uses of a rule. Its text is `between[0]`, a word for `symbols[0]`, `between[1]`, and so on."""

    head: int
    symbols: list[int]
    between: list[Word]
    count: int
    free: list[int] = field(init=False)
    waiting: list[deque[_Batch]] = field(init=False)

    def __post_init__(self) -> None:
        self.free = [self.count] * len(self.symbols)
        self.waiting = [deque() for _ in self.symbols]

    def text(self, start: int, stop: int) -> Word:
        """Return a part of the text, with the first waiting words for `symbols[start:stop]`."""
        parts = [self.between[start]]
        for at in range(start, stop):
            parts += [self.waiting[at][0].word, self.between[at + 1]]
        return words.join(parts)

    def take(self, copies: int, but: int = -1) -> None:
        for at, queue in enumerate(self.waiting):
            if at != but:
                queue[0].copies -= copies
                if not queue[0].copies:
                    queue.popleft()


def _uses(language: Language, counts: Mapping[int, int], spelling: Callable[[Letters], Word]) -> list[_Uses]:
    """Return the uses of each rule. A nonterminal with an exponent gets new rules that double it."""
    found: list[_Uses] = []

    def raised(symbol: int, copies: int, count: int) -> list[int]:
        factors = []
        while copies > 1:
            factors += [symbol] * (copies % 2)
            copies //= 2
            found.append(_Uses(-1 - len(found), [symbol, symbol], [words.EMPTY_WORD] * 3, count * copies))
            symbol = found[-1].head
        return [*factors, symbol]

    for index, count in counts.items():
        head, body = language.rules[index]
        symbols, between = list[int](), [words.EMPTY_WORD]
        for symbol, copies, _ in body:
            if isinstance(symbol, Letters):
                between[-1] = words.concat(between[-1], words.power(spelling(symbol), copies))
            elif isinstance(symbol, int):
                symbols += raised(symbol, copies, count)
                between += [words.EMPTY_WORD] * (len(symbols) + 1 - len(between))
        found.append(_Uses(head, symbols, between, count))
    return found


def derived_word(language: Language, counts: Mapping[int, int], spelling: Callable[[Letters], Word]) -> Word:
    """Return the word of a derivation that uses each rule so often. Raises `Fault` if there is none.

    The language must be `exact`, and the counts positive.
    """
    uses = _uses(language, counts, spelling)
    whole = _Uses(len(language.names), [language.start], [words.EMPTY_WORD] * 2, 1)
    groups: dict[int, list[_Uses]] = {}
    for rule in uses:
        groups.setdefault(rule.head, []).append(rule)
    places: dict[int, list[_Place]] = {}  # the last is taken first
    for rule in (reached := [whole]):
        for at, symbol in enumerate(rule.symbols):
            reached += groups.pop(symbol, ())
            places.setdefault(symbol, []).append((rule, at))

    finished = deque(
        (rule.head, rule.between[0], rule.count, set[int]()) for rule in uses if not rule.symbols
    )
    results = []
    while finished:
        symbol, word, copies, trail = finished.popleft()
        if symbol in trail:
            word, trail = _after_laps(symbol, word, copies, places), set()
        trail.add(symbol)
        while copies and places.get(symbol):
            rule, at = places[symbol][-1]
            rule.waiting[at].append(_Batch(word, placed := min(copies, rule.free[at])))
            copies -= placed
            _occupy(places[symbol], placed)
            while all(rule.waiting):
                made = min(queue[0].copies for queue in rule.waiting)
                finished.append((rule.head, rule.text(0, len(rule.symbols)), made, trail))
                rule.take(made)
        results += [word] * min(copies, 2)
    if groups or any(places.values()) or len(results) != 1:
        raise Fault("the rule counts that an engine gave are not those of a derivation")
    return results[0]


def _occupy(places: list[_Place], copies: int) -> None:
    rule, at = places[-1]
    rule.free[at] -= copies
    if not rule.free[at]:
        places.pop()


def _after_laps(start: int, word: Word, copies: int, places: Mapping[int, list[_Place]]) -> Word:
    """Return the word after all the laps of a cycle that it can make at once.

    It follows the next free places. If they lead back to `start`, and words wait for all the other places of
    those rules, it goes round for as long as that stays so.
    """
    cycle: dict[int, _Place] = {}
    limits, symbol = [], start
    while symbol not in cycle and places.get(symbol):
        rule, at = cycle[symbol] = places[symbol][-1]
        limits += [rule.free[at], *(q[0].copies if q else 0 for i, q in enumerate(rule.waiting) if i != at)]
        symbol = rule.head
    if symbol != start or not (laps := min(limits, default=0) // copies):
        return word
    left = words.join(rule.text(0, at) for rule, at in reversed(cycle.values()))
    right = words.join(rule.text(at + 1, len(rule.symbols)) for rule, at in cycle.values())
    for symbol, (rule, at) in cycle.items():
        rule.take(laps * copies, but=at)
        _occupy(places[symbol], laps * copies)
    return words.join([words.power(left, laps), word, words.power(right, laps)])
