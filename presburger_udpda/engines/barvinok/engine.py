"""Bids for sums, several times over and with growing efforts, since their cost is hard to foresee."""

from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any, Literal

from ...base.work import Work
from ...logic.analysis.propagation import quantifier_bounds
from ...terms.formulas import Exists, IsZero, Member, any_of, at_most, conjuncts, subformulas
from ...terms.linear import Division, Linear, Xor
from ...terms.queries import Oracle, Query, Total
from ..interface import Bid, Engine
from . import budget
from .problems import Problem

_TOO_LARGE = "the sum has too many cases; try fewer variables, fewer div, mod and xor, or smaller factors"


class BarvinokEngine(Engine):
    takes = "sums over points, and the count of a set that a claim defines"
    solves_formulas = True

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if not isinstance(query, Total):
            return
        problem = Problem(query.variables, query.formula, query.summand)
        bitwise = _is_bitwise(problem)
        for attempt, steps in enumerate((*budget.EFFORTS, budget.MAX_STEPS)):
            seconds = steps / budget.STEPS_PER_SECOND
            if bitwise:
                yield Bid.taking(seconds, partial(_bit_by_bit, problem, steps))
            last, skips = attempt == len(budget.EFFORTS), attempt > 0 and not bitwise
            yield Bid.taking(seconds, partial(_by_polyhedra, problem, query.oracle, steps, skips, last))


def _is_bitwise(problem: Problem) -> bool:
    """Return whether the problem has a `xor`, or many masks and shifts, and is plain arithmetic otherwise."""
    operations = problem.operations()
    shifts = sum(isinstance(each, Division) and each.divisor.bit_count() == 1 for each in operations)
    if shifts < budget.MANY_SHIFTS and not any(isinstance(each, Xor) for each in operations):
        return False
    return not any(isinstance(part, Exists | Member) for part in subformulas(problem.formula))


def _bit_by_bit(problem: Problem, steps: int) -> int:
    from . import bits, cases

    found = cases.sums(bits.in_bits(problem), Work(steps, _TOO_LARGE))
    assert found is not None  # every variable is a bit
    return found.weight


def _by_polyhedra(
    problem: Problem, oracle: Oracle | None, steps: int, skips: bool, last: bool
) -> int | Literal["infinite"]:
    """Return the sum. An attempt that `skips` takes the greatest effort if no enumeration could follow it."""
    from . import arithmetic, cases

    work = Work(budget.MAX_STEPS if skips and _is_vast(problem) else steps, _TOO_LARGE)
    if any(isinstance(part, Member) for part in subformulas(problem.formula)):
        from .gaps import over_gaps

        if (by_formula := over_gaps(problem, work)) is not None:
            return by_formula
    total = 0
    for piece in arithmetic.restated(problem, oracle, work, by_isl=last):
        found = cases.sums(piece, work)
        if found is None:  # of infinitely many points, those whose summand is not 0 may still be few
            counted = any_of(at_most(Linear(1), side) for side in (piece.summand, -piece.summand))
            found = cases.sums(piece.where(counted), work)
        if found is None:
            return "infinite"
        total += found.weight
    return total


def _is_vast(problem: Problem) -> bool:
    """Return whether the box is far too large to enumerate, even if each equation saves a variable."""
    if any(isinstance(part, Exists) for part in subformulas(problem.formula)):
        return False  # the box of the inner variables may be smaller
    box = quantifier_bounds(problem.variables, problem.formula)
    sizes = sorted((box[v].size or budget.VAST_BOX for v in problem.variables), reverse=True)
    equations = sum(isinstance(part, IsZero) for part in conjuncts(problem.formula))
    return prod(sizes[equations:]) >= budget.VAST_BOX
