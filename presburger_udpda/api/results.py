"""Results as users see them: in words, as objects and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..base.numbers import decimal
from ..render.messages import message
from ..syntax.statements import Statement
from ..syntax.writer import expression
from ..terms.parametric.ranging import Table
from ..terms.results import Outcome, Summary
from ..terms.sets import SetExpr


class UnknownError(Exception):
    """No engine could answer within the limits. The message gives the reason."""


class Row(NamedTuple):
    """One line of a table. The value is a number, or text as `show` prints it."""

    at: Mapping[str, int]
    value: int | str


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
    assurance: Literal["certified", "confirmed", "unchecked"] | None = None  # None without an answer
    witness: Mapping[str, Any] | None = None  # a number for each variable, or a `str` for a word
    least: bool | None = None
    value: int | str | None = None
    summary: str | None = None
    rows: tuple[Row, ...] | None = None  # of a table; if it is unknown, those that were found
    reason: str | None = None
    cause: Literal["kind", "size", "memory", "time"] | None = None
    fault: bool = False
    about: Literal["lengths"] | None = None  # where languages were compared or counted by their lengths
    note: str | None = None  # the part of the message that says why a word is not in a language
    text: Mapping[str, str] | None = None  # a witness of tokens, as text for the grammar's own parser
    evidence: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()  # with `explain`: the algorithms that contributed
    cross_check: tuple["Result", ...] = ()
    file: str = ""
    line: int = 0
    _proof: str | None = None  # what `udpda check --certificate` saves

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise UnknownError(self.reason)
        if self.verdict == "shown":
            raise TypeError("the result of `show` is neither true nor false; read its value")
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.message}>"

    def to_json(self) -> dict[str, Any]:
        """Return the entry that `udpda check --json` prints."""
        fields = {
            "file": self.file or None,
            "line": self.line or None,
            "verdict": self.verdict,
            "value": decimal(self.value) if isinstance(self.value, int) else self.value,
            "summary": self.summary,
            "rows": None if self.rows is None else list(map(_row_to_json, self.rows)),
            "witness": {name: _text(value) for name, value in (self.witness or {}).items()} or None,
            "text": self.text and dict(self.text),
            "least": self.least,
            "assurance": self.assurance,
            "about": self.about,
            "note": self.note,
            "reason": self.reason,
            "cause": self.cause,
            "fault": self.fault or None,
            "engine": self.engine,
            "seconds": round(self.seconds, 4),
            "evidence": list(self.evidence) or None,
            "methods": list(self.methods) or None,
            "cross_check": [opinion.to_json() for opinion in self.cross_check] or None,
        }
        return {key: value for key, value in fields.items() if value is not None}


def _text(value: int | str) -> str:
    return value if isinstance(value, str) else decimal(value)


def _row_to_json(row: Row) -> dict[str, Any]:
    return {"at": {name: decimal(value) for name, value in row.at.items()}, "value": _text(row.value)}


def _rows(statement: Statement, outcome: Outcome) -> tuple[Row, ...] | None:
    if outcome.rows is None or not isinstance(statement.question, Table):
        return None
    names, rows = [variable.name for variable in statement.question.variables], []
    for at, value in outcome.rows:
        shown = (
            value.text
            if isinstance(value, Summary)
            else expression(value)
            if isinstance(value, SetExpr)
            else value
        )
        rows.append(Row(dict(zip(names, at, strict=True)), shown))
    return tuple(rows)


def _assurance(outcome: Outcome) -> Literal["certified", "confirmed", "unchecked"] | None:
    if outcome.verdict == "unknown":
        return None
    return "certified" if outcome.proof else "confirmed" if outcome.confirmed else "unchecked"


def to_result(statement: Statement, outcome: Outcome, evidence: tuple[str, ...] = ()) -> Result:
    assert outcome.verdict != "invalid"
    summary = outcome.value.text if isinstance(outcome.value, Summary) else None
    value: int | str | None = None
    if not isinstance(outcome.value, Summary):
        value = expression(outcome.value) if isinstance(outcome.value, SetExpr) else outcome.value
    return Result(
        verdict=outcome.verdict,
        message=message(statement, outcome, summary or (decimal(value) if isinstance(value, int) else value)),
        engine=outcome.engine,
        seconds=outcome.seconds,
        assurance=_assurance(outcome),
        witness=outcome.example or outcome.witness,
        least=outcome.least,
        value=value,
        summary=summary,
        rows=_rows(statement, outcome),
        reason=outcome.reason,
        cause=outcome.cause,
        fault=outcome.fault,
        about="lengths" if statement.about_lengths else None,
        note=outcome.note,
        text=outcome.texts,
        evidence=evidence,
        methods=outcome.methods,
        cross_check=tuple(
            to_result(statement._replace(file="", line=0), opinion) for opinion in outcome.opinions
        ),
        file=statement.file,
        line=statement.line,
        _proof=outcome.proof,
    )
