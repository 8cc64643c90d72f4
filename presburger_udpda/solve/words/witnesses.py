"""Decides a claim whose leading quantifier has words, and spells short ones. This runs in a worker."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import zip_longest

from ...automata.languages import budget
from ...automata.languages.intersection import has_word
from ...base.bisection import least
from ...base.errors import Fault, Undecided
from ...confirmation import confirm
from ...terms import formulas
from ...terms.alphabets import joined
from ...terms.formulas import Formula, all_of, at_most
from ...terms.linear import Linear, Variable, evaluate, term, total
from ...terms.questions import Check
from ...terms.results import Outcome
from .. import derived
from ..router import Router
from ..schedule import Route
from .lowering import CountedWord
from .spelling import MAX_SPELLED, rule_counts, spelled

_SHORTENING_SECONDS = 3.0  # of CPU time

Values = dict[Variable, int]
Satisfier = Callable[[Check, Router], Values | None]


class _Search:
    def __init__(self, check: Check, unknown: Sequence[CountedWord], satisfy: Satisfier) -> None:
        self.check = check
        self.unknown = unknown
        self.satisfy = satisfy

    def solve(self, router: Router, longest: int | None = None) -> Values | None:
        """A solution in a sample of a large grammar is a solution, and is far quicker to find."""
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

    def rebuilt(self, values: Values) -> tuple[dict[str, int | str], Values]:
        """The witness, confirmed, and the counts of its words."""
        actual, shown = dict(values), dict[Variable, dict[str, int | str]]()
        for unknown in self.unknown:
            word, (language, grammar) = unknown.word, unknown.measured
            length = values[word.length] if term(word.length) in unknown.forms else None
            found = spelled(
                language, rule_counts(language, grammar, [evaluate(f, values) for f in unknown.forms], length)
            )
            actual[word.length] = found.word.length
            actual |= {tally.variable: found.count(tally.letters) for tally in word.tallies}
            confirm.membership(unknown.domain.lengths, found.word.length, True)
            shown |= {variable: {} for variable in word.variables()}
            if found.word.length > MAX_SPELLED:
                shown[word.length] = {f"length({word.length.name})": found.word.length}
                shown |= {v: {v.name: actual[v]} for v, _ in word.tallies}
                continue
            letters = found.expanded()
            if any(has_word(language, letters) is False for language in unknown.domain.languages):
                raise Fault("the word that was rebuilt from rule counts is not in its language")
            shown[word.length] = {word.length.name: joined(letters)}
        confirm.model(self.check.body, actual)
        witness = {k: x for v in self.check.variables for k, x in shown.get(v, {v.name: actual[v]}).items()}
        return witness, actual

    def shortened(self, router: Router, known: int) -> tuple[Values | None, bool]:
        """A solution with shorter words if there is one, and whether it is proved shortest."""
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


def answer(
    check: Check,
    unknown: Sequence[CountedWord],
    router: Router,
    satisfy: Satisfier,
    report: Callable[[Outcome], None],
) -> Outcome:
    """The verdict is the router's. Z3 helps with the words, which cannot change it."""
    check = Check(derived.settled(check.body, router), check.variables, check.negated)
    search = _Search(check, unknown, satisfy)
    values = search.solve(router)
    outcome = Outcome("holds" if (values is None) == check.negated else "fails", router.name)
    if values is None:
        return outcome
    report(outcome := outcome._replace(least=False))

    def spelled_out(values: Values) -> tuple[Outcome, int]:
        witness, actual = search.rebuilt(values)
        counts = {v.name: actual[v] for v in check.variables}
        return outcome._replace(example=witness, counts=counts), sum(actual[u.word.length] for u in unknown)

    with suppress(Undecided):
        outcome, length = spelled_out(values)
        report(outcome)
        search = _Search(check, [word.with_length() for word in unknown], satisfy)
        simple = all(word.by_length() for word in search.unknown)
        values, proved = search.shortened(router if simple else Router(Route(("periodic", "smt"))), length)
        return (outcome if values is None else spelled_out(values)[0])._replace(least=proved)
    return outcome
