"""Dynamic programming over the variables, one at a time, for polytopes whose numbers are small.

A state holds the partial sum of each condition that has both earlier and later variables. The cost is the
number of states times the values of a variable, so it grows only linearly with the length of a sum or of a
chain of inequalities. A variable that changes no state is summed in closed form. If the variables are binary
digits, the highest first, the states are those of a decision diagram, and few however long the numbers are.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import prod
from typing import NamedTuple, TypeAlias

from ...base.errors import TooLarge
from ...base.work import Work
from ..lattices.bases import Vector
from . import budget
from .polyhedra import NO_POINTS, Sums, opposite, over_interval

Box: TypeAlias = Sequence[tuple[int, int]]


class Plan(NamedTuple):
    """A way to get the sums, with a bound on its steps."""

    steps: int
    run: Callable[[Work], Sums]


class Condition(NamedTuple):
    """`low ≤ coefficients·x ≤ high`."""

    coefficients: Vector
    low: int
    high: int


def _range(coefficients: Vector, box: Box) -> tuple[int, int]:
    terms = [(a, ends) for a, ends in zip(coefficients, box, strict=True) if a]
    return sum([a * ends[a < 0] for a, ends in terms]), sum([a * ends[a > 0] for a, ends in terms])


def conditions_within(rows: Sequence[Vector], box: Box) -> list[Condition]:
    """Return what normalised rows demand beyond a box around their points, opposite rows as one condition."""
    constants = {row[1:]: row[0] for row in rows}
    found = []
    while constants:
        direction, constant = constants.popitem()
        least, most = _range(direction, box)
        low, high = max(least, -constant), min(most, constants.pop(opposite(direction), most))
        if (low, high) != (least, most):
            found.append(Condition(direction, low, high))
    return found


class _Stage(NamedTuple):
    """The step for one variable. A *place* is an index into a state; at -1 every state holds 0."""

    axis: int
    checks: list[tuple[int, int, int, int]]  # a condition's place, coefficient, and bounds on its new sum
    carried: list[tuple[int, int]]  # the place and the coefficient of each sum that the next state holds
    safe: list[tuple[int, int]]  # for each of those, the sums that are sure to meet the condition


def table_plan(conditions: Sequence[Condition], box: Box, slopes: Vector) -> Plan:
    """Return the cheaper plan of two: with the variables as given, or with the widest last."""
    given = tuple(range(len(box)))
    orders = dict.fromkeys([given, tuple(sorted(given, key=lambda axis: box[axis][1] - box[axis][0]))])
    return min((_plan(conditions, box, slopes, order) for order in orders), key=lambda plan: plan.steps)


def _plan(conditions: Sequence[Condition], box: Box, slopes: Vector, order: Sequence[int]) -> Plan:
    reached = [(0, 0)] * len(conditions)  # the bounds on each partial sum
    rest = [_range(condition.coefficients, box) for condition in conditions]  # and on what is to be added
    left = [sum(map(bool, condition.coefficients)) for condition in conditions]
    stages: list[_Stage] = []
    places: dict[int, int] = {}
    states, steps = 1, 0
    for axis in order:
        ends, checks, values = box[axis], [], box[axis][1] - box[axis][0] + 1
        own = {i: a for i, condition in enumerate(conditions) if (a := condition.coefficients[axis])}
        for i, a in own.items():
            least, most = a * ends[a < 0], a * ends[a > 0]
            rest[i] = rest[i][0] - least, rest[i][1] - most
            low, high = conditions[i].low - rest[i][1], conditions[i].high - rest[i][0]
            reached[i] = max(low, reached[i][0] + least), min(high, reached[i][1] + most)
            values = min(values, max(0, high - low) // abs(a) + 1)
            checks.append((places.get(i, -1), a, low, high))
            left[i] -= 1
        unfinished = [i for i in places | own if left[i]]
        carried = [(places.get(i, -1), own.get(i, 0)) for i in unfinished]
        safe = [(conditions[i].low - rest[i][0], conditions[i].high - rest[i][1]) for i in unfinished]
        stages.append(_Stage(axis, checks, carried, safe))
        places = {i: place for place, i in enumerate(unfinished)}
        moves = states * (values if any(a for _, a in carried) else 1)
        steps += states * _steps_per_state(stages[-1]) + moves // 2
        states = min(moves, prod(max(0, reached[i][1] - reached[i][0] + 1) for i in unfinished))
    return Plan(steps, partial(_fill, stages, box, slopes))


def _steps_per_state(stage: _Stage) -> int:
    return 3 + len(stage.checks) + len(stage.carried) // 2


def _fill(stages: Sequence[_Stage], box: Box, slopes: Vector, work: Work) -> Sums:
    """Return the sums. The table holds them for each state, over the variables so far."""
    table: dict[Vector, tuple[int, int]] = {(0,): (1, 0)}
    for stage in stages:
        work.spend(len(table) * _steps_per_state(stage))
        following: dict[Vector, tuple[int, int]] = {}
        slope, moving = slopes[stage.axis], any(a for _, a in stage.carried)
        for state, (points, weight) in table.items():
            first, last = box[stage.axis]
            for place, a, low, high in stage.checks:
                near, far = (low, high) if a > 0 else (high, low)
                first, last = max(first, -((state[place] - near) // a)), min(last, (far - state[place]) // a)
            if first > last:
                continue
            if not moving:  # all values lead to one state
                points, weight = Sums(points, weight).paired(over_interval(first, last, slope))
                first = last = 0
            if max(len(following), last - first) > budget.MAX_TABLE_STATES:
                raise TooLarge(work.reason)
            work.spend((last - first) // 2)
            targets = zip(*[count(state[place] + a * first, a) for place, a in stage.carried], count(0, 0))
            for x, target in zip(range(first, last + 1), targets, strict=False):
                known = following.get(target, NO_POINTS)
                following[target] = known[0] + points, known[1] + weight + slope * x * points
        table = _merged(following, stage.safe) if any(low < high for low, high in stage.safe) else following
    return Sums(*table.get((0,), NO_POINTS))


def _merged(table: dict[Vector, tuple[int, int]], safe: Box) -> dict[Vector, tuple[int, int]]:
    """Return the table with the least safe sum in place of every other, since they have the same future."""
    merged: dict[Vector, tuple[int, int]] = {}
    for state, (points, weight) in table.items():
        key = (*[low if low < s <= high else s for s, (low, high) in zip(state, safe, strict=False)], 0)
        known = merged.get(key, NO_POINTS)
        merged[key] = known[0] + points, known[1] + weight
    return merged
