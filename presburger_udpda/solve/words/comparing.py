"""Looks for a word that one language has and a recursive grammar lacks. This runs in a worker.

No method for that always ends (Bar-Hillel, Perles and Shamir, 1961), so it may have to say how far it got.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...automata.languages.derivations import Coder
from ...automata.words import budget
from ...automata.words.derivatives import Derivatives
from ...automata.words.minterms import Minterms, bits
from ...automata.words.nodes import Expression
from ...automata.words.search import Search
from ...automata.words.slices import Slices
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.numbers import brief
from ...terms import formulas, queries, sets
from ...terms.languages.alphabets import Letters
from ...terms.languages.counting import counting_grammar
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_claims import Tally, WordIn
from ...terms.languages.word_sets import Common, common
from ...terms.linear import Linear, term, variable
from ...terms.questions import Check
from ...terms.sets import SetExpr
from .deciding import Found, bounded, lengths, plain_satisfy
from .domains import counted_word, domain_of
from .resolving import Resolver, has_long_count
from .witnesses import Witness, witnesses

Pair = tuple[WordSet, WordSet]


class Unsettled(TooLarge):
    """Two languages agree as far as the search went."""


class _ShortWords:
    """Two ways through all words in order of length. Each returns the first, or raises `TooLarge`."""

    def __init__(self, derivatives: Derivatives, starts: Sequence[Expression]) -> None:
        self.starts, self.work = starts, derivatives.expressions.work
        self.search, self.slices = Search(derivatives, starts), Slices(derivatives)
        self.cleared = 0  # no word is shorter

    def by_search(self, steps: int) -> Found | None:
        """This goes far where few words begin alike, or where their stacks are the same."""
        self.work.left = steps
        try:
            path = next(self.search.paths(), None)
        except TooLarge:
            self.cleared = max(self.cleared, self.search.cleared)
            raise
        credit("search of short words")
        return path and Found(path.start, Coder().compressed(self.search.word(path)), True)

    def by_slices(self, steps: int) -> Found | None:
        """This goes further where a grammar is ambiguous."""
        self.work.left, found = steps, None
        while not found and any(e.longest is None or self.cleared <= e.longest for e in self.starts):
            for index, start in enumerate(self.starts):
                if not found and (words := self.slices.of(start, self.cleared)):
                    found = Found(index, Coder().compressed(self.slices.word(words)), True)
            self.cleared += 1
        credit("decision diagrams")
        return found


def word_in_difference(pairs: Sequence[Pair], resolver: Resolver) -> Found | None:
    """Return a word that the left side of some pair has and its right side lacks, or None if there is none.

    Short words come first. Then come lengths and letter counts, which can show a long word, and then more
    words.
    """
    differences = [common([_bounded(left, resolver)], [right]) for left, right in pairs]
    derivatives, starts = resolver.expressions(differences, 0, deterministic=True)
    words, finite = _ShortWords(derivatives, starts), all(start.longest is not None for start in starts)
    steps = budget.MAX_STEPS // 2 if finite else budget.COMPARING_STEPS
    with suppress(TooLarge):
        return words.by_search(budget.FIRST_STEPS)
    best = None if finite else _by_counts(pairs, resolver)
    for method in words.by_slices, words.by_search:
        if best and best.spelling and best.spelling.word.length <= words.cleared:
            return best._replace(least=True)
        with suppress(TooLarge):
            return method(steps)
    if best := best or (_by_counts(pairs, resolver) if finite else None):
        return best
    agreed = f"there is no counterexample up to length {brief(words.cleared - 1)}"
    if finite:
        raise Unsettled(
            f"{agreed}, and there are too many longer words to try; try a smaller bound on the length"
        )
    raise Unsettled(
        f"{agreed}, and lengths and letter counts gave none; no method can always prove inclusion in a "
        "recursive grammar, so bound the length on both sides, as in words(A, [0, 12])"
    )


def _bounded(words: WordSet, resolver: Resolver) -> WordSet:
    """Return an equal set which, if it is finite, shows that by a bound on the length."""
    with suppress(Undecided):
        return bounded(words, resolver) or words
    return words


def _by_counts(pairs: Sequence[Pair], resolver: Resolver) -> Found | None:
    """Return a short word whose length, or count of some letters, no word of the other side has."""
    found: list[tuple[Witness, int]] = []
    for index, (left, right) in enumerate(pairs):
        rules = sum(len(p.rules) for side in (left, right) for p in side.parts() if isinstance(p, Language))
        for letters in islice(_counted_classes(left, right), 1 + budget.COMPARED_RULES // (rules + 1)):
            with suppress(Undecided):
                have, allowed = (_counts(side, letters, resolver) for side in (left, right))
                if (count := resolver.router.ask(queries.Least(sets.difference(have, allowed)))) is not None:
                    found.append((_word_with(count, letters, left, resolver), index))
                    credit("lengths and letter counts")
    if not found:
        return None
    witness, index = min(found, key=lambda entry: (not entry[0].words, entry[0].letters()))
    return Found(index, next(iter(witness.words.values()), None), False)


def _word_with(count: int, letters: Letters | None, within: WordSet, resolver: Resolver) -> Witness:
    """Return a word of a set that has so many of some letters, or of any. There must be one."""
    word = WordIn(within, variable("w"), (Tally(variable("count"), letters),) if letters else ())
    claim = formulas.equal(term(word.counts()[-1]), Linear(count))
    counted = counted_word(word, domain_of(within, resolver), claim)
    *_, best = witnesses(Check(claim, tuple(word.counts())), [counted], resolver.router, plain_satisfy)
    return best


def _counts(words: WordSet, letters: Letters | None, resolver: Resolver) -> SetExpr:
    if letters is None:
        return resolver.numbers(lengths(words, resolver))
    if isinstance(words, Common) and has_long_count(words):
        raise TooLarge("the product is not worth making for this")
    return counting_grammar(resolver.rules(words), letters)


def _counted_classes(left: WordSet, right: WordSet) -> Iterator[Letters | None]:
    """Yield None for all letters, and then each block of letters that the left side uses."""
    yield None
    minterms = Minterms(
        [left.alphabet, *(x for side in (left, right) for p in side.parts() for x in p.own_letters())]
    )
    yield from (minterms.letters(1 << bit) for bit in bits(minterms.masks[left.alphabet]))
