"""What a plan costs, in passes over one element of an array."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from ...base.errors import TooLarge
from ...logic.analysis.bounds import Box, magnitude, ranges_within
from ...terms.formulas import Formula
from ...terms.linear import Linear, Operation, unknowns_within
from . import budget

UNBOUNDED = "enumeration needs bounds; try giving every variable an interval"
TOO_LARGE = "the box of the variables is too large to enumerate; try narrower intervals"


class Costed(NamedTuple):
    """A planned formula, and what its evaluation will cost."""

    passes: int
    formula: Formula


Prepare = Callable[[Formula, Box, int], Costed]
"""Plans a formula for so many points of a box."""

C = TypeVar("C", bound=tuple[Any, ...])


def cheapest(attempts: Sequence[Callable[[], C]]) -> C:
    """Return the cheapest of the plans that can be made. Each is a tuple that begins with its cost."""
    found, refusal = [], None
    for attempt in attempts:
        try:
            found.append(attempt())
        except TooLarge as error:
            refusal = refusal or error
    if not found:
        raise refusal or TooLarge(TOO_LARGE)
    return min(found, key=itemgetter(0))


def passes_for(terms: Sequence[Linear], box: Box, times: int) -> int:
    """Return the cost of evaluating some terms at so many points of a box."""
    operations = [u for u in unknowns_within(*terms) if isinstance(u, Operation)]
    sums = [*terms, *(argument for operation in operations for argument in operation.arguments())]
    calls = 3 * len(operations) + sum(2 * len(linear.terms) + 1 for linear in sums)
    large = any(magnitude(linear, ranges_within(linear, box)) >= budget.MACHINE_WORD for linear in sums)
    return calls * (times * (budget.PYTHON_INTEGERS if large else 1) + budget.CALL)
