"""Finds an integer point that satisfies some linear facts, or the steps of a proof that there is none.

It is branch and bound, but not on the columns. The region may be long and thin, with no column narrow, so
the search splits along the directions in which it is thinnest (Lenstra, 1983). Those come from a basis of
the integer points that is reduced under the norm in which the range of each fact counts as 1.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...base.numbers import decimal
from ...checker.branches import Form, at_least, at_most
from ...checker.core import spend
from .simplex import Part, Simplex, oriented

Step = list[Any]

_ROUNDS = 3
_EQUATION = 1 << 10  # an equation counts as a range that is this many times narrower than 1


class Basis(NamedTuple):
    """New coordinates for the integer points over some columns, the one with the narrowest range first."""

    coordinates: list[Form]  # each in terms of the columns
    vectors: list[Form]  # the point that has 1 for that coordinate, and 0 for the others


def stored(form: Form) -> list[list[Any]]:
    return [[column, decimal(c)] for column, c in sorted(form.items())]


def column_bounds(facts: Sequence[Form]) -> dict[tuple[int, int], int]:
    """Return for some `(column, side)` a number that `side·column` cannot pass, by interval propagation.

    These are rounded to integers. So a quotient gets the range that it really has, which may be much less
    than the facts allow it over the rationals.
    """
    bounds: dict[tuple[int, int], int] = {}
    for fact in [*facts] * _ROUNDS:
        spend(2 * len(fact))
        sides = {column: 1 if c > 0 else -1 for column, c in fact.items() if column}
        slack = {x: abs(fact[x]) * bounds[x, -side] for x, side in sides.items() if (x, -side) in bounds}
        total = sum(slack.values()) - fact.get(0, 0)
        for column, side in sides.items():
            if len(slack) - (column in slack) == len(sides) - 1:
                bound = (total - slack.get(column, 0)) // abs(fact[column])
                bounds[column, side] = min(bound, bounds.get((column, side), bound))
    return bounds


def with_bounds(facts: Sequence[Form]) -> list[Form]:
    """Return the facts and their `column_bounds`, for guidance. A proof may not rely on those."""
    return [*facts, *(at_most({x: side}, bound) for (x, side), bound in column_bounds(facts).items())]


def thin_basis(facts: Sequence[Form], columns: Sequence[int]) -> Basis:
    """Return a reduced basis for some columns, where all others are taken as fixed."""
    from flint import fmpz_mat

    if not columns:
        return Basis([], [])
    bounds: dict[Part, dict[int, int]] = {}
    for part, side, bound in map(oriented, facts):
        sides = bounds.setdefault(part, {})
        sides[side] = min(bound, sides.get(side, bound))
    wide = 16 * max((abs(c) for fact in facts for c in fact.values()), default=1)
    ranges = [
        (dict(part), max(sum(sides.values()), 0) if len(sides) == 2 else wide)
        for part, sides in bounds.items()
    ]
    ranges += [({column: 1}, wide * wide) for column in columns]
    unit = 16 * _EQUATION * wide * wide
    rows = [
        [part.get(column, 0) * (unit // (_EQUATION * width + 1)) for part, width in ranges]
        for column in columns
    ]
    spend(100 + len(columns) ** 2 * len(ranges) // 2, unit)
    transform = fmpz_mat(rows).lll(transform=True)[1]

    def forms(matrix: Any) -> list[Form]:
        return [
            {column: int(c) for column, c in zip(columns, row, strict=True) if c}
            for row in matrix.tolist()[::-1]
        ]

    return Basis(forms(transform.inv().numer_denom()[0].transpose()), forms(transform))


def search(facts: list[Form]) -> dict[int, int] | list[Step]:
    """Return the value of each column at some point, or else the steps that refute the facts."""
    simplex, columns = Simplex(facts), sorted({column for fact in facts for column in fact} - {0})
    directions: list[Form] = []
    steps: list[Step] = []
    other_halves: list[Form | None] = []  # for each split on the way here, unless this is the second half
    while True:
        if weights := simplex.conflict():
            steps.append(["farkas", [[fact, decimal(weight)] for fact, weight in weights]])
            while other_halves and other_halves[-1] is None:
                other_halves.pop()
                simplex.pop()
            if not other_halves:
                return steps
            simplex.pop()
            simplex.push(other_halves[-1] or {})
            other_halves[-1] = None
            continue
        point = {column: simplex.value({column: 1}) for column in columns}
        if all(value.denominator == 1 for value in point.values()):
            return {column: int(value) for column, value in point.items()}
        directions = directions or thin_basis(with_bounds(facts), columns).coordinates
        spend(len(columns) ** 2)
        direction = next(form for form in directions if simplex.value(form).denominator != 1)
        below = int(simplex.value(direction) // 1)
        half, other = at_most(direction, below), at_least(direction, below + 1)
        if 2 * (simplex.value(direction) - below) > 1:  # the nearer half first
            half, other = other, half
        steps.append(["split", stored(half)])
        simplex.push(half)
        other_halves.append(other)
