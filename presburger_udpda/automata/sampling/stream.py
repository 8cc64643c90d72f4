"""A stream of different random words, which ends only when there are no more."""

from collections.abc import Iterator
from random import Random

from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Language
from . import budget, readable
from .derivations import Derivations, Word
from .tables import Table, members


def different_words(language: Language, lengths: range, random: Random, banned: Letters) -> Iterator[Word]:
    """Yield each word that has one of these lengths and no banned letter, once. Readable words come first.

    The language must be trim. The order depends only on it and on the state of `random`.
    """
    seen: set[Word] = set()
    earlier = None
    for level in readable.LEVELS if lengths else ():
        longest = max(lengths[0], lengths[-1])
        table = Table(language, longest, lambda letters, level=level: level(letters - banned))  # type: ignore[misc]
        if table.parts != earlier:
            possible = [n for n in members(table.lengths[table.start]) if n in lengths]
            for word in _with_repeats(table, possible, random, seen):
                if word not in seen:
                    seen.add(word)
                    yield word
        if not language.alphabet.ranges:  # all tokens are equally readable
            return
        earlier = table.parts


def _with_repeats(table: Table, lengths: list[int], random: Random, seen: set[Word]) -> Iterator[Word]:
    """Yield all the words of a table. The caller adds each one to `seen`."""
    derivations = Derivations(table)
    classes = {part for part in table.parts if isinstance(part, Letters) and part}
    if len(classes) == 1 and classes.pop().size() == 1:  # so each length has one word
        yield from (derivations.random(length, random) for length in random.sample(lengths, len(lengths)))
        return
    repeats = 0
    while lengths and repeats < budget.REPEATS_BEFORE_LISTING:
        word = derivations.random(random.choice(lengths), random)
        repeats = repeats + 1 if word in seen else 0
        yield word
    most = len(seen) + budget.FIRST_LISTING
    while lengths:
        lengths, unfinished = random.sample(lengths, len(lengths)), []
        for length, words in zip(lengths, derivations.listing(lengths, most), strict=True):
            unfinished += [length] * (len(words) == most)
            yield from random.sample(words, len(words))
        lengths, most = unfinished, 2 * most
