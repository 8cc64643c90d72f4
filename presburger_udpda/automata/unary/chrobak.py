"""The lengths of the paths through a graph, as a union of arithmetic progressions (Chrobak, 1986).

Each strongly connected component gets a *pivot*, a vertex on a cycle of some length `c`. The lengths of the
paths through it are closed under `+c`, so the least of each residue tells them all. Any other path through
the component has one of those residues, and matters only if it is shorter than the least. That is `O(c)`
steps for each edge and each `c`, and then one for each edge and each length below the last of the starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import heappop, heappush
from typing import TypeAlias

from ...base.methods import credit
from ...base.walk import components, postorder
from ...base.work import Work

Edge: TypeAlias = tuple[int, int, int]  # source, length, target
_Graph: TypeAlias = dict[int, list[tuple[int, int]]]  # for each source, lengths and targets

START, END = -1, -2
"""No edge enters the first, and none leaves the second."""


def path_lengths(edges: Iterable[Edge], work: Work) -> list[tuple[int, int]]:
    """Return the lengths of the paths from `START` to `END`, as pairs of a start and a step that may be 0."""
    edges = _contracted(_reversed(_contracted(edges, START)), END)
    forward, backward = _graph(_reversed(edges)), _graph(edges)
    pivots: dict[int, set[int]] = defaultdict(set)
    longest = {END: 0}  # from each vertex, of the paths that meet no cycle of positive length
    for component in components([START], lambda vertex: (target for _, target in forward[vertex])):
        inside = set(component)
        leaving = [edge for vertex in component for edge in forward[vertex]]
        if inner := [(length, target) for length, target in leaving if length and target in inside]:
            pivot = min(inner)[1]
            pivots[_shortest_cycle(forward, inside, pivot, work)].add(pivot)
        elif onward := [length + longest[target] for length, target in leaving if target in longest]:
            longest.update(dict.fromkeys(component, max(onward)))
    found = [
        (start, cycle)
        for cycle, vertices in pivots.items()
        for start in _least_through(forward, backward, vertices, cycle, work)
    ]
    bound = max([longest.get(START, 0), *(start - cycle for start, cycle in found)])
    for vertices in pivots.values():
        forward.update({pivot: [] for pivot in vertices})
    for length, vertices in _sweep(forward, {0: {START}}, None, work):
        if length > bound:
            break
        if END in vertices:
            found.append((length, 0))
    credit("Chrobak normal form")
    return found


def _graph(edges: Iterable[Edge]) -> _Graph:
    graph: _Graph = defaultdict(list)
    for source, length, target in edges:
        graph[source].append((length, target))
    return graph


def _reversed(edges: Iterable[Edge]) -> list[Edge]:
    return [(target, length, source) for source, length, target in edges]


def _contracted(edges: Iterable[Edge], root: int) -> set[Edge]:
    """Return the edges that the root reaches, with the same path lengths but fewer vertices.

    A vertex that only one edge enters is removed, and its edges are lengthened to begin where that one did.
    """
    graph = _graph(edges)
    ways_in = {root: 0}
    order = [root]
    for vertex in order:
        for _, target in graph[vertex]:
            if target not in ways_in:
                ways_in[target] = 0
                order.append(target)
            ways_in[target] += 1
    merged: dict[int, tuple[int, int]] = {}
    kept = set()
    for vertex in order:
        source, offset = merged.get(vertex, (vertex, 0))
        for length, target in graph[vertex]:
            if ways_in[target] == 1 and target not in (START, END):
                merged[target] = source, offset + length
            else:
                kept.add((source, offset + length, target))
    return kept


def _shortest_cycle(graph: _Graph, component: set[int], pivot: int, work: Work) -> int:
    """Return the length of the shortest cycle that ends with an edge of positive length into the pivot."""
    inner = {v: [edge for edge in graph[v] if edge[1] in component] for v in component}
    return min(
        distance + length
        for distance, vertices in _sweep(inner, {0: {pivot}}, 1, work)
        for vertex in vertices
        for length, target in inner[vertex]
        if length and target == pivot
    )


def _least_through(forward: _Graph, backward: _Graph, pivots: set[int], cycle: int, work: Work) -> list[int]:
    """Return, for each residue modulo `cycle`, the least length of a path through one of the pivots."""
    ancestors = postorder(pivots, lambda vertex: (source for _, source in backward[vertex]))
    approach = [(source, length, vertex) for vertex in ancestors for length, source in backward[vertex]]
    work.spend(len(approach))
    arrivals: dict[int, set[int]] = defaultdict(set)
    before = _graph(edge for edge in approach if edge[0] not in pivots)
    for length, vertices in _sweep(before, {0: {START}}, cycle, work):
        arrivals[length] |= vertices & pivots
    return [length for length, vertices in _sweep(forward, arrivals, cycle, work) if END in vertices]


def _sweep(
    graph: _Graph, arrivals: Mapping[int, set[int]], modulus: int | None, work: Work
) -> Iterator[tuple[int, set[int]]]:
    """Yield ascending lengths, each with the vertices that paths of that length reach.

    The paths begin at `arrivals`, which gives vertices by their lengths. With a modulus, a vertex is visited
    only at its least length of each residue; a modulus of 1 makes this Dijkstra's algorithm.
    """
    pending = dict(arrivals)
    lengths = sorted(pending)
    seen: dict[int, set[int]] = {}
    while lengths:
        now = heappop(lengths)
        if modulus is None and now not in seen:
            seen.clear()
        earlier = seen.setdefault(now if modulus is None else now % modulus, set())
        vertices = pending.pop(now) - earlier
        earlier |= vertices
        yield now, vertices
        edges = [edge for vertex in vertices for edge in graph[vertex]]
        work.spend(len(edges) + 8)
        for length, target in edges:
            if (waiting := pending.get(now + length)) is None:
                waiting = pending[now + length] = set()
                heappush(lengths, now + length)
            waiting.add(target)
