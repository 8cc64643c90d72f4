"""Finds the words of a claim's leading quantifier: short ones by search, and any others by arithmetic."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from ...algebra.intervals import ANYTHING
from ...automata.languages.derivations import Coder, Spelling
from ...automata.words import budget
from ...automata.words.search import Search
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.records import replace
from ...logic.analysis.bounds import box_of
from ...terms import formulas, sets
from ...terms.formulas import AtMostZero, Formula, IsZero, conjuncts
from ...terms.languages.rules import WordSet
from ...terms.languages.word_claims import WordIn
from ...terms.languages.word_sets import OfLength, common
from ...terms.linear import Linear
from ...terms.questions import Check
from ...terms.substitution import substituted
from .. import derived
from .deciding import shortest_word
from .domains import counted_word, domain_of, length_cases
from .resolving import Resolver
from .witnesses import Satisfier, Witness, witnesses

Case = tuple[Formula, list[WordIn]]


def solutions(
    check: Check, words: Sequence[WordIn], resolver: Resolver, satisfy: Satisfier
) -> Iterator[tuple[Witness, list[WordIn]]]:
    """Yield ever better witnesses, each with the sets that its words are in. Only the last can be `least`."""
    best: tuple[Witness, list[WordIn]] | None = None
    proved, refusal = True, None
    for body, case in _flag_cases(derived.settled(check.body, resolver.router), list(words)):
        try:
            last = None
            for last in _witnesses(replace(check, body=body), case, resolver, satisfy):
                if not best or (last.words and (not best[0].words or last.letters() < best[0].letters())):
                    yield (best := (last._replace(least=False), case))
            proved &= last is None or last.least
        except Undecided as error:
            proved, refusal = False, error
    if best:
        yield best[0]._replace(least=proved), best[1]
    elif refusal:
        raise refusal


def _flag_cases(body: Formula, words: list[WordIn]) -> Iterator[Case]:
    """Yield the claim for each way in which the words can be in or out of the sets of their flags.

    A case ends as soon as the claim is false in it, and a flag on which it no longer depends is left out.
    """
    pending = [(body, words)]
    while pending:
        body, words = pending.pop()
        if body is formulas.FALSE:
            continue
        at, flag = next(
            ((at, f) for at, w in enumerate(words) for f in w.flags if f.variable in body.free), (0, None)
        )
        if flag is None:
            yield body, words
            continue
        for value, narrowed in enumerate(
            [common([words[at].words], [flag.words]), common([words[at].words, flag.words])]
        ):
            changed = [*words[:at], replace(words[at], words=narrowed), *words[at + 1 :]]
            pending.append((substituted(body, {flag.variable: Linear(value)}), changed))


def _witnesses(
    check: Check, words: list[WordIn], resolver: Resolver, satisfy: Satisfier
) -> Iterator[Witness]:
    box = box_of(conjuncts(check.body), {}, of_sets=True)
    bounds = [box.get(word.length, ANYTHING) for word in words]
    if any(high is not None and high < max(low or 0, 0) for low, high in bounds):
        return
    alone = len(words) == 1 and set(check.variables) <= words[0].free
    if alone and "periodic" in resolver.router.route.engines:
        word, (low, high) = words[0], bounds[0]
        lengths = sets.span(max(low or 0, 0), high)
        within = (
            word.words
            if lengths is sets.NATURALS
            else common([word.words, OfLength(word.words.alphabet, lengths)])
        )
        if all(_bounds_length(part, word) for part in conjuncts(check.body)):
            if found := shortest_word([within], resolver, searching=True):
                yield _witness_of(word, found.spelling, found.least)
            return
        with suppress(TooLarge):
            yield from _short_word(check, word, within, resolver, satisfy)
            return
    cases = list(product(*(length_cases(word.words, resolver) for word in words)))
    ends = []
    for case in cases:
        domains = (domain_of(within, resolver, high) for within, (_, high) in zip(case, bounds, strict=True))
        counted = [
            counted_word(word, domain, check.body) for word, domain in zip(words, domains, strict=True)
        ]
        witness = None
        for witness in witnesses(check, counted, resolver.router, satisfy):
            yield witness._replace(least=False)
        ends += [witness] if witness else []
    if ends:
        yield min(ends, key=lambda w: (not w.words, w.letters()))._replace(least=all(w.least for w in ends))


def _bounds_length(part: Formula, word: WordIn) -> bool:
    """Return whether a conjunct says no more than that the length is in an interval."""
    return isinstance(part, AtMostZero | IsZero) and [u for u, _ in part.term.terms] == [word.length]


def _witness_of(word: WordIn, spelling: Spelling | None, least: bool) -> Witness:
    if spelling is None:
        return Witness({}, {})
    counts = {tally.variable: spelling.count_of(tally.letters) for tally in word.tallies}
    return Witness({word.length: spelling.word.length, **counts}, {word.length: spelling}, least)


def _short_word(
    check: Check, word: WordIn, within: WordSet, resolver: Resolver, satisfy: Satisfier
) -> list[Witness]:
    """Return a shortest witness, if there is one. Raises `TooLarge` if a brief search cannot tell."""
    if any(isinstance(part, formulas.Exists) for part in formulas.subformulas(check.body)):
        raise TooLarge("the claim is too costly to evaluate at many words")
    tallies = [tally for tally in word.tallies if tally.variable in check.body.free]
    classes = [tally.letters for tally in tallies]
    derivatives, starts = resolver.expressions([within], budget.COUNTING_STEPS, classes)
    search = Search(derivatives, starts, [derivatives.expressions.minterms.masks[c] for c in classes])
    if search.cleared > budget.LONGEST_SEARCHED:
        raise TooLarge("the words are too long for a search")
    for path in search.paths():
        derivatives.expressions.work.spend(budget.STEPS_FOR_A_CLAIM)
        values = {word.length: path.length} | {
            t.variable: n for t, n in zip(tallies, path.counts, strict=True)
        }
        claim = substituted(check.body, {variable: Linear(n) for variable, n in values.items()})
        if satisfy(Check(claim), resolver.router) is not None:
            credit("search of short words")
            return [_witness_of(word, Coder().compressed(search.word(path)), True)]
    credit("search of short words")
    return []
