"""Lowers what a question says of words to arithmetic and plain sets. This runs in a worker."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from ...automata.languages import budget
from ...automata.languages.images import image
from ...automata.languages.intersection import as_repetition, intersection
from ...automata.languages.stretches import Stretch, relaxed
from ...automata.languages.weighted import Measure, Weighted, weighted
from ...base.errors import TooLarge
from ...base.walk import Node, postorder
from ...terms import formulas, sets
from ...terms.alphabets import Letters
from ...terms.counting import Counts, counting_grammar, exact
from ...terms.derived import Comprehension, Statistic
from ...terms.formulas import Atom, Formula, Member, all_of, conjuncts
from ...terms.languages import Builder, Item, Language, WordSet
from ...terms.linear import Linear, Operation, Unknown, Variable, term, unknowns_within, variable
from ...terms.queries import Oracle
from ...terms.questions import Check, SetClaim, Show, parts_of
from ...terms.sets import SetExpr
from ...terms.substitution import substituted
from ...terms.word_claims import HasWord, WordIn, WordSetClaim
from ...terms.word_sets import Common, OfLength, common, single
from .. import derived

T = TypeVar("T", bound=Node)


class Domain(NamedTuple):
    """The words that are in all of some trim languages, and have a length in a set.

    They are also the words of all the `simpler` languages in which each of the `stretches` has its length.
    """

    languages: tuple[Language, ...]
    lengths: SetExpr
    simpler: tuple[Language, ...]
    stretches: dict[Variable, Stretch]


@lru_cache(maxsize=16)
def _measured(languages: tuple[Language, ...], measures: tuple[Measure, ...]) -> tuple[Language, Weighted]:
    counted = dict.fromkeys(
        letters for measure in measures for letters, _ in measure if isinstance(letters, Letters)
    )
    language = exact(_shared(languages), list(counted))
    return language, weighted(language, measures)


@lru_cache(maxsize=16)
def _simplified(languages: tuple[Language, ...]) -> tuple[tuple[Language, ...], list[Stretch]]:
    """A small product is kept whole, as the fast engines can then take a question about one count."""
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


_shared = lru_cache(maxsize=16)(intersection)
_trimmed = lru_cache(maxsize=64)(Language.trimmed)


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
        """The language, and what its rules add to each form."""
        letters: dict[Unknown, Letters | int] = {tally.variable: tally.letters for tally in self.word.tallies}
        letters.update((size, stretch.mark) for size, stretch in self.domain.stretches.items())
        measures = tuple(tuple((letters.get(u), c) for u, c in form.terms) for form in self.forms)
        return _measured(self.domain.simpler, measures)

    def floor(self) -> int:
        """No word is shorter. The domain has words."""
        whole = [language for language in self.domain.languages if language not in self.domain.simpler]
        return max(g.shortest[0][0][0] for g in (self.measured[1], *(weighted(exact(r), ()) for r in whole)))

    def formula(self, part: Weighted | None = None) -> Formula:
        """The forms have the values of some word, of the whole grammar or of a part."""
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
    """The forms, or their variables if those are fewer."""
    distinct = list(dict.fromkeys(forms))
    used = [v for v in word.variables() if any(form.coefficient(v) for form in distinct)]
    return distinct if len(distinct) <= len(used) else list(map(term, used))


def _forms(word: WordIn, formula: Formula) -> Iterator[Linear]:
    terms = [part.term for part in formulas.subformulas(formula) if isinstance(part, Atom)]
    terms += [inner for u in unknowns_within(*terms) if isinstance(u, Operation) for inner in u.arguments()]
    for linear in terms:
        if own := tuple((u, c) for u, c in linear.terms if u in word.free):
            yield Linear(0, own).form()[0]


class Lowering:
    """Definitions can be chained to any depth, so it works up from the innermost."""

    def __init__(self, root: Node, oracle: Oracle) -> None:
        self.oracle = oracle
        self.new: dict[Node, Node] = {}
        self.statistics: dict[Unknown, Linear] = {}
        for node in postorder([root], parts_of):
            if isinstance(node, Counts):
                self.new[node] = counting_grammar(self.filled(node.words), node.letters)
            elif isinstance(node, Comprehension):
                self.new[node] = Comprehension(node.variable, self.formula(node.formula))
            elif isinstance(node, Statistic) and self[node.set] is not node.set:
                self.statistics[node] = term(replace(node, set=self[node.set]))
            elif isinstance(node, SetExpr) and any(part in self.new for part in node.operands()):
                self.new[node] = node.over([self[part] for part in node.operands()])

    def __getitem__(self, node: T) -> T:
        return self.new.get(node, node)  # type: ignore[return-value]

    def filled(self, words: WordSet) -> Language:
        from ..conversions import to_grammar

        made: dict[WordSet, Language] = {}
        for part in words.parts():
            builder = Builder()
            if isinstance(part, OfLength):
                grammar = to_grammar(derived.without_comprehensions(self[part.lengths], self.oracle))
                builder.names += [""] * len(grammar.names)
                for head, letters, body in grammar.rules:
                    builder.add(
                        head, [Item(part.letters, letters, letters), *(Item(s, n, n) for s, n in body)]
                    )
                made[part] = builder.language(0).trimmed()
            elif not isinstance(part, Language):
                raise TooLarge("these words cannot be written as rules")
            elif part.holes:
                builder.names += part.names
                builder.rules += part.rules
                for symbol, inner in part.holes:
                    builder.add(symbol, [builder.embed(made[inner])])
                regular = part.regular and all(made[inner].regular for inner in part.operands())
                made[part] = builder.language(part.start, regular=regular).trimmed()
            else:
                made[part] = _trimmed(part)
        return made[words]

    def domain(self, words: WordSet) -> Domain:
        """What a language says of lengths alone is left to arithmetic, however large the numbers."""
        kept, lengths = [], []
        for part in words.inside if isinstance(words, Common) and not words.outside else [words]:
            if isinstance(part, OfLength):
                lengths.append(self[part.lengths])
                kept.append(_any_number_of(part.letters))
            elif item := as_repetition(language := self.filled(part)):
                lengths.append(sets.span(item.least, item.most))
                kept.append(_any_number_of(item.symbol))
            else:
                kept.append(language)
        simpler, stretches = _simplified(distinct := tuple(dict.fromkeys(kept)))
        sizes = {variable("stretch"): stretch for stretch in stretches}
        return Domain(distinct, sets.intersection(*lengths), simpler, sizes)

    def counted(self, word: WordIn, within: Formula) -> CountedWord:
        if word.flags:
            raise TooLarge("these words cannot be written as rules")
        domain = self.domain(word.words)
        lengths = [term(word.length)] * (domain.lengths is not sets.NATURALS)
        return CountedWord(word, domain, _fewest(word, [*_forms(word, within), *lengths]))

    def formula(self, root: Formula) -> Formula:
        def lowered(leaf: Formula) -> Formula:
            if isinstance(leaf, WordSetClaim):
                raise TooLarge("these words cannot be written as rules")
            if isinstance(leaf, HasWord):
                leaf = WordIn(common([leaf.words, single(leaf.word, leaf.letters)]), variable("w"))
                return formulas.exists(leaf.variables(), lowered(leaf))
            if isinstance(leaf, WordIn):
                word = self.counted(leaf, root)
                return formulas.exists(list(word.domain.stretches), word.formula())
            if isinstance(leaf, SetClaim):
                return SetClaim(leaf.relation, tuple(self[expr] for expr in leaf.sets))
            return formulas.member(leaf.term, self[leaf.set]) if isinstance(leaf, Member) else leaf

        formula = formulas.map_leaves(root, lowered)
        return substituted(formula, self.statistics) if self.statistics else formula

    def check(self, check: Check) -> tuple[Check, list[CountedWord]]:
        """The words of the leading quantifier stay apart, as a witness has to spell them."""
        parts = conjuncts(check.body)
        leading = [self.counted(part, check.body) for part in parts if isinstance(part, WordIn)]
        rest = all_of(part for part in parts if not isinstance(part, WordIn)) if leading else check.body
        return replace(check, body=self.formula(rest)), leading

    def show(self, show: Show) -> Show:
        return Show(show.what, self[show.set])


def letter_count_formula(language: Language, counted: Sequence[Letters]) -> str:
    """SMT-LIB for: some word has `n0` of the first letters, `n1` of the second, and so on."""
    from ...engines.smt.parikh import Parikh

    grammar = _measured((language.trimmed(),), tuple(((letters, 1),) for letters in counted))[1]
    weights = {f"n{i}": [step.weights[i + 1] for step in grammar.steps] for i in range(len(counted))}
    return Parikh(grammar.grammar(), tag="").existential_text(weights)


@lru_cache(maxsize=64)
def _any_number_of(letters: Letters) -> Language:
    builder = Builder()
    return builder.language(builder.choice([[Item(letters, 0, None)]]), regular=True)
