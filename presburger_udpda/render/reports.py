"""The report on one statement, in words and as JSON. The API gives it out as a `Result`."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, Self, TypeVar

from ..base.numbers import decimal
from ..base.records import keyword_record
from ..syntax.statements import Statement
from ..syntax.writer import expression
from ..terms.parametric.ranging import Table
from ..terms.results import Outcome, Summary
from ..terms.sets import SetExpr
from .messages import message


class Row(NamedTuple):
    """One line of a table. The value is a number, or text as `show` prints it."""

    at: Mapping[str, int]
    value: int | str


@keyword_record
class Report:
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
    cross_check: tuple[Self, ...] = ()
    file: str = ""
    line: int = 0
    _proof: str | None = None  # what `udpda check --certificate` saves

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


R = TypeVar("R", bound=Report)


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


def reported(kind: type[R], statement: Statement, outcome: Outcome, evidence: tuple[str, ...] = ()) -> R:
    """Return the report on an outcome, as an object of this class or subclass."""
    assert outcome.verdict != "invalid"
    summary = outcome.value.text if isinstance(outcome.value, Summary) else None
    value: int | str | None = None
    if not isinstance(outcome.value, Summary):
        value = expression(outcome.value) if isinstance(outcome.value, SetExpr) else outcome.value
    return kind(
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
            reported(kind, statement._replace(file="", line=0), opinion) for opinion in outcome.opinions
        ),
        file=statement.file,
        line=statement.line,
        _proof=outcome.proof,
    )
