"""Chooses how to count the integer points of a polyhedron."""

from collections.abc import Sequence
from contextlib import suppress
from math import gcd

from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.work import Work
from ..lattices.bases import Vector, dot
from . import budget, polyhedra, simplex
from .knapsacks import knapsack_plans
from .polyhedra import NO_POINTS, Sums
from .tables import Box, Condition, Plan, conditions_within, table_plan
from .todd import over_vertices


def sums(rows: Sequence[Vector], weight: Vector, work: Work) -> Sums | None:
    """Return the number of integer points and the sum of their weights, or None if they are infinitely many.

    The polyhedron may be empty, flat, degenerate or unbounded. Each call within this module loses a
    dimension of the polyhedron or of its unbounded directions, so `MAX_DIMENSION` bounds the recursion.
    """
    work.spend(20 + len(rows) * (4 + len(weight) // 2))
    if (tidy := polyhedra.normalised(rows)) is None:
        return NO_POINTS
    parts = polyhedra.independent_parts(tidy, weight)
    found = polyhedra.product(_connected(own, share, work) for own, share in parts)
    return None if found is None else found.paired(Sums(1, weight[0]))


def is_clearly_empty(rows: Sequence[Vector], work: Work) -> bool:
    """Return True if a quick test finds no integer solution of the equations, or no real one of the rows."""
    tidy = polyhedra.normalised(rows)
    if tidy and len(tidy[0]) > budget.TESTED_DIMENSION:
        return False
    if tidy and (zeros := polyhedra.equations(tidy)):
        tidy = polyhedra.normalised(polyhedra.solved(tidy, tidy[0], zeros, work)[0])
    return tidy is None or (bool(tidy) and simplex.first_vertex(tidy, work) is None)


def _connected(rows: list[Vector], weight: Vector, work: Work) -> Sums | None:
    """Dynamic programming knows its cost beforehand, so the geometry gets that long to be quicker."""
    if len(weight) == 2:
        ends = {a: constant for constant, a in rows}
        return polyhedra.over_interval(-ends[1], ends[-1], weight[1]) if len(ends) == 2 else None
    work.spend(10 * (len(rows) + len(weight)))
    box = polyhedra.surrounding_box(rows)
    known = {axis: ends for axis, ends in enumerate(box) if ends}
    if any(low > high for low, high in known.values()):
        return NO_POINTS
    if None in box:
        return _by_geometry(rows, weight, known, work)
    plan = _cheapest_plan(rows, list(known.values()), weight[1:])
    widths = [high - low for low, high in known.values()]
    if plan.steps > budget.AT_ONCE_STEPS and _suits_geometry(rows, widths):
        if plan.steps > min(work.left, budget.TABLE_STEPS):
            return _by_geometry(rows, weight, known, work)
        trial = Work(plan.steps // 2, "dynamic programming is quicker")
        with suppress(TooLarge):
            found = _by_geometry(rows, weight, known, trial)
            work.spend(plan.steps // 2 - trial.left)
            return found
    found = plan.run(work)
    credit("dynamic programming")
    return found


def _suits_geometry(rows: Sequence[Vector], widths: Sequence[int]) -> bool:
    """Otherwise dynamic programming is tried whatever its bound, which is often far too high."""
    if max(widths) < budget.NARROW:
        return False
    return len(widths) <= budget.MAX_DIMENSION + len(polyhedra.equations(rows))


def _cheapest_plan(rows: Sequence[Vector], box: Box, slopes: Vector) -> Plan:
    conditions = conditions_within(rows, box)
    plans = [table_plan(conditions, box, slopes)]
    if len(conditions) == 1 and all(conditions[0].coefficients):
        direction, low, high = conditions[0]
        plans += knapsack_plans(conditions[0], box, slopes)
        plans += knapsack_plans(Condition(polyhedra.opposite(direction), -high, -low), box, slopes)
    return min(plans, key=lambda plan: plan.steps)


def _by_geometry(
    rows: list[Vector], weight: Vector, bounds: dict[int, tuple[int, int]], work: Work
) -> Sums | None:
    """Narrow variables and equations go first, since each dimension multiplies the cost of the cones."""
    dimension = len(weight) - 1
    sizes = {axis: high - low + 1 for axis, (low, high) in bounds.items()}
    if fixed := [polyhedra.between(axis, *bounds[axis], dimension) for axis in sizes if sizes[axis] == 1]:
        return sums(*polyhedra.solved(rows, weight, [pair[0] for pair in fixed], work), work)
    zeros = polyhedra.equations(rows)
    if dimension - len(zeros) > budget.MAX_DIMENSION:
        raise TooLarge(f"counting takes at most {budget.MAX_DIMENSION} linked variables with large numbers")
    if sizes and min(sizes.values()) <= budget.NARROW and dimension - len(zeros) >= budget.SLICED_DIMENSION:
        axis = min(sizes, key=sizes.__getitem__)
        total = NO_POINTS
        for value in range(bounds[axis][0], bounds[axis][1] + 1):
            zero = polyhedra.between(axis, value, value, dimension)[0]
            if (found := sums(*polyhedra.solved(rows, weight, [zero], work), work)) is None:
                return None
            total = total.plus(found)
        return total
    if zeros:
        return sums(*polyhedra.solved(rows, weight, zeros, work), work)
    return _by_barvinok(rows, weight, work)


def _by_barvinok(rows: list[Vector], weight: Vector, work: Work) -> Sums | None:
    dimension = len(weight) - 1
    start = simplex.first_vertex(rows, work)
    if start and len(rows) > dimension + 1 > budget.PRUNED_DIMENSION:
        rows = simplex.irredundant(rows, work)
        start = simplex.first_vertex(rows, work)
    if start is None:
        return NO_POINTS
    vertices = simplex.vertices(start, work)
    if isinstance(vertices, simplex.Unbounded):
        return None if _has_point(rows, vertices.ray, work) else NO_POINTS
    found = over_vertices(vertices, rows, weight, work)
    credit("Barvinok's algorithm")
    return found


def _has_point(rows: Sequence[Vector], ray: Vector, work: Work) -> bool:
    """Return whether a polyhedron with this unbounded direction has an integer point.

    The rows that grow along the ray hold far enough out, so they do not matter. The others repeat with each
    step along it, so it is enough to search a slab one step thick.
    """
    step, axis = min((abs(x) // gcd(*ray), axis) for axis, x in enumerate(ray) if x)
    slab = polyhedra.between(axis, 0, step - 1, len(ray))
    level = [row for row in rows if not dot(row[1:], ray)]
    return sums([*level, *slab], (0,) * (len(ray) + 1), work) != NO_POINTS
