"""Many points at once, and the exact values of terms at them."""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...algebra.intervals import Bounds
from ...logic.analysis.bounds import magnitude, range_of, ranges_within
from ...terms.linear import Division, Linear, Operation, Unknown, Variable, unknowns_within
from . import budget
from .plans import Ranges

Array: TypeAlias = Any  # or one Python number, which stands for that value at every point


class Batch(NamedTuple):
    """Some points of a box, as one array of coordinates for each variable."""

    size: int
    values: dict[Unknown, Array]  # of variables, and of the operations computed so far

    def rows(self, chosen: Array) -> "Batch":
        """Return the points at some indices."""
        kept = {
            u: a[chosen] if isinstance(a, np.ndarray) else a
            for u, a in self.values.items()
            if isinstance(u, Variable)
        }
        return Batch(len(chosen), dict(kept.items()))

    def beside(self, other: "Batch") -> "Batch":
        """Return the points with further coordinates, from a batch of the same size."""
        return Batch(self.size, self.values | other.values)

    def first(self, variable: Variable) -> int:
        """Return a coordinate of the first point."""
        value = self.values[variable]
        return int(value[0] if isinstance(value, np.ndarray) else value)

    def full(self, array: Array) -> Array:
        """Return an array with one entry for each point, even if a single number stands for all."""
        return np.broadcast_to(array, (self.size,))


def _shifted(offsets: Array, low: int, high: int) -> Array:
    return (offsets.astype(object) if max(-low, high) >= budget.MACHINE_WORD else offsets) + low


def points_at(ranges: Ranges, indices: Array) -> Batch:
    """Return the points at some places in the lexicographic order of a box."""
    values: dict[Unknown, Array] = {}
    size = len(indices)
    for v, (low, high) in reversed(ranges.items()):
        rest = indices // (high - low + 1)
        values[v], indices = _shifted(indices - rest * (high - low + 1), low, high), rest
    return Batch(size, values)


def batches(ranges: Ranges) -> Iterator[Batch]:
    """Yield the whole box in lexicographic order.

    Within a batch the last variables take all their values, one variable some, and the first ones just one.
    """
    slow = list(ranges.items())
    fast: Ranges = {}
    size = 1
    while slow and size * (slow[-1][1][1] - slow[-1][1][0] + 1) <= budget.CHUNK:
        v, (low, high) = slow.pop()
        fast, size = {v: (low, high), **fast}, size * (high - low + 1)
    if not slow:
        yield points_at(fast, np.arange(size))
        return
    middle, (low, high) = slow.pop()
    stride = budget.CHUNK // size
    pattern = points_at({middle: (0, stride - 1), **fast}, np.arange(stride * size)).values
    offsets = np.repeat(np.arange(stride), size)
    for fixed in product(*(range(a, b + 1) for _, (a, b) in slow)):
        for first in range(low, high + 1, stride):
            count = min(stride, high + 1 - first) * size
            values = {u: array[:count] for u, array in pattern.items()}
            values[middle] = _shifted(offsets[:count], first, high)
            yield Batch(count, values | dict(zip((v for v, _ in slow), fixed, strict=True)))


def _as(array: Array, large: bool) -> Array:
    """Return an array of Python integers if `large`, and else of machine words."""
    return array.astype(object if large else np.int64, copy=False) if isinstance(array, np.ndarray) else array


class Terms:
    """Evaluates terms, in machine words only where the ranges of the variables exclude an overflow."""

    def __init__(self) -> None:
        self._ranges: dict[Unknown, Bounds] = {}
        self._large: dict[Linear, bool] = {}
        self._operations: dict[Linear, list[Operation]] = {}

    def declare(self, ranges: Ranges) -> "Terms":
        """Return an evaluator for a scope with further variables."""
        inner = Terms()
        inner._ranges = self._ranges | {v: Bounds(*ends) for v, ends in ranges.items()}
        return inner

    def value(self, linear: Linear, batch: Batch) -> Array:
        """Return the value of a term at each point. The values of its operations are kept in the batch."""
        if linear not in self._operations:
            self._operations[linear] = [u for u in unknowns_within(linear) if isinstance(u, Operation)]
            self._ranges |= ranges_within(linear, self._ranges)
        for operation in self._operations[linear]:
            if operation not in batch.values:
                batch.values[operation] = self._apply(operation, batch)
        return self._sum(linear, batch)

    def range(self, linear: Linear) -> Bounds:
        return range_of(linear, self._ranges)

    def _is_large(self, linear: Linear) -> bool:
        if linear not in self._large:
            self._large[linear] = magnitude(linear, self._ranges) >= budget.MACHINE_WORD
        return self._large[linear]

    def _sum(self, linear: Linear, batch: Batch) -> Array:
        large, constant, result = self._is_large(linear), linear.constant, None
        for unknown, c in linear.terms:
            if not isinstance(value := batch.values[unknown], np.ndarray):
                constant += c * value
            elif result is None:
                result = _as(value, large) if c == 1 else _as(value, large) * c
            else:
                value = _as(value, large)
                result = result + value if c == 1 else result - value if c == -1 else result + value * c
        return constant if result is None else result + constant if constant else result

    def _apply(self, operation: Operation, batch: Batch) -> Array:
        divisor = operation.divisor if isinstance(operation, Division) else 0
        large = divisor >= budget.MACHINE_WORD or any(map(self._is_large, operation.arguments()))
        first, *others = (_as(self._sum(argument, batch), large) for argument in operation.arguments())
        if not isinstance(operation, Division):
            return first ^ others[0]
        if not operation.remainder:
            return first // divisor
        if divisor & (divisor - 1) == 0:
            return first & (divisor - 1)
        return first % divisor if large else first - first // divisor * divisor  # NumPy vectorises only `//`

    def index(self, linear: Linear, batch: Batch) -> Array:
        """Return the values of a term as machine words. It must be known to fit at these points."""
        return batch.full(_as(self.value(linear, batch), False))
