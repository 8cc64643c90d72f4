"""An outcome in one sentence."""

from collections.abc import Mapping, Sequence

from ..base.numbers import brief, decimal
from ..syntax.statements import Statement
from ..syntax.writer import abridged
from ..terms.linear import Operation, evaluate, unknowns_within
from ..terms.questions import Membership, SetClaim, Show, WordClaim, membership
from ..terms.results import Outcome
from ..terms.words import letter_at
from . import words

_MAX_TERMS = 6


def message(statement: Statement, outcome: Outcome, shown: str | None) -> str:
    said = words.sentence(statement, outcome) or _sentence(statement, outcome, shown)
    return said + words.remarks(statement, outcome)


def _sentence(statement: Statement, outcome: Outcome, shown: str | None) -> str:
    text = statement.text.removeprefix("check").removeprefix("show").strip()
    text = text if len(text) <= 100 else text[:97] + "..."
    if outcome.verdict == "unknown":
        return outcome.reason or ""
    if outcome.rows is not None:
        return text if outcome.rows else f"{text} has no rows"
    if isinstance(statement.question, Show):
        return f"{text} is {shown}"
    claim, witness = statement.question.body, outcome.witness
    if outcome.example is not None:
        text = _values(outcome.example, outcome) + _terms(statement, outcome)
        return text + " (there may be a shorter one)" * (not outcome.least)
    if outcome.verdict == "fails" and statement.operands and (asked := membership(statement.question)):
        return _about_member(asked, statement.operands[-1], outcome.nearest)
    if outcome.verdict == "fails" and statement.is_membership:
        return f"{_label(statement.operands[0], 'it')} is not in {_label(statement.operands[1], 'the set')}"
    if not witness:
        text += " (no word was found in time to show it)" * (outcome.least is False)
        return text if outcome.verdict == "holds" else f"it is not true that {text}"
    if statement.question.variables:
        text = _values(witness, outcome) + _terms(statement, outcome)
        return text + " (there may be a smaller one)" * (outcome.least is False)
    labels = [operand if len(operand) <= 48 else None for operand in statement.operands] + [None, None]
    if isinstance(claim, WordClaim):
        text = _at_position(claim, witness["n"], labels[0] or "the left word", labels[1] or "the right word")
    else:
        assert isinstance(claim, SetClaim)
        text = _about_number(claim, decimal(witness["n"]), labels, outcome.side)
    return text + " (there may be an earlier one)" * (not outcome.least)


def _values(witness: Mapping[str, int | str], outcome: Outcome) -> str:
    values = ", ".join(f"{name} = {_value(value)}" for name, value in witness.items())
    return f"{values} is a {'witness' if outcome.verdict == 'holds' else 'counterexample'}"


def _terms(statement: Statement, outcome: Outcome) -> str:
    """Return the values of the terms that the leading variables fix."""
    known = outcome.counts or outcome.witness or {}
    variables = () if isinstance(statement.question, Show) else statement.question.variables
    values, computed = {v: known[v.name] for v in variables if v.name in known}, dict(outcome.terms)
    for text, linear in statement.terms:
        if all(isinstance(u, Operation) or u in values for u in unknowns_within(linear)):
            computed[text] = evaluate(linear, values)
    shown = [
        f"{text if len(text) <= 48 else text[:45] + '...'} = {brief(computed[text])}"
        for text, _ in statement.terms
        if text in computed
    ]
    return f", where {', '.join(shown[:_MAX_TERMS])}{', ...' * (len(shown) > _MAX_TERMS)}" if shown else ""


def _about_member(asked: Membership, name: str, nearest: Sequence[int]) -> str:
    text = f"{brief(asked.number)} is {'not in' if asked.positive else 'in'} {_label(name, 'the set')}"
    lead = "members are" if len(nearest) > 1 else "member is"
    return text + f"; the nearest {lead} {' and '.join(map(brief, nearest))}" * bool(nearest)


def _label(text: str, otherwise: str) -> str:
    return text if len(text) <= 48 else otherwise


def _value(value: int | str) -> str:
    return decimal(value) if isinstance(value, int) else abridged(value)


def _at_position(claim: WordClaim, n: int, left: str, right: str) -> str:
    if n == min(claim.left.length, claim.right.length):
        shorter, longer = (left, right) if claim.left.length == n else (right, left)
        return f"{shorter} ends after {brief(n)} letters, but {longer} goes on"
    x, y = letter_at(claim.left, n), letter_at(claim.right, n)
    return f'at position {decimal(n)}, {left} has "{x}" and {right} has "{y}"'


def _about_number(claim: SetClaim, n: str, labels: list[str | None], side: int | None) -> str:
    if len(claim.sets) == 1:
        return f"{n} is {'not in' if claim.relation == 'universal' else 'in'} {labels[0] or 'the set'}"
    names = [labels[0] or "the left side", labels[1] or "the right side"]
    if claim.relation == "equal" and side is None:
        return f"{n} is in only one of {names[0]} and {names[1]}"
    return f"{n} is in {names[side or 0]} but not in {names[1 - (side or 0)]}"
