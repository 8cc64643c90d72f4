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
        """Every node that the constructor's arguments hold."""
        return ()


def run(steps: Steps[T]) -> T:
    """Drive a recursive generator to its result. An exception leaves all levels at once."""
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
    """Make the calls in order and collect their results."""
    results = []
    for call in calls:
        results.append((yield call))
    return results


def postorder(
    roots: Iterable[H], children: Callable[[H], Iterable[H]], skip: Container[H] = ()
) -> Iterator[H]:
    """Each vertex of a DAG once, children first, without entering those in `skip`."""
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
    """The strongly connected components that `roots` reach, each after those it reaches (Tarjan, 1972)."""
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
    """Reduce neighbours pairwise, which keeps the operands of each step of similar size."""
    level = list(items)
    while len(level) > 1:
        odd = level[-1:] if len(level) % 2 else []
        level = [combine(a, b) for a, b in zip(level[::2], level[1::2], strict=False)] + odd
    return level[0] if level else unit


def by_doubling(combine: Callable[[T, T], T], item: T, count: int) -> T:
    """Combine `count` ≥ 1 copies of an item in O(log count) steps."""
    result = item
    for digit in bin(count)[3:]:
        result = combine(result, result)
        if digit == "1":
            result = combine(result, item)
    return result
