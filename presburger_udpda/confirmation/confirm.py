"""Holds an engine's witness against the definitions.

Each function returns True if evaluation bears the witness out, and False if evaluating it was not cheap, so
that nothing is known. If evaluation contradicts the witness, it raises `Fault`.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from ..base.errors import Fault
from ..base.numbers import brief
from ..terms import questions
from ..terms.formulas import Formula
from ..terms.linear import Variable
from ..terms.questions import Check, Question, SetClaim, WordClaim
from ..terms.results import Outcome
from ..terms.sets import SetExpr
from ..terms.words import letter_at
from . import budget
from .evaluation import Evaluator

_REMEMBERED = 4  # a witness is confirmed when it is found, and asked about again for the verdict
_is_brief = ContextVar("is_brief", default=False)


@contextmanager
def briefly() -> Iterator[None]:
    """Confirm only what is nearly free within a block, as for the many cases of a sweep."""
    token = _is_brief.set(True)
    try:
        yield
    finally:
        _is_brief.reset(token)


def _steps() -> int:
    return budget.BRIEF_STEPS if _is_brief.get() else budget.MAX_STEPS


def verdict(question: Question, outcome: Outcome) -> bool:
    """Return whether evaluating the question as it was read, at the outcome's witness, settles the verdict.

    That it is the least witness is not confirmed. Nor is a claim about all numbers that holds, or a `show`.
    """
    if not isinstance(question, Check) or outcome.verdict not in ("holds", "fails"):
        return False
    body, witness = question.body, outcome.witness or {}
    if question.variables:
        values = {v: witness[v.name] for v in question.variables if v.name in witness}
        return len(witness) == len(values) == len(question.variables) and model(body, values)
    if isinstance(body, SetClaim | WordClaim):
        return "n" in witness and refutation(body, witness["n"])
    true = (outcome.verdict == "holds") != question.negated
    if (asked := questions.membership(question)) and asked.number >= 0:
        return membership(asked.set, asked.number, true == asked.positive)
    return _agrees(
        Evaluator(_steps()).truth(body, {}), true, "an engine and direct evaluation disagree on the claim"
    )


def refutation(claim: SetClaim | WordClaim, n: int) -> bool:
    """Return whether `n` is confirmed to refute a claim, which must not be `finite`."""
    if isinstance(claim, WordClaim):
        if not _is_clash(claim, n):
            raise Fault(f"an engine found a clash at position {brief(n)}, but indexing the words shows none")
        return True
    return membership(_counterexamples(claim), n, True)


def membership(expr: SetExpr, n: int, expected: bool) -> bool:
    """Return whether `n` is confirmed to be in a set, or outside it if that is expected."""
    inside = n >= 0 and _member(expr, n, _steps())
    if inside == (not expected):
        raise Fault(f"an engine and direct evaluation disagree on whether {brief(n)} is a member")
    return inside is not None


def model(formula: Formula, values: Mapping[Variable, int]) -> bool:
    """Return whether values of its free variables are confirmed to satisfy a formula."""
    point = frozenset((v, n) for v, n in values.items() if v in formula.free)
    return _agrees(
        _truth(formula, point, _steps()), True, "an engine gave values that do not satisfy the formula"
    )


_counterexamples = lru_cache(_REMEMBERED)(SetClaim.counterexamples)


@lru_cache(_REMEMBERED)
def _member(expr: SetExpr, n: int, steps: int) -> bool | None:
    return Evaluator(steps).member(expr, n)


@lru_cache(_REMEMBERED)
def _truth(formula: Formula, point: frozenset[tuple[Variable, int]], steps: int) -> bool | None:
    return Evaluator(steps).truth(formula, dict(point))


def _agrees(found: bool | None, expected: bool, complaint: str) -> bool:
    if found is not None and found != expected:
        raise Fault(complaint)
    return found is not None


def _is_clash(claim: WordClaim, n: int) -> bool:
    """The end of the shorter word is a clash too."""
    shared = min(claim.left.length, claim.right.length)
    if not 0 <= n < shared:
        return n == shared and claim.left.length != claim.right.length
    pair = letter_at(claim.left, n), letter_at(claim.right, n)
    return pair[0] != pair[1] if claim.clashes is None else pair in claim.clashes
