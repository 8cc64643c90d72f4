"""Says when each team of engines joins the race on a question.

The direct engines begin at once, as they answer most questions within milliseconds. Each other team waits
for a delay, so that an easy question never pays for starting its process.
"""

from collections.abc import Callable
from functools import lru_cache
from math import inf

from ..automata.unary.compressed import is_deterministic
from ..base.walk import Node, postorder
from ..solve.routes import DIRECT, Route, Team, members
from ..terms import formulas, sets
from ..terms.automata import Automaton
from ..terms.derived import Comprehension
from ..terms.grammars import Grammar
from ..terms.languages.rules import Language
from ..terms.linear import Division, Variable, Xor
from ..terms.questions import Check, Question, SetClaim, Show, WordClaim, parts_of
from ..terms.sets import SetExpr

_BLINK = 0.05  # seconds before the teams for formulas join
_HEAD_START = 0.4  # seconds before Z3 joins, or any team if there are sets to compute
_RULES_PER_SECOND = 1000  # each so many rules buy the direct engines another second alone
_ARITHMETIC = {
    *(Check, Variable, Division, Xor, formulas.AtMostZero, formulas.IsZero),
    *(formulas.And, formulas.Or, formulas.Not, formulas.Exists),
}


@lru_cache(maxsize=1)
def _kinds(question: Node) -> set[type]:
    """Return the classes of the nodes in a question."""
    return set(map(type, postorder([question], parts_of)))


def is_plain_arithmetic(question: Question) -> bool:
    """Return whether a question asks for values of variables in a formula without sets or words."""
    return isinstance(question, Check) and bool(question.variables) and _kinds(question) <= _ARITHMETIC


def _at_once(_: Question) -> float:
    return 0.0


def _for_formulas(question: Question) -> float | None:
    """Return the delay of a team for formulas, or None if the question has no variable.

    Each process computes the sets that it needs. So if there are sets, the first gets time to finish alone.
    """
    kinds = _kinds(question)
    if Variable not in kinds:
        return None
    return (
        _HEAD_START
        if any(issubclass(kind, SetExpr | Language) and kind is not Comprehension for kind in kinds)
        else _BLINK
    )


def _for_formulas_later(question: Question) -> float | None:
    return None if (delay := _for_formulas(question)) is None else delay + _BLINK


def _after_head_start(question: Question) -> float:
    """Return Z3's delay, which grows with the size of the formula that it would have to build.

    The delay is infinite for what the direct engines do in polynomial time, and for writing a set out.
    Z3 then starts only if they give up.
    """
    claims = [] if isinstance(question, Show) else list(formulas.subformulas(question.body))
    roots = [c for part in (question, *claims) for c in part.children() if isinstance(c, SetExpr)]
    parts = list(sets.subexpressions(*roots))
    if isinstance(question, Show):
        if question.what == "set":
            return inf
    elif not any(c.free or _is_hard(c) for c in claims) and all(map(_is_one_pair, parts)):
        return inf
    rules = sum(
        len(p.rules) if isinstance(p, Grammar) else len(p.transitions) if isinstance(p, Automaton) else 1
        for p in parts
    )
    return _HEAD_START + rules / _RULES_PER_SECOND


def _is_hard(claim: formulas.Formula) -> bool:
    """Return whether a claim is of a kind that is coNP-hard even for deterministic automata."""
    if isinstance(claim, WordClaim):
        return claim.clashes is not None
    return isinstance(claim, SetClaim) and claim.relation == "subset"


def _is_one_pair(expr: SetExpr) -> bool:
    """Return whether the slp engine can hold this step of a set as a pair of compressed words."""
    return is_deterministic(expr) or isinstance(expr, sets.Complement | sets.Finite | sets.Span)


_JOINS: dict[Team, Callable[[Question], float | None]] = {
    "direct": _at_once,
    "boxes": _for_formulas,
    "polyhedra": _for_formulas_later,
    "smt": _after_head_start,
}
"""Each gives a delay in seconds, cut short once all earlier teams have given up, or None to stay out."""


def routes(question: Question) -> list[tuple[Route, float]]:
    """Return the race for a question: each route with its delay, the earliest first."""
    atomic = Variable not in _kinds(question) and (
        isinstance(question, Show) or isinstance(question.body, SetClaim | WordClaim)
    )
    found = [
        (Route(members(team), () if atomic or team == "direct" else DIRECT.engines), delay)
        for team, joins in _JOINS.items()
        if (delay := joins(question)) is not None
    ]
    return sorted(found, key=lambda entry: entry[1])
