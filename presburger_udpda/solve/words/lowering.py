"""Replaces what a question says of words by arithmetic and plain sets. This runs in a worker."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import TypeVar, cast

from ...algebra.intervals import ANYTHING
from ...automata.languages.derivations import Spelling
from ...automata.languages.pruning import up_to
from ...automata.words import budget
from ...automata.words.exploration import letter_counts
from ...base.errors import TooLarge
from ...base.records import replace
from ...base.walk import Node, postorder
from ...logic.analysis.bounds import box_of
from ...terms import formulas, sets
from ...terms.derived import Comprehension, Statistic
from ...terms.formulas import And, Formula, Member, all_of, conjuncts
from ...terms.languages.alphabets import Letters
from ...terms.languages.counting import Counts, counting_grammar
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_claims import HasWord, NumberOfWords, WordIn, WordSetClaim
from ...terms.languages.word_sets import Common, OfLength, common, complement, is_regular
from ...terms.linear import Linear, Unknown, term, unknowns_within
from ...terms.queries import Oracle
from ...terms.questions import Check, SetClaim, Show, parts_of
from ...terms.sets import SetExpr
from ...terms.substitution import substituted
from ..router import Router
from ..routes import EVERY
from . import counts, deciding
from .comparing import word_in_difference
from .deciding import Found
from .domains import counted_word, domain_of, length_cases, measured
from .resolving import Resolver

T = TypeVar("T", bound=Node)


class Lowering:
    """Definitions can be chained to any depth, so it works up from the innermost."""

    def __init__(self, root: Node, oracle: Oracle) -> None:
        self.new: dict[Node, Node] = {}
        self.statistics: dict[Unknown, Linear] = {}
        self.resolver = Resolver(oracle if isinstance(oracle, Router) else Router(EVERY), self.__getitem__)
        self.searching = not self.resolver.by_subsets
        for node in postorder([root], parts_of):
            if isinstance(node, Counts) and node.letters is None:
                self.new[node] = deciding.lengths(node.words, self.resolver)
            elif isinstance(node, Counts):
                self.new[node] = counting_grammar(self.filled(node.words), node.letters)
            elif isinstance(node, NumberOfWords):
                count = counts.count(node.words, self.resolver)
                self.new[node] = sets.NATURALS if count is None else sets.point(count)
            elif isinstance(node, Comprehension):
                self.new[node] = Comprehension(node.variable, self.formula(node.formula))
            elif isinstance(node, Statistic) and self[node.set] is not node.set:
                self.statistics[node] = term(replace(node, set=self[node.set]))
            elif isinstance(node, SetExpr) and any(part in self.new for part in node.operands()):
                self.new[node] = node.over([self[part] for part in node.operands()])

    def __getitem__(self, node: T) -> T:
        """Return what takes the place of a set."""
        return self.new.get(node, node)  # type: ignore[return-value]

    def filled(self, words: WordSet) -> Language:
        """Return a trim language without holes."""
        return self.resolver.rules(words)

    def formula(self, root: Formula) -> Formula:
        """Return an equivalent formula without words."""
        longest = _bounds_on_lengths(root)

        def lowered(leaf: Formula) -> Formula:
            if isinstance(leaf, WordIn):
                return formulas.any_of(self._images(leaf, root, longest.get(leaf)))
            if isinstance(leaf, WordSetClaim | HasWord):
                return formulas.truth(self._holds(leaf))
            if isinstance(leaf, SetClaim):
                return SetClaim(leaf.relation, tuple(self[expr] for expr in leaf.sets))
            return formulas.member(leaf.term, self[leaf.set]) if isinstance(leaf, Member) else leaf

        formula = formulas.map_leaves(root, lowered)
        return substituted(formula, self.statistics) if self.statistics else formula

    def _images(self, word: WordIn, root: Formula, longest: int | None) -> Iterator[Formula]:
        """Yield a formula for each way in which the word can be in or out of the sets of its flags."""
        if len(word.flags) > budget.MAX_FLAGS:
            raise TooLarge(
                f"an inner word is tested against over {budget.MAX_FLAGS} sets; join some with | or &"
            )
        for values in product((1, 0), repeat=len(word.flags)):
            pairs = list(zip(word.flags, values, strict=True))
            words = common(
                [word.words, *(f.words for f, n in pairs if n)], [f.words for f, n in pairs if not n]
            )
            flags = [formulas.equal(term(flag.variable), Linear(n)) for flag, n in pairs]
            if (listed := self._listed(word, words, root, longest)) is not None:
                yield all_of([*flags, listed])
                continue
            for case in length_cases(words, self.resolver):
                counted = counted_word(word, domain_of(case, self.resolver, longest), root)
                yield all_of([*flags, formulas.exists(list(counted.domain.stretches), counted.formula())])

    def _listed(self, word: WordIn, within: WordSet, root: Formula, longest: int | None) -> Formula | None:
        """Return the counts that a formula asks of a word as a list of cases, if its words are all short."""
        if longest is not None:
            within = common([within, OfLength(within.alphabet, sets.span(0, longest))])
        if not self.searching or not isinstance(within, Common):
            return None
        asked = set(unknowns_within(*(atom.term for atom in formulas.atoms(root))))
        every = [(word.length, within.alphabet), *((tally.variable, tally.letters) for tally in word.tallies)]
        counted = {variable: letters for variable, letters in every if variable in asked}
        with suppress(TooLarge):
            derivatives, (start,) = self.resolver.expressions(
                [within], budget.LISTING_STEPS, counted.values()
            )
            if start.longest is None or start.longest > budget.LONGEST_LISTED:
                return None
            masks = [derivatives.expressions.minterms.masks[letters] for letters in counted.values()]
            vectors, terms = sorted(letter_counts(derivatives, start, masks)), list(map(term, counted))
            if len(terms) == 1:
                return formulas.member(terms[0], sets.finite(count for (count,) in vectors))
            if len(vectors) <= budget.LISTED_CASES:
                return formulas.any_of(all_of(map(formulas.equal, terms, map(Linear, v))) for v in vectors)
        return None

    def _holds(self, claim: WordSetClaim | HasWord) -> bool:
        if isinstance(claim, HasWord):
            spelling = Spelling(claim.word, claim.letters)
            return deciding.refusal(claim.words, spelling, self.resolver, searching=self.searching) is None
        if claim.relation == "finite":
            return not deciding.infinity(claim.sides[0], self.resolver, searching=self.searching)
        return self.counterexample(claim, searching=self.searching, spell=False) is None

    def counterexample(self, claim: WordSetClaim, *, searching: bool, spell: bool = True) -> Found | None:
        """Return a shortest word of the `refuting` sets of a claim, which must not be `finite`."""
        candidates, pairs = refuting(claim), _pairs(claim)
        hard = [i for i, (_, right) in enumerate(pairs) if not is_regular(right)]
        if not hard or all(map(self.resolver.one_letter, candidates)):
            return deciding.shortest_word(candidates, self.resolver, searching=searching, spell=spell)
        easy = [i for i in range(len(pairs)) if i not in hard]
        found = easy and deciding.shortest_word([candidates[easy[0]]], self.resolver, searching=searching)
        if found and found.spelling:  # then the other direction matters only for shorter words
            if not (spell and (length := found.spelling.word.length)):
                return found._replace(among=easy[0])
            left, right = pairs[hard[0]]
            pairs[hard[0]] = common([left, OfLength(left.alphabet, sets.span(0, length - 1))]), right
        try:
            other = word_in_difference([pairs[i] for i in hard], self.resolver)
        except TooLarge:
            if not found:
                raise
            return found._replace(among=easy[0], least=False)
        if other:
            return other._replace(among=hard[other.among], least=other.least and (not found or found.least))
        return found._replace(among=easy[0]) if found else None

    def check(self, check: Check) -> tuple[Check, list[WordIn]]:
        """Return a check without words, and the words of its leading quantifier, for a witness to spell."""
        parts = conjuncts(check.body)
        leading = [part for part in parts if isinstance(part, WordIn)]
        rest = all_of(part for part in parts if not isinstance(part, WordIn)) if leading else check.body
        return replace(check, body=self.formula(rest)), leading

    def show(self, show: Show) -> Show:
        """Return an equal question without words. A number of words stays a count."""
        if isinstance(show.set, NumberOfWords) and show.what == "max":
            number = self[cast(SetExpr, show.set)]
            return Show("count", sets.span(1, number.members[0] if isinstance(number, sets.Finite) else None))
        return Show(show.what, self[show.set])


def _pairs(claim: WordSetClaim) -> list[tuple[WordSet, WordSet]]:
    """Return the inclusions that a claim consists of. `empty` has none."""
    first, last = claim.sides[0], claim.sides[-1]
    if claim.relation == "universal":
        return [(OfLength(complement(first).alphabet, sets.NATURALS), first)]
    return {"subset": [(first, last)], "equal": [(first, last), (last, first)]}.get(claim.relation, [])


def refuting(claim: WordSetClaim) -> list[WordSet]:
    """Return the sets whose words refute a claim."""
    return [common([left], [right]) for left, right in _pairs(claim)] or [claim.sides[0]]


def _bounds_on_lengths(root: Formula) -> dict[Formula, int | None]:
    """Return, for each word, a length beyond which every conjunction that has the word is false anyway."""
    found: dict[Formula, int | None] = {}
    for parent in formulas.subformulas(root):
        for word in (part for part in parent.operands() if isinstance(part, WordIn)):
            box = box_of(conjuncts(parent), {}, of_sets=True) if isinstance(parent, And) else {}
            high = box.get(word.length, ANYTHING).high
            found[word] = None if high is None or found.get(word, high) != high else max(high, 0)
    return found


def rules_of(words: WordSet, longest: int | None = None) -> Language:
    """Return a trim language without holes that has the words of a set, or those of up to `longest` letters.

    With `longest`, its longer words may be others. Raises `Undecided` if the rules would be too large.
    """
    lowering = Lowering(words, Router(EVERY))
    if longest is None:
        return lowering.filled(words)
    try:
        return up_to(lowering.filled(words), longest)
    except TooLarge:
        return lowering.filled(common([words, OfLength(words.alphabet, sets.span(0, longest))]))


def letter_count_formula(language: Language, counted: Sequence[Letters]) -> str:
    """Return SMT-LIB for: some word has `n0` of the first letters, `n1` of the second, and so on."""
    from ...engines.smt.parikh import Parikh

    grammar = measured((language.trimmed(),), tuple(((letters, 1),) for letters in counted))[1]
    weights = {f"n{i}": [step.weights[i + 1] for step in grammar.steps] for i in range(len(counted))}
    return Parikh(grammar.grammar(), tag="").existential_text(weights)
