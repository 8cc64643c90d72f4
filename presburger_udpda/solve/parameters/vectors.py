"""Evaluates plain arithmetic at many points at once, with NumPy.

Both sides of every connective are evaluated at all points. So a point at which an operation fails, or would
be enormous, is only marked as doubtful, and that mark is dropped where a guard rules the point out. Whoever
gets a doubtful point evaluates it alone. The cost is a few passes over the batch for each node.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import Undecided
from ...base.walk import Node, postorder
from ...terms import queries
from ...terms.formulas import And, Atom, Connective, Formula, IsZero, Member, Not
from ...terms.linear import Division, Linear, Unknown, Xor
from ...terms.parametric.arithmetic import Choice, Nonlinear
from ...terms.queries import Oracle
from . import budget
from .points import Stretch


class Column(NamedTuple):
    """A number or a truth value for each point. One value may stand for all points."""

    values: Any
    size: int = 1  # no absolute value is larger
    doubtful: Any = np.False_


DOUBTFUL = Column(np.zeros(1, np.int64), 0, np.True_)
DOUBTFUL_TRUTH = Column(np.zeros(1, bool), 1, np.True_)


def constant(value: int) -> Column:
    return Column(np.array([value], _type_for(abs(value))), abs(value))


def truth(value: bool) -> Column:
    return Column(np.array([value]))


def _type_for(size: int) -> Any:
    return np.int64 if size < budget.MACHINE_WORD else object


def _as(column: Column, size: int) -> Any:
    """Return the values in a type that also holds numbers up to a size."""
    return column.values.astype(_type_for(max(size, column.size)), copy=False)


def _measured(values: Any, doubtful: Any) -> Column:
    return Column(values, max(-int(values.min()), int(values.max())), doubtful)


def coordinates(batch: Sequence[Stretch]) -> list[Column]:
    """Return one column for each parameter."""
    pieces: list[list[Any]] = [[] for _ in batch[0].lows]
    for stretch in batch:
        carry, first = np.arange(stretch.size), stretch.point(0)
        for axis in reversed(range(len(first))):
            low, size = stretch.lows[axis], stretch.sizes[axis]
            digits = carry.astype(_type_for(abs(low) + size + stretch.size), copy=False) + (first[axis] - low)
            carry = digits // size if axis else carry
            pieces[axis].append((digits - carry * size if axis else digits) + low)
    return [_measured(np.concatenate(parts), np.False_) for parts in pieces]


class Batch:
    """`outside` gives what does not depend on the parameters: a `Column`, or for a set the set."""

    def __init__(
        self, columns: dict[Node, Column], outside: Callable[[Node], Any | None], oracle: Oracle
    ) -> None:
        self.known: dict[Node, Any] = dict(columns)
        self.outside, self.oracle = outside, oracle

    def formula(self, root: Formula) -> Column:
        self._evaluate([root])
        column: Column = self.known[root]
        return column

    def term(self, linear: Linear) -> Column:
        self._evaluate(linear.unknowns())
        return self._sum(linear)

    def _evaluate(self, roots: Sequence[Node]) -> None:
        def parts(node: Node) -> list[Node]:
            if (found := self.outside(node)) is None:
                return list(node.children())
            self.known[node] = found
            return []

        for node in postorder(roots, parts, self.known):
            if node not in self.known:
                self.known[node] = self._operation(node) if isinstance(node, Unknown) else self._claim(node)

    def _sum(self, linear: Linear) -> Column:
        parts = [(self.known[unknown], c) for unknown, c in linear.terms]
        size = abs(linear.constant) + sum(abs(c) * max(1, column.size) for column, c in parts)
        values, doubtful = np.array([linear.constant], _type_for(size)), np.False_
        for column, c in parts:
            values = values + (_as(column, size) if c == 1 else _as(column, size) * c)
            doubtful = doubtful | column.doubtful
        return Column(values, size, doubtful)

    def _operation(self, node: Unknown) -> Column:
        if isinstance(node, Division):
            return _apply(
                "mod" if node.remainder else "div", self._sum(node.dividend), constant(node.divisor)
            )
        if isinstance(node, Xor | Nonlinear):
            return _apply(getattr(node, "operator", "xor"), self._sum(node.left), self._sum(node.right))
        assert isinstance(node, Choice)
        test, then, otherwise = self.known[node.condition], self._sum(node.then), self._sum(node.otherwise)
        size = max(then.size, otherwise.size)
        doubtful = test.doubtful | np.where(test.values, then.doubtful, otherwise.doubtful)
        return Column(np.where(test.values, _as(then, size), _as(otherwise, size)), size, doubtful)

    def _claim(self, node: Node) -> Column:
        if isinstance(node, Not):
            part: Column = self.known[node.part]
            return part._replace(values=~part.values)
        if isinstance(node, Connective):
            going_on, doubtful = np.array([True]), np.False_  # the points that no part so far has settled
            for part in map(self.known.__getitem__, node.parts):
                doubtful = doubtful | (going_on & part.doubtful) if part.doubtful.any() else doubtful
                going_on = going_on & (part.values if isinstance(node, And) else ~part.values)
            return Column(going_on if isinstance(node, And) else ~going_on, 1, doubtful)
        assert isinstance(node, Atom)
        values, _, doubtful = self._sum(node.term)
        if isinstance(node, Member):
            return self._member(values, self.known[node.set], doubtful)
        return Column(np.asarray(values == 0 if isinstance(node, IsZero) else values <= 0, bool), 1, doubtful)

    def _member(self, values: Any, expr: Any, doubtful: Any) -> Column:
        low, high = max(0, int(values.min())), max(0, int(values.max()))
        try:
            if expr is DOUBTFUL or high - low > budget.MEMBER_WINDOW:
                raise Undecided
            bits = self.oracle.ask(queries.Window(expr, low, high))
        except Undecided:
            return DOUBTFUL_TRUTH
        table = np.frombuffer(bits.to_bytes((high - low) // 8 + 1, "little"), np.uint8)
        natural = np.asarray(values >= 0, bool)
        places = (np.where(natural, values, low) - low).astype(np.int64)
        return Column(natural & (table[places >> 3] >> (places & 7) & 1).astype(bool), 1, doubtful)


def _apply(operator: str, left: Column, right: Column) -> Column:
    doubtful, size = left.doubtful | right.doubtful, max(left.size, right.size)
    if operator in ("^", "<<", ">>"):
        bits = max(1, left.size.bit_length()) if operator == "^" else 1
        refused = np.asarray((right.values < 0) | (right.values > budget.LONGEST_POWER // bits), bool)
        counts = np.where(refused, 0, right.values).astype(np.int64)
        most = int(counts.max())
        size = max(1, left.size) ** most if operator == "^" else max(1, left.size) << most
        a, b = _as(left, size), _as(Column(counts), max(size, left.size))
        result = a**b if operator == "^" else a << b if operator == "<<" else a >> b
        return _measured(result, doubtful | refused)
    size = max(size, left.size * right.size) if operator in ("*", "lcm") else 2 * size + 1
    a, b = _as(left, size), _as(right, size)
    if operator in _TOTAL:
        return _measured(_TOTAL[operator](a, b), doubtful)
    refused = np.asarray(b == 0 if operator in ("div", "mod") else b <= 0, bool)
    b = np.where(refused, 1, b) if refused.any() else b
    quotient = a // abs(b)
    if operator in ("mod", "%"):
        return Column(a - quotient * abs(b), right.size, doubtful | refused)
    return _measured(np.where(b < 0, -quotient, quotient) if (b < 0).any() else quotient, doubtful | refused)


_TOTAL: dict[str, Callable[[Any, Any], Any]] = {
    "*": np.multiply,
    "xor": np.bitwise_xor,
    "bitand": np.bitwise_and,
    "gcd": np.gcd,
    "lcm": lambda a, b: abs(a * b) // np.maximum(np.gcd(a, b), 1),
}


def offsets(mask: Any, count: int) -> list[int]:
    """Return the positions at which a mask is true."""
    found: list[int] = np.flatnonzero(np.broadcast_to(mask, count)).tolist() if mask.any() else []
    return found


def selected(column: Column, mask: Any, count: int) -> Any:
    """Return the values at the points of a mask, in a type that holds their sum."""
    values = _as(column, column.size * count)
    return np.broadcast_to(values, count)[np.broadcast_to(mask, count)]
