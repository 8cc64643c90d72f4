"""Sets of integers as ascending *runs*: stretches of consecutive members."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

Run: TypeAlias = tuple[int, int]
"""The numbers from the first up to, but not including, the second."""


def coalesce(ascending: Iterable[Run]) -> Iterator[Run]:
    """Yield the runs with those joined that touch or overlap, and without empty ones. Starts must ascend."""
    current: Run | None = None
    for start, stop in ascending:
        if current and start <= current[1]:
            current = current[0], max(stop, current[1])
        elif start < stop:
            if current:
                yield current
            current = start, stop
    if current:
        yield current


def common_runs(a: Iterator[Run], b: Iterator[Run]) -> Iterator[Run]:
    """Yield the intersection of two streams of ascending, disjoint runs."""
    x, y = next(a, None), next(b, None)
    while x and y:
        if (start := max(x[0], y[0])) < (stop := min(x[1], y[1])):
            yield start, stop
        x, y = (next(a, None), y) if x[1] < y[1] else (x, next(b, None))
