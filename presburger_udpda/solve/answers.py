"""From a question to its outcome, along one route. This runs in a worker."""

from collections.abc import Callable, Mapping, Sequence

from ..base.methods import recording
from ..confirmation import confirm
from ..engines.interface import Unproved
from ..terms import queries, sets
from ..terms.linear import Linear, Variable
from ..terms.parametric.dependence import is_parametric
from ..terms.questions import Check, Question, SetClaim, Show, WordClaim, has_words
from ..terms.results import Outcome, Value
from ..terms.sets import SetExpr
from . import derived
from .router import Router
from .routes import DIRECT, Route


def answer(question: Question, route: Route, report: Callable[[Outcome], None] = lambda _: None) -> Outcome:
    """Return the outcome of a question. `report` hears of a witness that has yet to be proved least."""

    def assured(outcome: Outcome) -> Outcome:
        return outcome._replace(confirmed=outcome.confirmed or confirm.verdict(question, outcome))

    with recording() as methods:
        if is_parametric(question):
            from .parameters.answers import answered_or_reduced

            found = answered_or_reduced(question, router := Router(route), plain_answer)
            outcome = found if isinstance(found, Outcome) else plain_answer(found, router, report)
        else:
            outcome = assured(plain_answer(question, Router(route), lambda early: report(assured(early))))
    return outcome._replace(methods=tuple(methods))


def plain_answer(
    question: Question, router: Router, report: Callable[[Outcome], None] = lambda _: None
) -> Outcome:
    """Return the outcome of a question that has no parametric terms."""
    if has_words(question):
        from .words.answers import answered_or_lowered

        found = answered_or_lowered(question, router, satisfy, report)
        if isinstance(found, Outcome):
            return found
        question = found
    if isinstance(question, Show):
        what, expr = question.what, question.set
        value: Value = (
            router.ask(queries.Explicit(expr)) if what == "set" else derived.measure(what, expr, router)
        )
        return Outcome("shown", router.name, value=value)
    if isinstance(question.body, SetClaim | WordClaim) and not question.variables:
        return _claim(question.body, router, report)
    from . import least

    return least.answer(question, router, report)


def nearest(expr: SetExpr, number: int) -> tuple[int, ...]:
    """Return the members on either side of a number."""
    sides = (
        Show("max", sets.intersection(sets.span(0, number), expr)),
        Show("min", sets.intersection(sets.span(number, None), expr)),
    )
    return tuple(value for side in sides if isinstance(value := answer(side, DIRECT).value, int))


def values_at(
    terms: Sequence[tuple[str, Linear]], point: Mapping[Variable, int]
) -> tuple[tuple[str, int], ...]:
    """Return the values of those labelled terms that a point fixes, and that are quick to compute."""
    from .parameters.answers import value_at

    found = ((text, value_at(linear, point, Router(DIRECT), plain_answer)) for text, linear in terms)
    return tuple((text, value) for text, value in found if value is not None)


def satisfy(check: Check, router: Router) -> dict[Variable, int] | None:
    """Return values of the variables that make the body true, or None if there are none.

    Claims about whole sets and words are settled first, each on its own.
    """
    return derived.model(derived.settled(check.body, router), check.variables, router)


def _claim(claim: SetClaim | WordClaim, router: Router, report: Callable[[Outcome], None]) -> Outcome:
    def offer(number: int) -> None:
        confirm.refutation(claim, number)
        report(Outcome("fails", router.working, {"n": number}, least=False))

    if isinstance(claim, SetClaim) and claim.relation == "finite":
        return Outcome("holds" if router.ask(queries.IsFinite(claim.sets[0])) else "fails", router.name)
    try:
        found = derived.counterexample(claim, router, offer)
    except Unproved as unproved:
        confirm.refutation(claim, unproved.number)
        return Outcome("fails", router.working, {"n": unproved.number}, least=False)
    if found is None:
        return Outcome("holds", router.name)
    outcome = Outcome("fails", router.name, {"n": found}, least=True)
    if isinstance(claim, SetClaim) and claim.relation == "equal":
        outcome = outcome._replace(side=0 if router.ask(queries.Contains(claim.sets[0], found)) else 1)
    return outcome
