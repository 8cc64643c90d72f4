"""The number of different words in a set. This runs in a worker."""

from contextlib import suppress

from ...automata.languages import ambiguity, subsets
from ...automata.languages.automata import finite_automaton
from ...automata.languages.intersection import product
from ...automata.languages.pruning import up_to
from ...automata.words import budget
from ...automata.words.exploration import number_of_words, words_of_lengths
from ...automata.words.slices import Slices
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.work import Work
from ...terms import sets
from ...terms.languages.rules import WordSet
from ...terms.languages.word_sets import Numerals, OfLength, common, is_regular
from .. import derived
from .deciding import bounded
from .domains import as_lengths
from .resolving import Resolver, sides

_AMBIGUOUS = (
    "these words are too many to tell apart, and the grammar may be ambiguous, so counting its derivations "
    "could count a word twice; try a shorter length, or a grammar that one letter of look-ahead can parse"
)
_TOO_LONG = "these words are too long to count; try a shorter length"


def count(of: WordSet, resolver: Resolver) -> int | None:
    """Return the number of different words, or None for infinitely many."""
    unary = resolver.one_letter(of)
    if numbers := unary[1] if unary else isinstance(of, Numerals) and not resolver.by_subsets and of.numbers:
        found = derived.measure("count", resolver.numbers(numbers), resolver.router)
        return found if isinstance(found, int) else None
    if resolver.by_subsets and is_regular(of):
        credit("subset construction")
        return subsets.number_accepted(finite_automaton(resolver.regular_rules(of)), of.alphabet)
    if (finite := bounded(of, resolver)) is None:
        return None
    if resolver.by_subsets:
        if (total := _by_derivations(finite, resolver)) is None:
            raise Undecided(
                "the smt engine counts the words of a recursive grammar only if it is unambiguous"
            )
        return total
    with suppress(TooLarge):
        return _by_paths(finite, resolver, budget.FIRST_STEPS)
    if is_regular(finite):
        with suppress(TooLarge):
            return _by_recurrence(finite, resolver)
        return _by_paths(finite, resolver, budget.MAX_STEPS)
    if (total := _by_derivations(finite, resolver)) is not None:
        return total
    with suppress(TooLarge):
        derivatives, (start,) = resolver.expressions([finite], budget.MAX_STEPS // 2)
        slices = Slices(derivatives)
        total = sum(slices.size(slices.of(start, n)) for n in range(start.shortest, (start.longest or 0) + 1))
        credit("decision diagrams")
        return total
    with suppress(TooLarge):
        return _by_paths(finite, resolver, budget.MAX_STEPS // 2)
    raise TooLarge(_AMBIGUOUS)


def _by_paths(finite: WordSet, resolver: Resolver, steps: int) -> int | None:
    derivatives, (start,) = resolver.expressions([finite], steps, deterministic=True)
    total = number_of_words(derivatives, start)
    credit("paths of the deterministic automaton")
    return total


def _apart(finite: WordSet, resolver: Resolver) -> tuple[list[WordSet], sets.SetExpr]:
    """Return the parts that a set is in, without what they say of lengths alone, and the lengths."""
    parts, lengths = list[WordSet](), []
    for part in sides(finite)[0]:
        found = as_lengths(part, resolver)
        parts.append(OfLength(found[0], sets.NATURALS) if found else part)
        lengths += [found[1]] if found else []
    return parts, resolver.numbers(sets.intersection(*lengths))


def _by_recurrence(finite: WordSet, resolver: Resolver) -> int:
    """Count long words of a small automaton, without a state for each length."""
    parts, lengths = _apart(finite, resolver)
    segments = resolver.segments(lengths)
    if not all(segment.stop and segment.period == 1 for segment in segments):
        raise TooLarge(_TOO_LONG)
    rest = common(parts, sides(finite)[1])
    derivatives, (start,) = resolver.expressions([rest], budget.MAX_STEPS, deterministic=True)
    total = words_of_lengths(derivatives, start, [(segment.start, segment.stop or 0) for segment in segments])
    credit("linear recurrence")
    return total


def _by_derivations(finite: WordSet, resolver: Resolver) -> int | None:
    """Return the count if the grammar is proved unambiguous, as its product with a DFA then is too."""
    parts, lengths = _apart(finite, resolver)
    longest = resolver.expressions([finite], 0)[1][0].longest or 0
    (nested,), others = [part for part in parts if not is_regular(part)][:1] or parts[:1], sides(finite)[1]
    work = Work(budget.MAX_STEPS, _TOO_LONG)
    try:
        grammar = ambiguity.plain(
            up_to(resolver.rules(nested), longest), proof := Work(budget.COMPARING_STEPS, "")
        )
        if not ambiguity.is_unambiguous(grammar, proof):
            return None
        rest = [
            p
            for p in parts
            if p is not nested and not (isinstance(p, OfLength) and not nested.alphabet - p.letters)
        ]
        if rest or others:
            regular = resolver.regular_rules(
                common([OfLength(nested.alphabet, sets.NATURALS), *rest], others)
            )
            automaton = subsets.determinised(finite_automaton(regular), nested.alphabet)
            grammar = ambiguity.plain(
                product(ambiguity.as_language(grammar), automaton, budget.FIRST_STEPS), work
            )
    except TooLarge:
        return None
    work.require(longest)
    counts = ambiguity.derivation_counts(grammar, longest, work)
    credit("derivations of an unambiguous grammar")
    return sum(count for length, count in enumerate(counts) if count and resolver.member(lengths, length))
