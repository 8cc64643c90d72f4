"""Finds words whose counts satisfy a claim, by arithmetic, and spells short ones. Runs in a worker."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from ...automata.languages import budget
from ...automata.languages.derivations import Spelling
from ...base.bisection import least
from ...base.errors import Undecided
from ...base.methods import credit
from ...confirmation import confirm
from ...terms import formulas
from ...terms.formulas import Formula, all_of, at_most
from ...terms.linear import Linear, Variable, evaluate, term, total
from ...terms.questions import Check
from ..router import Router
from ..routes import Route
from .domains import CountedWord
from .spelling import rule_counts, spelled

_SHORTENING_SECONDS = 3.0  # of CPU time

Values = dict[Variable, int]
Satisfier = Callable[[Check, Router], Values | None]


class Witness(NamedTuple):
    """Values that satisfy a claim. Each word is kept under the variable of its length."""

    values: Values
    words: dict[Variable, Spelling]  # empty if there is a solution, but its words are yet to be found
    least: bool = False  # whether no solution has fewer letters in all

    def letters(self) -> int:
        return sum(spelling.word.length for spelling in self.words.values())


def witnesses(
    check: Check, unknown: Sequence[CountedWord], router: Router, satisfy: Satisfier
) -> Iterator[Witness]:
    """Yield ever better witnesses, or none if there is no solution. The check must be settled.

    Whether there is one is the router's verdict. Z3 helps with the words, which cannot change that.
    """
    search = _Search(check, unknown, satisfy)
    values = search.solve(router)
    credit("Parikh image")
    if values is None:
        return
    yield Witness(values, {})
    with suppress(Undecided):
        yield (found := search.rebuilt(values))
        search = _Search(check, [word.with_length() for word in unknown], satisfy)
        simple = all(word.by_length() for word in search.unknown)
        helper = router if simple else Router(Route(("periodic", "smt")))
        values, proved = search.shortened(helper, found.letters())
        yield (found if values is None else search.rebuilt(values))._replace(least=proved)


class _Search:
    def __init__(self, check: Check, unknown: Sequence[CountedWord], satisfy: Satisfier) -> None:
        self.check = check
        self.unknown = unknown
        self.satisfy = satisfy

    def solve(self, router: Router, longest: int | None = None) -> Values | None:
        """Return a solution with at most `longest` letters in all, or None.

        It tries small parts of a large grammar first, since a solution there is far quicker to find.
        """
        bounds, grammars = [], [word.measured[1] for word in self.unknown]
        if longest is not None:
            bounds = [at_most(total([term(u.word.length) for u in self.unknown]), Linear(longest))]
            grammars = [
                g if u.by_length() else g.up_to(longest) for u, g in zip(self.unknown, grammars, strict=True)
            ]

        def ask(images: Sequence[Formula]) -> Values | None:
            variables = (*self.check.variables, *(v for u in self.unknown for v in u.domain.stretches))
            return self.satisfy(Check(all_of([*images, *bounds, self.check.body]), variables), router)

        whole = [word.formula(grammar) for word, grammar in zip(self.unknown, grammars, strict=True)]
        samples = (g.samples() if _is_large(f) else () for g, f in zip(grammars, whole, strict=True))
        for parts in zip_longest(*samples):
            images = [u.formula(p) if p else f for u, p, f in zip(self.unknown, parts, whole, strict=True)]
            if (values := ask(images)) is not None:
                return values
        return ask(whole)

    def rebuilt(self, values: Values) -> Witness:
        """Return words that have these values of their forms, and the values of all their counts."""
        actual, words = dict(values), {}
        for unknown in self.unknown:
            word, (language, grammar) = unknown.word, unknown.measured
            length = values[word.length] if term(word.length) in unknown.forms else None
            totals = [evaluate(form, values) for form in unknown.forms]
            words[word.length] = found = spelled(language, rule_counts(language, grammar, totals, length))
            actual[word.length] = found.word.length
            actual |= {tally.variable: found.count_of(tally.letters) for tally in word.tallies}
            confirm.membership(unknown.domain.lengths, found.word.length, True)
        confirm.model(self.check.body, actual)
        return Witness(actual, words)

    def shortened(self, router: Router, known: int) -> tuple[Values | None, bool]:
        """Return a solution with fewer than `known` letters or None, and whether none has fewer still."""
        best, deadline = None, time.process_time() + _SHORTENING_SECONDS

        def find(_: int, longest: int) -> int | None:
            nonlocal best
            if time.process_time() > deadline:
                raise Undecided("the search for a shorter word is over")
            if (values := self.solve(router, longest)) is None:
                return None
            best = values
            return sum(values[unknown.word.length] for unknown in self.unknown)

        floor = sum(unknown.floor() for unknown in self.unknown)
        try:
            if floor < known and (shorter := find(floor, known - 1)) is not None:
                least(find, floor, shorter)
        except Undecided:
            return best, False
        return best, True


def _is_large(formula: Formula) -> bool:
    quantifiers = (part for part in formulas.subformulas(formula) if isinstance(part, formulas.Exists))
    return any(len(part.variables) > budget.SMALL_GRAMMAR for part in quantifiers)
