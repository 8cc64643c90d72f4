"""Dynamic programming over the variables, one at a time, for polytopes whose numbers are small.

A state holds the partial sum of each condition that has both earlier and later variables. The cost is the
number of states times the values of a variable, so it grows only linearly with the length of a sum or of a
chain of inequalities. A variable that changes no state is summed in closed form.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import prod
from typing import NamedTuple, TypeAlias

from ..lattices.bases import Vector
from . import budget
from .polyhedra import NO_POINTS, Sums, opposite, over_interval

Box: TypeAlias = Sequence[tuple[int, int]]


class Plan(NamedTuple):
    """A way to get the sums, with a bound on its steps."""

    steps: int
    run: Callable[[], Sums]


class Condition(NamedTuple):
    """`low ≤ coefficients·x ≤ high`."""

    coefficients: Vector
    low: int
    high: int


def conditions_within(rows: Sequence[Vector], box: Box) -> list[Condition]:
    """Return what normalised rows demand beyond a box around their points, opposite rows as one condition."""
    constants = {row[1:]: row[0] for row in rows}
    found = []
    while constants:
        direction, constant = constants.popitem()
        least = sum([a * ends[a < 0] for a, ends in zip(direction, box, strict=True) if a])
        most = sum([a * ends[a > 0] for a, ends in zip(direction, box, strict=True) if a])
        low, high = max(least, -constant), min(most, constants.pop(opposite(direction), most))
        if (low, high) != (least, most):
            found.append(Condition(direction, low, high))
    return found


_Stage: TypeAlias = tuple[int, list[tuple[int, int, int, int]], list[tuple[int, int]]]
"""A variable; for each of its conditions the place in the state, the coefficient, and the bounds that the
partial sum must then meet; and for each place of the next state its place in this one and the coefficient.
The place -1 is that of a condition yet to begin, where a state holds 0."""


def table_plan(conditions: Sequence[Condition], box: Box, slopes: Vector) -> Plan | None:
    """Return the cheaper plan of two: with the variables as given, or with the widest last."""
    given = tuple(range(len(box)))
    orders = {given, tuple(sorted(given, key=lambda axis: box[axis][1] - box[axis][0]))}
    plans = (_plan(conditions, box, slopes, order) for order in orders)
    return min(filter(None, plans), key=lambda plan: plan.steps, default=None)


def _plan(conditions: Sequence[Condition], box: Box, slopes: Vector, order: Sequence[int]) -> Plan | None:
    left = [sum(map(bool, condition.coefficients)) for condition in conditions]  # variables still to come
    reached = [(0, 0)] * len(conditions)  # the bounds on each partial sum
    wanted = [  # and those from which the other variables can still meet the condition
        (
            low - sum([a * ends[a > 0] for a, ends in zip(coefficients, box, strict=True)]),
            high - sum([a * ends[a < 0] for a, ends in zip(coefficients, box, strict=True)]),
        )
        for coefficients, low, high in conditions
    ]
    stages: list[_Stage] = []
    places: dict[int, int] = {}
    states, steps = 1, 0
    for axis in order:
        ends, checks, values = box[axis], [], box[axis][1] - box[axis][0] + 1
        own = {i: a for i, condition in enumerate(conditions) if (a := condition.coefficients[axis])}
        for i, a in own.items():
            least, most = a * ends[a < 0], a * ends[a > 0]
            wanted[i] = low, high = wanted[i][0] + most, wanted[i][1] + least
            reached[i] = max(low, reached[i][0] + least), min(high, reached[i][1] + most)
            values = min(values, max(0, high - low) // abs(a) + 1)
            checks.append((places.get(i, -1), a, low, high))
            left[i] -= 1
        carried = [i for i in places | own if left[i]]
        stages.append((axis, checks, [(places.get(i, -1), own.get(i, 0)) for i in carried]))
        places = {i: place for place, i in enumerate(carried)}
        moves = states * (values if any(i in own for i in carried) else 1)
        steps += states * (3 + len(checks) + len(carried) // 2) + moves // 2
        states = min(moves, prod(max(0, reached[i][1] - reached[i][0] + 1) for i in carried))
        if steps > budget.MAX_TABLE_STEPS or states > budget.MAX_TABLE_STATES:
            return None
    return Plan(steps, partial(_fill, stages, box, slopes))


def _fill(stages: Sequence[_Stage], box: Box, slopes: Vector) -> Sums:
    table: dict[Vector, tuple[int, int]] = {(0,): (1, 0)}
    for axis, checks, carried in stages:
        following: dict[Vector, tuple[int, int]] = {}
        slope, moving = slopes[axis], any(a for _, a in carried)
        for state, (points, weight) in table.items():
            first, last = box[axis]
            for place, a, low, high in checks:
                near, far = (low, high) if a > 0 else (high, low)
                first, last = max(first, -((state[place] - near) // a)), min(last, (far - state[place]) // a)
            if first > last:
                continue
            if not moving:  # all values lead to one state
                points, weight = Sums(points, weight).paired(over_interval(first, last, slope))
                first = last = 0
            targets = zip(*[count(state[place] + a * first, a) for place, a in carried], count(0, 0))
            for x, target in zip(range(first, last + 1), targets, strict=False):
                known = following.get(target, NO_POINTS)
                following[target] = known[0] + points, known[1] + weight + slope * x * points
        table = following
    return Sums(*table.get((0,), NO_POINTS))
