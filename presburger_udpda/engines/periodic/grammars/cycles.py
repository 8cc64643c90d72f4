"""Short cycles of a weighted graph."""

from collections.abc import Collection, Mapping
from heapq import heappop, heappush

from ....base.walk import components
from .. import budget


def cycle_lengths(edges: Mapping[int, Collection[tuple[int, int]]]) -> dict[int, list[int]]:
    """Return, for each vertex, the least few positive lengths of closed walks through it.

    `edges` gives the target and the weight of each edge. The search is Dijkstra's, with a limit on its steps,
    so in a large graph some vertices get fewer lengths or none.
    """
    found: dict[int, list[int]] = {}
    steps = 0
    for part in map(set, components(edges, lambda vertex: (target for target, _ in edges[vertex]))):
        for source in part:
            lengths: dict[int, list[int]] = {source: []}
            queue = [(0, source)]
            while queue and len(lengths[source]) <= budget.PUMPS and steps < budget.PUMP_STEPS:
                length, vertex = heappop(queue)
                known = lengths.setdefault(vertex, [])
                repeated = vertex == source and any(n and length % n == 0 for n in known)
                if len(known) <= budget.PUMPS and length not in known and not repeated:
                    known.append(length)
                    steps += len(edges[vertex])
                    for target, weight in edges[vertex]:
                        if target in part:
                            heappush(queue, (length + weight, target))
            found[source] = lengths[source][1:]
    return found
