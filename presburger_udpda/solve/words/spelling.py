"""From the totals that an engine found to a word that has them. This runs in a worker."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ...automata.languages import budget
from ...automata.languages.derivations import Coder, Spelling, derived_word
from ...automata.languages.descent import descend
from ...automata.languages.weighted import Weighted, strangeness_of
from ...base.errors import Fault, Undecided
from ...terms.languages.rules import Language

MAX_SPELLED = 100_000
_BRIEF_SECONDS = 0.5


def rule_counts(
    language: Language, grammar: Weighted, totals: Sequence[int], length: int | None
) -> dict[int, int]:
    """Return how often a word whose measures have these totals uses each rule. It prefers visible letters."""
    counts = _any_counts(grammar, totals, length)
    if counts is None:
        raise Fault("an engine gave letter counts for which Z3 finds no word")

    def strangeness(rule: int) -> int:
        return strangeness_of(language.rules[rule].body)

    for allowed in range(max(map(strangeness, counts))):
        part = grammar.only(step for step in grammar.steps if strangeness(step.origin) <= allowed)
        with suppress(Undecided):
            if part.steps and (found := _any_counts(part, totals, length, _BRIEF_SECONDS)):
                return found
    return counts


def _any_counts(
    grammar: Weighted, totals: Sequence[int], length: int | None, *seconds: float
) -> dict[int, int] | None:
    """Return rule counts with these totals, or None. If `seconds` are given, None may be for lack of time."""
    if list(grammar.shortest[0][0][1:]) == list(totals):
        return _by_origin(grammar, grammar.shortest_derivation())
    grammar = grammar if length is None else grammar.up_to(length)
    large = len(grammar.steps) > budget.LARGE_GRAMMAR

    def by_descent() -> dict[int, int] | None:
        counts = descend(grammar, totals) if large else None
        return None if counts is None else _by_origin(grammar, counts)

    def by_samples() -> dict[int, int] | None:
        for part in grammar.samples():
            with suppress(Undecided):
                if (not seconds or len(part.steps) <= budget.LARGE_GRAMMAR) and (
                    found := _by_z3(part, totals, _BRIEF_SECONDS)
                ):
                    return found
        return None

    # A descent takes any word, so where the length is free the samples, which have short ones, go first.
    if found := (by_descent() or by_samples()) if length else (by_samples() or by_descent()):
        return found
    return None if large and seconds else _by_z3(grammar, totals, *seconds)


def _by_z3(grammar: Weighted, totals: Sequence[int], *seconds: float) -> dict[int, int] | None:
    from ...engines.smt import derivations

    base = grammar.shortest[0][0]
    rows = [([excess[i] for excess in grammar.excess], n - base[i]) for i, n in enumerate(totals, 1)]
    counts = derivations.rule_counts(grammar.grammar(), rows, *seconds)
    return None if counts is None else _by_origin(grammar, counts)


def _by_origin(grammar: Weighted, counts: Sequence[int]) -> dict[int, int]:
    return {step.origin: count for step, count in zip(grammar.steps, counts, strict=True) if count}


def spelled(language: Language, counts: Mapping[int, int]) -> Spelling:
    """Return the word of a derivation that uses each rule so often."""
    coder = Coder()
    return coder.spelling(derived_word(language, counts, coder.code))
