"""Gaussian elimination over sets of numbers, where `X = A + X | B` has the least solution `A* + B`."""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush

from ....base.errors import TRY_A_PART
from ....base.turns import checkpoint
from ....base.work import Work
from ....terms import sets
from ....terms.sets import NOTHING, SetExpr


def solve_linear(
    slopes: Mapping[int, Mapping[int, list[SetExpr]]],
    base: Mapping[int, SetExpr],
    last: set[int],
    most_steps: int,
) -> dict[int, SetExpr]:
    """Return the least solution of `X = base[X] | ⋃ slopes[X][Y] + Y`, where a list of slopes is their union.

    The least connected unknown is eliminated first. Among equals, those in `last` wait, which keeps their
    expressions short. Raise `TooLarge` if more than `most_steps` entries must be updated.
    """
    rows = {x: {y: sets.union(*parts) for y, parts in row.items()} for x, row in slopes.items()}
    constants = dict(base)
    work = Work(most_steps, f"{len(rows)} recursive nonterminals are too entangled to solve; {TRY_A_PART}")
    users: dict[int, set[int]] = {x: set() for x in rows}
    for x, row in rows.items():
        for y in row:
            users[y].add(x)
    merges = dict.fromkeys(rows, 0)  # breaks ties, so that a long cycle is halved rather than peeled

    def priority(x: int) -> tuple[int, bool, int, int]:
        return len(rows[x]) * len(users[x]), x in last, merges[x], x

    queue = [priority(x) for x in rows]
    heapify(queue)
    eliminated: dict[int, None] = {}
    while queue:
        entry = heappop(queue)
        x = entry[-1]
        if x in eliminated or entry != priority(x):
            continue
        checkpoint()
        eliminated[x] = None
        loop = sets.star(rows[x].pop(x, NOTHING))
        rows[x] = {y: sets.plus(loop, slope) for y, slope in rows[x].items()}
        constants[x] = sets.plus(loop, constants[x])
        users[x].discard(x)
        work.spend(len(rows[x]) * len(users[x]))
        for user in users[x]:
            through = rows[user].pop(x)
            constants[user] = sets.union(constants[user], sets.plus(through, constants[x]))
            for y, slope in rows[x].items():
                rows[user][y] = sets.union(rows[user].get(y, NOTHING), sets.plus(through, slope))
                users[y].add(user)
        for y in rows[x]:
            users[y].discard(x)
        for neighbour in {*users[x], *rows[x]}:
            merges[neighbour] = max(merges[neighbour], merges[x] + 1)
            heappush(queue, priority(neighbour))
    solution: dict[int, SetExpr] = {}
    for x in reversed(eliminated):
        solution[x] = sets.union(
            constants[x], *(sets.plus(slope, solution[y]) for y, slope in rows[x].items())
        )
    return solution
