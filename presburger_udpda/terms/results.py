"""What comes back from a question."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from ..base.errors import Cause
from .sets import SetExpr

Verdict: TypeAlias = Literal["holds", "fails", "shown", "unknown", "invalid"]
"""A question is "invalid" if one of its cases is an error. Users get that as bad input, never as a result."""


class Summary(NamedTuple):
    """Stands for a set whose expression would be enormous."""

    text: str


Value: TypeAlias = int | Literal["none", "infinite"] | SetExpr | Summary


class Row(NamedTuple):
    """One line of a table: the values of its variables, and what is shown there."""

    at: tuple[int, ...]
    value: Value | Literal["true", "false", "unknown"]


class Outcome(NamedTuple):
    verdict: Verdict
    engine: str
    witness: Mapping[str, int] | None = None
    least: bool | None = None  # whether the witness or example is proved least; None if none need be
    value: Value | None = None
    reason: str | None = None
    cause: Cause | None = None  # of an unknown that is no fault
    side: int | None = None  # of two unequal sets, the one that has the witness
    fault: bool = False
    seconds: float = 0.0
    opinions: tuple["Outcome", ...] = ()  # of each engine, under a cross-check
    example: Mapping[str, int | str] | None = None  # in place of `witness`, where a variable is a word
    counts: Mapping[str, int] | None = None  # with an example: every variable, a word being its length
    nearest: tuple[int, ...] = ()  # the members around a number that is not one
    note: str | None = None  # more about a claim on words, such as the place at which a parse failed
    texts: Mapping[str, str] | None = None  # of an example's words of tokens, as a parser would be given them
    methods: tuple[str, ...] = ()  # that contributed to the answer; see `base/methods.py`
    rows: tuple[Row, ...] | None = None  # of a table, in place of `value`; if unknown, those found so far
    terms: tuple[tuple[str, int], ...] = ()  # values at a counterexample, of terms that take an engine
    place: int | None = None  # the offset in the spec of what makes it "invalid"
    confirmed: bool = False  # whether evaluating the definitions at the witness settled the verdict
    proof: str | None = None  # of the whole answer, as JSON, if the checker has accepted it


class Lasso(NamedTuple):
    """From `threshold` on a set repeats with `period`."""

    threshold: int
    period: int
    least: bool  # whether both are known to be the least such
