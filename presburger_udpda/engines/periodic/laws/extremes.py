"""The ends of a union, sum or star follow from the ends of its operands."""

from collections.abc import Callable
from typing import NamedTuple

from ....base.walk import postorder
from ....terms import sets
from ....terms.sets import SetExpr
from ..piecewise import Piecewise

MONOTONE = sets.Union | sets.Sum | sets.Repeat | sets.Scale | sets.Star | sets.Multiples


class Ends(NamedTuple):
    """Of a set that is not empty. An infinite one has no `greatest`."""

    least: int
    greatest: int | None


def ends(root: SetExpr, evaluate: Callable[[SetExpr], Piecewise]) -> Ends | None:
    """None for the empty set. Only the operands of other kinds are evaluated."""
    found: dict[SetExpr, Ends | None] = {}
    for expr in postorder([root], lambda expr: expr.operands() if isinstance(expr, MONOTONE) else ()):
        if isinstance(expr, MONOTONE):
            found[expr] = _combined(expr, [known for part in expr.operands() if (known := found[part])])
        elif (least := (whole := evaluate(expr)).least) is None:
            found[expr] = None
        else:
            found[expr] = Ends(least, whole.greatest if whole.finite else None)
    return found[root]


def _combined(expr: SetExpr, parts: list[Ends]) -> Ends | None:
    """From the operands that are not empty."""
    lows, highs = [part.least for part in parts], [p.greatest for p in parts if p.greatest is not None]
    finite = len(highs) == len(parts)
    if isinstance(expr, sets.Union):
        return Ends(min(lows), max(highs) if finite else None) if parts else None
    if len(parts) < len(expr.operands()):
        return Ends(0, 0) if isinstance(expr, sets.Star) else None
    if isinstance(expr, sets.Star | sets.Multiples):
        return Ends(0, 0 if highs == [0] else None)
    factor = expr.factor if isinstance(expr, sets.Repeat | sets.Scale) else 1
    return Ends(factor * sum(lows), factor * sum(highs) if finite or not factor else None)
