"""Compares the outcomes that several engines gave for one question. A disagreement is a fault."""

from collections.abc import Callable

from ..base.errors import Fault
from ..terms.questions import Check, Question, SetClaim
from ..terms.results import Outcome, Summary
from ..terms.sets import SetExpr


def reconciled(opinions: tuple[Outcome, ...], preferred: str, ask: Callable[[Question], Outcome]) -> Outcome:
    """Return the answer on which the engines agree, or else a fault, with all the opinions attached.

    At least one opinion must be an answer or a fault. The answer of the `preferred` engine is returned if
    it has one. `ask` decides whether two sets that are written differently are equal.
    """
    if faults := [opinion for opinion in opinions if opinion.fault]:
        return faults[0]._replace(opinions=opinions)
    first, *others = sorted(
        (opinion for opinion in opinions if opinion.verdict != "unknown"),
        key=lambda opinion: (opinion.engine != preferred, opinion.least is False),
    )
    for other in others:
        try:
            same = _agree(first, other, ask)
        except Fault as fault:
            return Outcome("unknown", other.engine, reason=str(fault), fault=True, opinions=opinions)
        if same is None:
            reason = "its set is too large to compare in time"
            unsure = Outcome("unknown", other.engine, reason=reason, cause="time")
            opinions = tuple(unsure if opinion is other else opinion for opinion in opinions)
        elif not same:
            reason = f"engines disagree: {first.engine} and {other.engine}"
            return Outcome("unknown", first.engine, reason=reason, fault=True, opinions=opinions)
    return first._replace(opinions=opinions)


def _agree(a: Outcome, b: Outcome, ask: Callable[[Question], Outcome]) -> bool | None:
    """Return whether two answers agree, or None if that cannot be decided.

    Witnesses may differ, unless one that is said to be least is beaten by the other.
    """
    if a.verdict != b.verdict:
        return False
    if a.least is not None and b.least is not None and a.witness and b.witness:
        x, y = tuple(a.witness.values()), tuple(b.witness.values())
        return (not a.least or x <= y) and (not b.least or y <= x)
    if a.least and b.least and a.example and b.example:
        return _letters(a) == _letters(b)
    if a.rows is not None and b.rows is not None:
        if [row.at for row in a.rows] != [row.at for row in b.rows]:
            return False
        cells = [_same(x.value, y.value, ask) for x, y in zip(a.rows, b.rows, strict=True)]
        return False not in cells and (None if None in cells else True)
    return _same(a.value, b.value, ask)


def _same(a: object, b: object, ask: Callable[[Question], Outcome]) -> bool | None:
    """Return whether two shown values are equal, or None if that cannot be decided."""
    if isinstance(a, SetExpr) and isinstance(b, SetExpr):
        if (equal := ask(Check(SetClaim("equal", (a, b))))).fault:
            raise Fault(equal.reason)
        return None if equal.verdict == "unknown" else equal.verdict == "holds"
    return None if isinstance(a, Summary) or isinstance(b, Summary) else a == b


def _letters(outcome: Outcome) -> int:
    """Return the total length of the words in an outcome's example."""
    counts, example = outcome.counts or {}, outcome.example or {}
    return sum(
        n for name, n in counts.items() if isinstance(example.get(name), str) or f"length({name})" in example
    )
