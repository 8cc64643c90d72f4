"""An outcome in one sentence."""

from collections.abc import Mapping

from ..model.numbers import brief, decimal
from ..model.questions import SetClaim, Show, WordClaim
from ..model.results import Outcome
from ..model.words import letter_at
from ..syntax.spec import Statement
from ..syntax.writer import abridged


def message(statement: Statement, outcome: Outcome, shown: str | None) -> str:
    text = statement.text.removeprefix("check").removeprefix("show").strip()
    text = text if len(text) <= 100 else text[:97] + "..."
    if outcome.verdict == "unknown":
        return outcome.reason or ""
    if isinstance(statement.question, Show):
        return f"{text} is {shown}"
    claim, witness = statement.question.body, outcome.witness
    if outcome.example is not None:
        return _values(outcome.example, outcome) + " (there may be a shorter one)" * (not outcome.least)
    if not witness:
        text += " (no word was found in time to show it)" * (outcome.least is False)
        return text if outcome.verdict == "holds" else f"it is not true that {text}"
    if outcome.least is None:
        return _values(witness, outcome)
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
