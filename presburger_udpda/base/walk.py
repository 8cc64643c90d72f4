"""Traversals on an explicit stack, so that the depth of a user's input never overflows Python's."""

from collections.abc import Callable, Container, Generator, Hashable, Iterable, Iterator
from typing import Any, ClassVar, TypeAlias, TypeVar

T = TypeVar("T")
H = TypeVar("H", bound=Hashable)

Steps: TypeAlias = Generator[Any, Any, T]
"""A recursive function for `run`: it yields each recursive call and is sent back the result."""


class Node:
    """A vertex of an immutable DAG, compared by identity.

    `__match_args__` names the constructor's arguments, which is how a node reaches another process.
    """

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]

    def children(self) -> Iterable["Node"]:
        """Return every node that the constructor's arguments hold."""
        return ()


def run(steps: Steps[T]) -> T:
    """Return the result of a recursive generator, whose calls are kept on an explicit stack.

    An exception is not thrown into the calling generators: it leaves all levels at once.
    """
    stack: list[Steps[Any]] = [steps]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as stop:
            stack.pop()
            value = stop.value
    result: T = value
    return result


def each(calls: Iterable[Steps[T]]) -> Steps[list[T]]:
    """Make some recursive calls in order, and return the list of their results."""
    results = []
    for call in calls:
        results.append((yield call))
    return results


def postorder(
    roots: Iterable[H], children: Callable[[H], Iterable[H]], skip: Container[H] = ()
) -> Iterator[H]:
    """Yield each vertex of a DAG once, after its children. Vertices in `skip` are not entered."""
    seen: set[H] = set()
    path: list[H] = []
    pending = [iter(roots)]
    while pending:
        for vertex in pending[-1]:
            if vertex not in seen and vertex not in skip:
                seen.add(vertex)
                path.append(vertex)
                pending.append(iter(children(vertex)))
                break
        else:
            pending.pop()
            if path:
                yield path.pop()


def components(roots: Iterable[H], successors: Callable[[H], Iterable[H]]) -> Iterator[list[H]]:
    """Yield the strongly connected components that `roots` reach, each after all that it reaches.

    This is Tarjan's algorithm (1972), in linear time.
    """
    low: dict[H, int] = {}
    done: set[H] = set()
    unfinished: list[H] = []
    path: list[tuple[H, int]] = []
    pending = [iter(roots)]
    while pending:
        for vertex in pending[-1]:
            if vertex not in low:
                low[vertex] = len(unfinished)
                path.append((vertex, len(unfinished)))
                unfinished.append(vertex)
                pending.append(iter(successors(vertex)))
                break
            if vertex not in done:
                low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
        else:
            pending.pop()
            if not path:
                return
            vertex, index = path.pop()
            if low[vertex] == index:
                component = unfinished[index:]
                del unfinished[index:]
                done.update(component)
                yield component
            else:
                low[path[-1][0]] = min(low[path[-1][0]], low[vertex])


def balanced(combine: Callable[[T, T], T], items: Iterable[T], unit: T) -> T:
    """Return the items combined in order, or `unit` if there are none. The operation must be associative.

    Neighbours are combined in pairs, so that the two operands of each step are of similar size.
    """
    level = list(items)
    while len(level) > 1:
        odd = level[-1:] if len(level) % 2 else []
        level = [combine(a, b) for a, b in zip(level[::2], level[1::2], strict=False)] + odd
    return level[0] if level else unit


def by_doubling(combine: Callable[[T, T], T], item: T, count: int) -> T:
    """Return `count` ≥ 1 copies of an item combined by an associative operation, in O(log count) steps."""
    result = item
    for digit in bin(count)[3:]:
        result = combine(result, result)
        if digit == "1":
            result = combine(result, item)
    return result
