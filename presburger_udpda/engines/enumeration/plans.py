"""The three ways to evaluate `∃` at many values of the outer variables."""

from math import prod
from typing import NamedTuple, TypeAlias

from ...base.records import record
from ...terms.formulas import Formula
from ...terms.linear import Linear, Variable

Ranges: TypeAlias = dict[Variable, tuple[int, int]]


def points(ranges: Ranges) -> int:
    return prod(high - low + 1 for low, high in ranges.values())


class Scan(NamedTuple):
    """Tries each inner point with each outer one. The cost is the product of the boxes."""

    ranges: Ranges
    body: Formula


class Join(NamedTuple):
    """Equations `f(inner) = g(outer)`, packed into one key. The cost is the sum of the boxes.

    The keys of the inner points that meet `inner_condition` go in a table. An outer point looks its key up,
    and any `residue`, which speaks of both sides, is then tried on the matches.
    """

    ranges: Ranges
    inner_condition: Formula
    inner_key: Linear
    outer_condition: Formula
    outer_key: Linear
    keys: int | None  # how many there are, counted from 0, if the table is a bitmap; else it is sorted
    residue: Formula


class Summand(NamedTuple):
    step: tuple[int, ...]
    price: int
    copies: int  # at most


class Sumset(NamedTuple):
    """Linear equations and one inequality, as a bounded knapsack: the least price of each cell of a table.

    The cost is the table's size times the digits of the inner variables, whatever the size of their box.
    """

    shape: tuple[int, ...]
    origin: tuple[int, ...]
    summands: tuple[Summand, ...]
    outer_condition: Formula
    cell: tuple[Linear, ...]
    allowance: Linear
    most: int  # that the allowance can be


@record
class Planned(Formula):
    """Stands for a quantifier in a formula that is ready to be evaluated."""

    method: Scan | Join | Sumset
    outer: frozenset[Variable]

    def _free(self) -> frozenset[Variable]:
        return self.outer
