"""Rule counts for a derivation with given totals."""

import time
from collections.abc import Iterable, Sequence
from math import inf

from ...base.numbers import decimal
from ...terms.grammars import Grammar
from .parikh import Parikh, apply
from .solving import Solver


def rule_counts(
    grammar: Grammar, totals: Iterable[tuple[Sequence[int], int]], seconds: float = inf
) -> list[int] | None:
    """Return the rule counts of a derivation that has the totals, or None if there is none.

    Each total comes with a weight for each rule. Raise `OutOfTime` after about so many seconds.
    """
    parikh = Parikh(grammar)
    equations = [f"(= {parikh.total_text(weights)} {decimal(total)})" for weights, total in totals]
    solver = Solver(parikh.parse(apply("and", [*equations, parikh.derivation_text()])))
    model = solver.model(deadline=time.monotonic() + seconds)
    return None if model is None else parikh.read(model)
