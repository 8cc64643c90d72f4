"""A second opinion on whether a word is in a set of words, by the definitions alone.

For each nonterminal and position it finds the positions at which a word of that nonterminal can end, as the
least solution of the rules. It shares nothing with the automata, and gives up where that would not be cheap.
"""

from collections.abc import Callable, Iterator, Sequence

from ..base.errors import Fault, TooLarge
from ..base.walk import Steps, run
from ..base.work import Work
from ..terms.languages.alphabets import Letters
from ..terms.languages.rules import Item, Language, WordSet
from ..terms.languages.word_sets import DIGITS, Common, Numerals, OfLength, Pattern
from ..terms.sets import SetExpr

_STEPS = 30_000
_STEPS_FOR_A_NUMBER = 100

Member = Callable[[SetExpr, int], bool]


def confirm_word(words: WordSet, word: Sequence[Letters], expected: bool, member: Member) -> bool:
    """Return whether the definitions bear a verdict out. Raises `Fault` if they refute it."""
    found = contains(words, word, member)
    if found is (not expected):
        said = "is not in its language" if expected else "is in a language that was found to lack it"
        raise Fault(f"by the definitions, the word {said}")
    return found is expected


def contains(words: WordSet, word: Sequence[Letters], member: Member, steps: int = _STEPS) -> bool | None:
    """Return whether a word is in a set, or None if that takes too many steps. `member` knows the numbers."""
    try:
        return bool(run(_Parse(word, member, Work(steps, "")).ends(words, 0, 1 << len(word))))
    except TooLarge:
        return None


def _positions(mask: int) -> Iterator[int]:
    while mask:
        yield (position := mask.bit_length() - 1)
        mask ^= 1 << position


class _Parse:
    """Sets of positions in the word are bit masks."""

    def __init__(self, word: Sequence[Letters], member: Member, work: Work) -> None:
        self.word, self.member, self.work = word, member, work
        self.everywhere = (2 << len(word)) - 1
        self.places: dict[Letters, int] = {}
        self.rules: dict[Language, list[list[tuple[Item, ...]]]] = {}
        self.known: dict[Language, dict[tuple[int, int], int]] = {}
        work.spend(len(word))
        self.places_of_each: dict[Letters, int] = {}
        for at, letter in enumerate(word):
            self.places_of_each[letter] = self.places_of_each.get(letter, 0) | 1 << at

    def where(self, letters: Letters) -> int:
        """Return the positions of the letters of a class."""
        if letters not in self.places:
            self.places[letters] = sum(at for x, at in self.places_of_each.items() if letters.has(x))
        return self.places[letters]

    def ends(self, words: WordSet, start: int, wanted: int) -> Steps[int]:
        """Return the `wanted` positions at which a word of the set that begins at `start` can end."""
        self.work.spend()
        if isinstance(words, Pattern):
            words = words.rules or words.factored or words
        if isinstance(words, Language):
            return (yield from self.derived(words, start)) & wanted
        if isinstance(words, Common):
            for part in words.inside:
                wanted = wanted and (yield self.ends(part, start, wanted))
            for part in words.outside:
                wanted = wanted and wanted & ~(yield self.ends(part, start, wanted))
            return wanted
        if not isinstance(words, OfLength | Numerals):
            raise TooLarge("a pattern without rules")
        run_of_letters = self.where(words.alphabet) >> start
        wanted &= (run_of_letters ^ run_of_letters + 1) << start
        self.work.spend(_STEPS_FOR_A_NUMBER * wanted.bit_count())
        return sum(1 << stop for stop in _positions(wanted) if self.is_number(words, start, stop))

    def is_number(self, words: OfLength | Numerals, start: int, stop: int) -> bool:
        if isinstance(words, OfLength):
            return self.member(words.lengths, stop - start)
        digits, value = [DIGITS.index(chr(x.ranges[0][0])) for x in self.word[start:stop]], 0
        for digit in digits:
            value = value * words.base + digit
        return bool(digits) and (digits[0] != 0 or len(digits) == 1) and self.member(words.numbers, value)

    def derived(self, language: Language, start: int) -> Steps[int]:
        """Grow the ends of each pair of a nonterminal and a position, until all rules are satisfied."""
        if language not in self.rules:
            self.rules[language], self.known[language] = language.by_head(), {}
        known, holes = self.known[language], dict(language.holes)
        users: dict[tuple[int, int], set[tuple[int, int]]] = {}
        pending = {} if (language.start, start) in known else {(language.start, start): None}

        def once(symbol: object, starts: int, user: tuple[int, int]) -> int:
            self.work.spend(1 + (isinstance(symbol, int) and starts.bit_count()))
            if not isinstance(symbol, int):
                return (starts & self.where(symbol)) << 1 if isinstance(symbol, Letters) else 0
            found = 0
            for goal in ((symbol, at) for at in _positions(starts)):
                if goal not in known:
                    known[goal], pending[goal] = 0, None
                users.setdefault(goal, set()).add(user)
                found |= known[goal]
            return found

        while pending:
            head, at = goal = pending.popitem()[0]
            found = (yield self.ends(holes[head], at, self.everywhere)) if head in holes else 0
            for body in self.rules[language][head]:
                reached = 1 << at
                for symbol, least, most in body:
                    reached = reached and _repeated(once, symbol, reached, goal, least, most)
                found |= reached
            if found & ~known.setdefault(goal, 0):
                known[goal] |= found
                pending |= dict.fromkeys(users.get(goal, ()))
        return known[language.start, start]


def _repeated(
    once: Callable[[object, int, tuple[int, int]], int],
    symbol: object,
    reached: int,
    user: tuple[int, int],
    least: int,
    most: int | None,
) -> int:
    """Return the positions after `least` to `most` words of a symbol, from those that were reached."""
    done = 0
    while done < least and reached:
        before, reached, done = reached, once(symbol, reached, user), done + 1
        done = least if reached == before else done
    new = reached
    while new and (most is None or done < most):
        new, done = once(symbol, new, user) & ~reached, done + 1
        reached |= new
    return reached
