"""What an editor shows beside a statement, and for the name under the pointer."""

from typing import NamedTuple

from ..api.results import Result, UnknownError
from ..api.running import Options, ask, compute
from ..base.errors import InvalidInput
from ..base.numbers import brief, decimal
from ..portfolio.workers.worker import Job
from ..render.reports import Row
from ..syntax.statements import Statement
from ..terms.linear import Linear
from ..terms.parametric.pending import singleton
from ..terms.questions import Show
from ..terms.sets import SetExpr
from ..terms.words import Word, letter_at
from .background import Draft
from .findings import read
from .scopes import Definition, Mark
from .vocabulary import CONSTANTS, FUNCTIONS, KEYWORDS

_BESIDE, _HOVER, _LETTERS, _LINES = 100, 1000, 60, 12
_LOCALS = {"variable": "A variable.", "state": "A state of {}.", "symbol": "A stack symbol of {}."}


class Description(NamedTuple):
    code: str
    remark: str = ""


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _shown(result: Result) -> str:
    return result.summary or (decimal(result.value) if isinstance(result.value, int) else str(result.value))


def _row(row: Row) -> str:
    value = decimal(row.value) if isinstance(row.value, int) else row.value
    return f"{', '.join(map(decimal, row.at.values()))} → {value}"


def label(result: Result) -> str:
    """Return the short text that stands beside a statement."""
    if result.verdict == "shown" and result.rows is not None:
        return _cut(";  ".join(map(_row, result.rows[:_BESIDE])) or "no rows", _BESIDE)
    if result.verdict == "shown":
        return _cut(f"{'' if result.summary else '= '}{_shown(result)}", _BESIDE)
    if result.verdict == "holds" and not result.witness:
        return "holds"
    return _cut(f"{result.verdict}: {result.message}", _BESIDE)


def of_word(text: str, role: str) -> Description | None:
    """Return the description of a keyword, a built-in function or a constant."""
    tables = {"keyword": FUNCTIONS | KEYWORDS, "function": FUNCTIONS, "constant": CONSTANTS}
    entry = tables.get(role, {}).get(text)
    return Description(*entry) if entry else None


def of_name(mark: Mark, draft: Draft, options: Options) -> Description | None:
    """Return the description of a marked word. For a set this solves, within the limits of `options`."""
    if (target := mark.target) is None:
        return of_word(mark.piece.text, mark.role)
    name, block = target.piece.text, target.owner
    if target.role in _LOCALS:
        return Description(name, _LOCALS[target.role].format(block and block.piece.text))
    assert draft.findings
    value, written = draft.findings.values.get((block or target).piece.start), _as_written(target, draft.text)
    if isinstance(value, Linear) and not value.terms:
        return Description(_cut(f"{name} = {decimal(value.constant)}", _HOVER))
    if isinstance(value, Word) and not block:
        start = "".join(letter_at(value, n) for n in range(min(value.length, _LETTERS)))
        more = " ++ …" * (value.length > _LETTERS)
        return Description(f'{name} = "{start}"{more}', f"A word of length {brief(value.length)}.")
    if isinstance(value, Linear):
        statement = Statement("", 0, Show("value", singleton(value)), name)
    elif isinstance(value, SetExpr):
        statement = Statement("", 0, Show("set", value), name)
    else:
        return Description(written)
    if block:
        name = f"{block.piece.text}.{name}"
        text = f"{draft.text[: block.text.stop]}\nshow {name}"
        try:
            (statement,) = (
                asked.statement
                for asked in compute(Job(read, (text, draft.path)), options).asked
                if asked.start > block.text.stop
            )
        except (UnknownError, ValueError):
            return Description(written)
    try:
        result = ask(statement, options)
    except InvalidInput as error:  # in one case of a parameter
        return Description(written, f"It has no value: {error}.")
    if result.verdict == "unknown":
        return Description(written, f"Its value is unknown: {result.reason}.")
    if result.summary:
        return Description(written, _cut(result.summary, _HOVER))
    return Description(_cut(f"{name} = {_shown(result)}", _HOVER))


def _as_written(definition: Definition, text: str) -> str:
    lines = _cut(text[definition.text.start : definition.text.stop], _HOVER).split("\n")
    return "\n".join(lines[:_LINES] + ["…"] * (len(lines) > _LINES))
