"""From a question to its outcome, along one route. This runs in a worker."""

from collections.abc import Callable

from ..model import formulas, queries
from ..model.formulas import Formula, Member
from ..model.linear import Variable
from ..model.questions import Check, Question, SetClaim, Show, WordClaim
from ..model.results import Outcome, Value
from . import confirm
from .router import Router
from .schedule import Route


def answer(question: Question, route: Route, report: Callable[[Outcome], None] = lambda _: None) -> Outcome:
    """`report` hears of a witness that has yet to be proved least."""
    router = Router(route)
    if isinstance(question, Show):
        value = _value(question, router)
        return Outcome("shown", router.name, value=value)
    if isinstance(question.body, SetClaim | WordClaim) and not question.variables:
        claim, engine = question.body, route.engines[-1]
        return _claim(claim, router, lambda n: report(_refuted(claim, n, engine)._replace(least=False)))
    values = satisfy(question, router)
    witness = None if values is None or not question.variables else {v.name: n for v, n in values.items()}
    return Outcome("holds" if (values is None) == question.negated else "fails", router.name, witness)


def satisfy(check: Check, router: Router) -> dict[Variable, int] | None:
    """Claims about whole sets and words are settled first, each on its own."""

    def settled(leaf: Formula) -> Formula:
        if isinstance(leaf, SetClaim | WordClaim):
            return formulas.truth(_claim(leaf, router).verdict == "holds")
        if isinstance(leaf, Member) and not leaf.term.terms:
            inside = router.ask(queries.Contains(leaf.set, leaf.term.constant))
            confirm.membership(leaf.set, leaf.term.constant, inside)
            return formulas.truth(inside)
        return leaf

    body = formulas.map_leaves(check.body, settled)
    if body is formulas.TRUE or body is formulas.FALSE:
        return dict.fromkeys(check.variables, 0) if body is formulas.TRUE else None
    values = router.ask(queries.Satisfy(body, check.variables))
    if values is not None:
        confirm.model(body, values)
    return values


def _claim(
    claim: SetClaim | WordClaim, router: Router, offer: Callable[[int], None] = lambda _: None
) -> Outcome:
    if isinstance(claim, WordClaim):
        found = router.ask(queries.FirstMismatch(claim.left, claim.right, claim.clashes, offer=offer))
    elif claim.relation == "finite":
        return Outcome("holds" if router.ask(queries.IsFinite(claim.sets[0])) else "fails", router.name)
    elif claim.relation == "equal":
        found = router.ask(queries.LeastDifference(*claim.sets, offer=offer))
    else:
        found = router.ask(queries.Least(claim.counterexamples(), offer=offer))
    if found is None:
        return Outcome("holds", router.name)
    outcome = _refuted(claim, found, router.name)
    if isinstance(claim, SetClaim) and claim.relation == "equal":
        outcome = outcome._replace(side=0 if router.ask(queries.Contains(claim.sets[0], found)) else 1)
    return outcome


def _refuted(claim: SetClaim | WordClaim, number: int, engine: str) -> Outcome:
    if isinstance(claim, WordClaim):
        confirm.position(claim, number)
    else:
        confirm.membership(claim.counterexamples(), number, True)
    return Outcome("fails", engine, {"n": number}, least=True)


def _value(show: Show, router: Router) -> Value:
    if show.what == "set":
        return router.ask(queries.Explicit(show.set))
    if show.what != "min" and not router.ask(queries.IsFinite(show.set)):
        return "infinite"
    if show.what == "count":
        return router.ask(queries.Count(show.set))
    found = router.ask((queries.Least if show.what == "min" else queries.Greatest)(show.set))
    if found is None:
        return "none"
    confirm.membership(show.set, found, True)
    return found
