"""A quantifier's word as arithmetic: its languages, and the sums of counts that are asked of it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...automata.languages import budget
from ...automata.languages.images import image
from ...automata.languages.intersection import as_repetition, intersection
from ...automata.languages.pruning import up_to
from ...automata.languages.stretches import Stretch, relaxed
from ...automata.languages.weighted import Measure, Weighted, weighted
from ...base.errors import TooLarge
from ...logic.analysis.bounds import extent
from ...terms import formulas, sets
from ...terms.formulas import Atom, Formula, all_of
from ...terms.languages.alphabets import Letters, all_letters
from ...terms.languages.counting import exact
from ...terms.languages.rules import Builder, Item, Language, WordSet
from ...terms.languages.word_claims import WordIn
from ...terms.languages.word_sets import OfLength, common
from ...terms.linear import Linear, Operation, Unknown, Variable, term, unknowns_within, variable
from ...terms.sets import SetExpr
from .resolving import Resolver, has_long_count, shared, sides


class Domain(NamedTuple):
    """The words that are in all of some trim languages, and have a length in a set.

    They are also the words of all the `simpler` languages in which each of the `stretches` has its length.
    """

    languages: tuple[Language, ...]
    lengths: SetExpr
    simpler: tuple[Language, ...]
    stretches: dict[Variable, Stretch]


@lru_cache(maxsize=16)
def measured(languages: tuple[Language, ...], measures: tuple[Measure, ...]) -> tuple[Language, Weighted]:
    counted = dict.fromkeys(
        letters for measure in measures for letters, _ in measure if isinstance(letters, Letters)
    )
    language = exact(shared(languages), list(counted))
    return language, weighted(language, measures)


@lru_cache(maxsize=16)
def _simplified(languages: tuple[Language, ...]) -> tuple[tuple[Language, ...], list[Stretch]]:
    """Return the languages with their long counts as stretches, unless their product is small as it is.

    A product without stretches is better, as the fast engines can then take a question about one count.
    """
    simpler, stretches = [], list[Stretch]()
    for language in languages:
        loose, found = relaxed(language, len(stretches)) if language.regular else (language, [])
        simpler.append(loose if found else language)
        stretches += found
    try:
        if stretches and not all(language.regular for language in languages):
            intersection(languages, budget.PLAIN_PRODUCT_RULES)
    except TooLarge:
        return tuple(simpler), stretches
    return languages, []


_up_to = lru_cache(maxsize=64)(up_to)


@lru_cache(maxsize=64)
def _any_number_of(letters: Letters) -> Language:
    builder = Builder()
    return builder.language(builder.choice([[Item(letters, 0, None)]]), regular=True)


def as_lengths(words: WordSet, resolver: Resolver) -> tuple[Letters, SetExpr] | None:
    """Return the letters and the lengths of a set that is all strings of some lengths."""
    if isinstance(words, OfLength):
        return words.letters, resolver.lowered(words.lengths)
    item = as_repetition(resolver.rules(words)) if isinstance(words, Language) and not words.holes else None
    return (
        (item.symbol, sets.span(item.least, item.most)) if item and isinstance(item.symbol, Letters) else None
    )


def needs_product(words: WordSet, resolver: Resolver) -> bool:
    """Return whether more than one operand of a set says something other than which lengths it has."""
    return sum(not as_lengths(part, resolver) for side in sides(words) for part in side) > 1


def length_cases(words: WordSet, resolver: Resolver) -> list[WordSet]:
    """Return sets whose union is this one, in which no long count of a single class is taken away.

    A word is not in `[a-z]{1,10000}` if it has another letter or another length, and neither needs a counter.
    """
    inside, outside = sides(words)
    letters = all_letters(part.alphabet for part in inside)
    cases, rest = [common(inside)], []
    for part in outside:
        if (isinstance(part, OfLength) or has_long_count(part)) and (found := as_lengths(part, resolver)):
            other_length = OfLength(letters, sets.complement(found[1]))
            other_letter = [
                common([case], [_any_number_of(found[0])]) for case in cases if letters - found[0]
            ]
            cases = [common([case, other_length]) for case in cases] + other_letter
        else:
            rest.append(part)
    return [common([case], rest) for case in cases]


def domain_of(words: WordSet, resolver: Resolver, longest: int | None = None) -> Domain:
    """Return the domain of a set. It is right for words of up to `longest` letters.

    What a language says of lengths alone is left to arithmetic, however large the numbers.
    """
    unary = resolver.one_letter(words) if sides(words)[1] else None
    inside, outside = sides(OfLength(*unary) if unary else words)
    kept, lengths = list[WordSet](), list[SetExpr]()
    for part in inside:
        found = as_lengths(part, resolver)
        kept.append(_any_number_of(found[0]) if found else part)
        lengths += found[1:] if found else ()
    proper = [part for part in dict.fromkeys(kept) if part in inside]
    for part in dict.fromkeys(kept):  # a class that has all the letters of another part says nothing
        if part not in inside and all(other.alphabet - part.alphabet for other in proper):
            proper.append(part)
    languages = resolver.factors(proper, outside)
    if bounds := [n for n in (longest, extent(sets.intersection(*lengths)).high) if n is not None]:
        languages = (
            tuple(_up_to(language, min(bounds)) for language in languages) if languages[1:] else languages
        )
    simpler, stretches = _simplified(languages)
    sizes = {variable("stretch"): stretch for stretch in stretches}
    return Domain(languages, sets.intersection(*lengths), simpler, sizes)


class CountedWord:
    """A word, of which a formula asks only some sums of counts. Those are its `forms`."""

    def __init__(self, word: WordIn, domain: Domain, forms: Sequence[Linear]) -> None:
        self.word = word
        self.domain = domain
        self.asked = list(forms)
        self.forms = [*forms, *map(term, domain.stretches)]

    def by_length(self) -> bool:
        return self.forms == [term(self.word.length)]

    def with_length(self) -> "CountedWord":
        return CountedWord(self.word, self.domain, _fewest(self.word, [*self.asked, term(self.word.length)]))

    @cached_property
    def measured(self) -> tuple[Language, Weighted]:
        """Return the language, and what its rules add to each form."""
        letters: dict[Unknown, Letters | int] = {tally.variable: tally.letters for tally in self.word.tallies}
        letters.update((size, stretch.mark) for size, stretch in self.domain.stretches.items())
        measures = tuple(tuple((letters.get(u), c) for u, c in form.terms) for form in self.forms)
        return measured(self.domain.simpler, measures)

    def floor(self) -> int:
        """Return a lower bound on the length of a word. The domain must have one."""
        whole = [language for language in self.domain.languages if language not in self.domain.simpler]
        return max(g.shortest[0][0][0] for g in (self.measured[1], *(weighted(exact(r), ()) for r in whole)))

    def formula(self, part: Weighted | None = None) -> Formula:
        """Return the formula that some word of the grammar, or of a part, gives the forms their values."""
        parts = [image(part or self.measured[1], self.forms)]
        if self.domain.lengths is not sets.NATURALS:
            parts.append(formulas.member(term(self.word.length), self.domain.lengths))
        for size, (_, least, most) in self.domain.stretches.items():
            parts.append(formulas.member(term(size), sets.span(least, most)))
        if len(self.forms) == 1 and (units := [u for u, c in self.forms[0].terms if abs(c) == 1]):
            others = (u for u in self.forms[0].unknowns() if u is not units[0])  # one variable can do for all
            parts += [formulas.equal(term(u), Linear()) for u in others]
        return all_of(parts)


def _fewest(word: WordIn, forms: Iterable[Linear]) -> list[Linear]:
    """Return the distinct forms, or their variables if those are fewer."""
    distinct = list(dict.fromkeys(forms))
    used = [v for v in word.counts() if any(form.coefficient(v) for form in distinct)]
    return distinct if len(distinct) <= len(used) else list(map(term, used))


def _forms(word: WordIn, formula: Formula) -> Iterator[Linear]:
    terms = [part.term for part in formulas.subformulas(formula) if isinstance(part, Atom)]
    terms += [inner for u in unknowns_within(*terms) if isinstance(u, Operation) for inner in u.arguments()]
    counts = set(word.counts())
    for linear in terms:
        if own := tuple((u, c) for u, c in linear.terms if u in counts):
            yield Linear(0, own).form()[0]


def counted_word(word: WordIn, domain: Domain, within: Formula) -> CountedWord:
    """Return the word with the sums of counts that a formula asks about."""
    lengths = [term(word.length)] * (domain.lengths is not sets.NATURALS)
    return CountedWord(word, domain, _fewest(word, [*_forms(word, within), *lengths]))
