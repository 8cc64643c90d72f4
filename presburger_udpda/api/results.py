"""Results as users see them: in words, as objects and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ..model.numbers import brief, decimal
from ..model.questions import SetClaim, Show, WordClaim
from ..model.results import Outcome, Summary
from ..model.sets import SetExpr
from ..model.words import letter_at
from ..syntax.spec import Statement
from ..syntax.writer import expression


class UnknownError(Exception):
    """No engine could answer within the limits. The message gives the reason."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The answer to one question. As a truth value it says whether a claim holds, or raises `UnknownError`.

    >>> from presburger_udpda import N
    >>> result = (6 * N + 9 * N + 20 * N).is_universal()
    >>> result.verdict, result.witness, bool(result)
    ('fails', {'n': 1}, False)
    """

    verdict: Literal["holds", "fails", "shown", "unknown"]
    message: str
    engine: str
    seconds: float
    witness: Mapping[str, int] | None = None
    least: bool | None = None
    value: int | str | None = None
    summary: str | None = None
    reason: str | None = None
    fault: bool = False
    evidence: tuple[str, ...] = ()
    cross_check: tuple["Result", ...] = ()
    file: str = ""
    line: int = 0

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise UnknownError(self.reason)
        if self.verdict == "shown":
            raise TypeError("the result of `show` is neither true nor false; read its value")
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.message}>"

    def to_json(self) -> dict[str, Any]:
        """The entry that `udpda check --json` prints."""
        fields = {
            "file": self.file or None,
            "line": self.line or None,
            "verdict": self.verdict,
            "value": decimal(self.value) if isinstance(self.value, int) else self.value,
            "summary": self.summary,
            "witness": {name: decimal(n) for name, n in (self.witness or {}).items()} or None,
            "least": self.least,
            "reason": self.reason,
            "fault": self.fault or None,
            "engine": self.engine,
            "seconds": round(self.seconds, 4),
            "evidence": list(self.evidence) or None,
            "cross_check": [opinion.to_json() for opinion in self.cross_check] or None,
        }
        return {key: value for key, value in fields.items() if value is not None}


def to_result(statement: Statement, outcome: Outcome, evidence: tuple[str, ...] = ()) -> Result:
    summary = outcome.value.text if isinstance(outcome.value, Summary) else None
    value: int | str | None = None
    if not isinstance(outcome.value, Summary):
        value = expression(outcome.value) if isinstance(outcome.value, SetExpr) else outcome.value
    return Result(
        verdict=outcome.verdict,
        message=_message(
            statement, outcome, summary or (decimal(value) if isinstance(value, int) else value)
        ),
        engine=outcome.engine,
        seconds=outcome.seconds,
        witness=outcome.witness,
        least=outcome.least,
        value=value,
        summary=summary,
        reason=outcome.reason,
        fault=outcome.fault,
        evidence=evidence,
        cross_check=tuple(
            to_result(statement._replace(file="", line=0), opinion) for opinion in outcome.opinions
        ),
        file=statement.file,
        line=statement.line,
    )


def _message(statement: Statement, outcome: Outcome, shown: str | None) -> str:
    text = statement.text.removeprefix("check").removeprefix("show").strip()
    text = text if len(text) <= 100 else text[:97] + "..."
    if outcome.verdict == "unknown":
        return outcome.reason or ""
    if isinstance(statement.question, Show):
        return f"{text} is {shown}"
    claim, witness = statement.question.body, outcome.witness
    if not witness:
        return text if outcome.verdict == "holds" else f"it is not true that {text}"
    if outcome.least is None:
        values = ", ".join(f"{name} = {decimal(n)}" for name, n in witness.items())
        return f"{values} is a {'witness' if outcome.verdict == 'holds' else 'counterexample'}"
    labels = [operand if len(operand) <= 48 else None for operand in statement.operands] + [None, None]
    if isinstance(claim, WordClaim):
        text = _at_position(claim, witness["n"], labels[0] or "the left word", labels[1] or "the right word")
    else:
        assert isinstance(claim, SetClaim)
        text = _about_number(claim, decimal(witness["n"]), labels, outcome.side)
    return text + " (there may be an earlier one)" * (not outcome.least)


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
