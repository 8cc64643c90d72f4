"""Answers the questions about whole sets of words: a shortest word, membership, finiteness and the count.

Each has two methods. The first walks through derivatives, and the second multiplies rules out. The second
takes over where the first cannot end or has too many states, and is the only one of the smt engine.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ...automata.languages.derivations import Coder, Spelling
from ...automata.languages.pumping import Pump, pump
from ...automata.words import budget
from ...automata.words.parsing import Failure, failure
from ...automata.words.search import Search
from ...base.errors import TooLarge
from ...base.methods import credit
from ...terms import formulas, queries, sets, words
from ...terms.languages.counting import counting_grammar
from ...terms.languages.rules import WordSet
from ...terms.languages.word_claims import WordIn
from ...terms.languages.word_sets import Numerals, OfLength, common, is_regular, single
from ...terms.linear import Variable, variable
from ...terms.questions import Check
from ...terms.sets import SetExpr
from .. import derived
from ..router import Router
from .domains import counted_word, domain_of, length_cases, needs_product
from .resolving import Resolver, has_long_count, shared, sides
from .witnesses import Values, Witness, witnesses


class Found(NamedTuple):
    """A word of one of several sets."""

    among: int  # the index of that set
    spelling: Spelling | None  # None if there is a word, but it was not asked for or not found in time
    least: bool  # whether none of the sets has a shorter one


class Refusal(NamedTuple):
    """Why a word is not in a set: it is `outside` a part that must have it, or in one that must not."""

    part: WordSet
    outside: bool = True
    failure: Failure | None = None


def shortest_word(
    candidates: Sequence[WordSet], resolver: Resolver, *, searching: bool, spell: bool = True
) -> Found | None:
    """Return a shortest word of any of some sets, or None. They may take away only regular sets."""
    if not searching or all(map(resolver.one_letter, candidates)):
        return _by_rules(candidates, resolver, spell)
    derivatives, starts = resolver.expressions(candidates, budget.FIRST_STEPS)
    search, work = Search(derivatives, starts), derivatives.expressions.work

    regular = all(map(is_regular, candidates))  # if not, the states may have no end

    def searched(steps: int) -> Found | None:
        work.left = steps
        path = next(search.paths(), None)
        credit("antichain search")
        return path and Found(path.start, Coder().compressed(search.word(path)), True)

    if search.cleared <= budget.LONGEST_SEARCHED:
        with suppress(TooLarge):
            return searched(budget.FIRST_STEPS // (1 if regular else 4) + 30 * search.cleared)
        if regular and any(needs_product(each, resolver) for each in candidates):
            if not any(map(has_long_count, candidates)):
                return searched(budget.MAX_STEPS)
            with suppress(TooLarge):
                return searched(budget.MAX_STEPS // 4)
    try:
        return _by_rules(candidates, resolver, spell)
    except TooLarge:
        return searched(budget.MAX_STEPS)


def _by_rules(candidates: Sequence[WordSet], resolver: Resolver, spell: bool) -> Found | None:
    found = []
    for index, candidate in enumerate(candidates):
        for case in length_cases(candidate, resolver):
            if unary := resolver.one_letter(case):
                coder = Coder()
                if isinstance(
                    length := derived.measure("min", resolver.numbers(unary[1]), resolver.router), int
                ):
                    found.append(
                        Found(index, coder.spelling(words.power(coder.code(unary[0]), length)), True)
                    )
            elif best := list(islice(_witnesses(case, resolver), None if spell else 1)):
                found.append(Found(index, next(iter(best[-1].words.values()), None), best[-1].least))
            if found and not spell:
                return found[0]
    spelled = [(word.spelling.word.length, index) for index, word in enumerate(found) if word.spelling]
    return (
        found[min(spelled)[1] if spelled else 0]._replace(least=all(w.least for w in found))
        if found
        else None
    )


def _witnesses(case: WordSet, resolver: Resolver) -> Iterator[Witness]:
    word = WordIn(case, variable("w"))
    counted = counted_word(word, domain_of(case, resolver), formulas.TRUE)
    return witnesses(Check(formulas.TRUE, (word.length,)), [counted], resolver.router, plain_satisfy)


def plain_satisfy(check: Check, router: Router) -> Values | None:
    """Return any values that satisfy a check without words, or None."""
    body = derived.settled(check.body, router)
    if body is formulas.TRUE or body is formulas.FALSE:
        return dict[Variable, int].fromkeys(check.variables, 0) if body is formulas.TRUE else None
    return router.ask(queries.Satisfy(body, check.variables))


def refusal(within: WordSet, spelling: Spelling, resolver: Resolver, *, searching: bool) -> Refusal | None:
    """Return why a word is not in a set, or None if it is. Each operand is asked on its own."""
    for parts, wanted in zip(sides(within), (True, False), strict=True):
        for part in parts:
            inside, why = _parsed(part, spelling, resolver, searching)
            if inside != wanted:
                return Refusal(part, wanted, why)
    return None


def _parsed(
    part: WordSet, spelling: Spelling, resolver: Resolver, searching: bool
) -> tuple[bool, Failure | None]:
    word, letters = spelling
    if isinstance(part, OfLength) and spelling.count_of(part.letters) == word.length:
        return resolver.member(part.lengths, word.length), None
    if searching and word.length <= budget.LONGEST_PARSED:
        derivatives, (start,) = resolver.expressions([part], budget.MAX_STEPS)
        bits = {chr(code): derivatives.expressions.minterms.bit(x) for code, x in enumerate(letters)}
        why = failure(derivatives, start, map(bits.__getitem__, words.spell(word)))
        credit("parse by derivatives")
        return why is None, why
    return _by_rules([common([part, single(word, letters)])], resolver, spell=False) is not None, None


def lengths(of: WordSet, resolver: Resolver) -> SetExpr:
    """Return the lengths of a set's words."""
    parts = []
    for case in length_cases(of, resolver):
        domain = domain_of(case, resolver)
        parts.append(sets.intersection(counting_grammar(shared(domain.languages)), domain.lengths))
    return sets.union(*parts)


def infinity(of: WordSet, resolver: Resolver, *, searching: bool) -> Pump | bool:
    """Return whether a set is infinite, and in place of True a pump if one is at hand."""
    if isinstance(of, Numerals):
        return not resolver.router.ask(queries.IsFinite(resolver.numbers(of.numbers)))
    if searching and resolver.expressions([of], 0)[1][0].longest is not None:
        return False
    if (
        searching
        and not any(isinstance(part, OfLength) or has_long_count(part) for part in of.operands())
        and not isinstance(of, OfLength)
    ):
        credit("pumping")
        return pump(resolver.rules(of)) or False
    return not resolver.router.ask(queries.IsFinite(resolver.numbers(lengths(of, resolver))))


def bounded(words: WordSet, resolver: Resolver) -> WordSet | None:
    """Return an equal set whose expression has a longest word, or None if the set is infinite."""
    if resolver.expressions([words], 0)[1][0].longest is not None:
        return words
    if infinity(words, resolver, searching=not resolver.by_subsets):
        return None
    longest = derived.measure("max", resolver.numbers(lengths(words, resolver)), resolver.router)
    return common([words, OfLength(words.alphabet, sets.span(0, longest if isinstance(longest, int) else 0))])
