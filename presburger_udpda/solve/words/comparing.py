"""Looks for a word that one language has and a recursive grammar lacks. No method always ends (Bar-Hillel,
Perles and Shamir, 1961), so this may have to say how far it got. It runs in a worker.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...automata.languages.derivations import Coder
from ...automata.words import budget
from ...automata.words.minterms import Minterms, bits
from ...automata.words.search import Search
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.numbers import brief
from ...terms import formulas, queries, sets
from ...terms.alphabets import Letters
from ...terms.counting import counting_grammar
from ...terms.languages import WordSet
from ...terms.linear import Linear, term, variable
from ...terms.questions import Check
from ...terms.word_claims import Tally, WordIn
from ...terms.word_sets import OfLength, common
from .. import derived
from .deciding import Found, infinity, lengths, plain_satisfy
from .domains import counted_word, domain_of
from .resolving import Resolver
from .witnesses import witnesses

Pair = tuple[WordSet, WordSet]


class Unsettled(TooLarge):
    """Two languages agree as far as the search went."""


def word_in_difference(pairs: Sequence[Pair], resolver: Resolver) -> Found | None:
    """Return a word that the left side of some pair has and its right side lacks, or None if there is none.

    Short words come first. Then come lengths and letter counts, which can show a long word, and then more
    words.
    """
    bounded = [(_bounded(left, resolver), right) for left, right in pairs]
    differences = [common([left], [right]) for left, right in bounded]
    derivatives, starts = resolver.expressions(differences, budget.FIRST_STEPS, deterministic=True)
    search, best = Search(derivatives, starts), None
    finite = all(start.longest is not None for start in starts)
    for steps in budget.FIRST_STEPS, budget.MAX_STEPS if finite else budget.COMPARING_STEPS:
        with suppress(TooLarge):
            derivatives.expressions.work.left = steps
            path = next(search.paths(), None)
            credit("search of short words")
            return path and Found(path.start, Coder().compressed(search.word(path)), True)
        best = best or (None if steps != budget.FIRST_STEPS else _by_counts(pairs, resolver))
        if best and best.spelling and best.spelling.word.length <= search.cleared:
            return best._replace(least=True)
    if best:
        return best
    agreed = f"there is no counterexample up to length {brief(search.cleared - 1)}"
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
        if resolver.expressions([words], 0)[1][0].longest is None and not infinity(
            words, resolver, searching=True
        ):
            longest = derived.measure("max", resolver.numbers(lengths(words, resolver)), resolver.router)
            return common(
                [words, OfLength(words.alphabet, sets.span(0, longest if isinstance(longest, int) else 0))]
            )
    return words


def _by_counts(pairs: Sequence[Pair], resolver: Resolver) -> Found | None:
    """Return a short word whose length, or count of some letters, no word of the other side has."""
    found = []
    for index, (left, right) in enumerate(pairs):
        for letters in islice(_counted_classes(left, right), budget.COUNTED_CLASSES):
            with suppress(Undecided):
                have, allowed = (counting_grammar(resolver.rules(side), letters) for side in (left, right))
                if (count := resolver.router.ask(queries.Least(sets.difference(have, allowed)))) is not None:
                    tally = Tally(variable("count"), letters or left.alphabet)
                    word = WordIn(left, variable("w"), (tally,))
                    claim = formulas.equal(term(tally.variable if letters else word.length), Linear(count))
                    counted = counted_word(word, domain_of(left, resolver), claim)
                    *_, witness = witnesses(
                        Check(claim, tuple(word.variables())), [counted], resolver.router, plain_satisfy
                    )
                    credit("lengths and letter counts")
                    found.append(
                        (
                            not witness.words,
                            witness.letters(),
                            Found(index, witness.words.get(word.length), False),
                        )
                    )
    return min(found, key=lambda entry: entry[:2])[2] if found else None


def _counted_classes(left: WordSet, right: WordSet) -> Iterator[Letters | None]:
    """Yield None for all letters, and then each block of letters that the left side uses."""
    yield None
    minterms = Minterms(
        [left.alphabet, *(x for side in (left, right) for p in side.parts() for x in p.own_letters())]
    )
    yield from (minterms.letters(1 << bit) for bit in bits(minterms.masks[left.alphabet]))
