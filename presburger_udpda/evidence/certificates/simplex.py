"""Decides linear inequalities over the rationals, exactly, and explains a contradiction.

This is the simplex method of Dutertre and de Moura (2006), with Bland's rule. Each linear part of a fact is a
variable with bounds. Facts can be added and taken back cheaply, which is what a search needs.
"""

from math import lcm
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from ...checker.branches import Form
from ...checker.core import spend

Part: TypeAlias = tuple[tuple[int, int], ...]  # a form without its constant, the first coefficient positive
Weights: TypeAlias = list[tuple[int, int]]  # of some facts, by number, that add up to a contradiction


class _Bound(NamedTuple):
    value: int
    fact: int


def oriented(form: Form) -> tuple[Part, int, int]:
    """Return `(part, side, bound)`, where `form ≤ 0` says `side·part ≤ bound`."""
    terms = sorted((column, c) for column, c in form.items() if column)
    side = 1 if terms[0][1] > 0 else -1
    return tuple((column, side * c) for column, c in terms), side, -form.get(0, 0)


class Simplex:
    def __init__(self, facts: list[Form]) -> None:
        """Facts are numbered in the order in which they are added. Each must have a column."""
        self._variables: dict[Part, int] = {}  # a column is its own variable; other parts get negative ones
        self._rows: dict[int, dict[int, Any]] = {}  # each basic variable in terms of the others
        self._values: dict[int, Any] = {}
        self._bounds: dict[tuple[int, int], _Bound | None] = {}  # side·variable is at most this
        self._replaced: list[tuple[tuple[int, int], _Bound | None]] = []
        for fact in facts:
            self.push(fact)

    def value(self, form: Form) -> Any:
        """Return the value of a form at the point that `conflict` has found."""
        return sum(c * self._values.get(column, 0) if column else c for column, c in form.items())

    def push(self, fact: Form) -> None:
        part, side, bound = oriented(fact)
        key = (self._variable(part), side)
        old = self._bounds.get(key)
        if old is None or bound < old.value:
            self._bounds[key] = _Bound(bound, len(self._replaced))
        self._replaced.append((key, old))

    def pop(self) -> None:
        key, self._bounds[key] = self._replaced.pop()

    def _variable(self, part: Part) -> int:
        if len(part) == 1 and part[0][1] == 1:
            self._values.setdefault(part[0][0], mpq(0))
            return part[0][0]
        if part not in self._variables:
            self._variables[part] = variable = -1 - len(self._variables)
            row: dict[int, Any] = {}
            for column, c in part:
                self._values.setdefault(column, mpq(0))
                _add(row, mpq(c), self._rows.get(column, {column: 1}))
            self._rows[variable], self._values[variable] = row, self.value(dict(part))
        return self._variables[part]

    def _excess(self, variable: int, side: int) -> Any:
        """Return by how much a variable passes its bound on one side: 0 if it is on it, -1 without one."""
        bound = self._bounds.get((variable, side))
        return -1 if bound is None else side * self._values[variable] - bound.value

    def _move(self, variable: int, by: Any) -> None:
        self._values[variable] += by
        for basic, row in self._rows.items():
            if variable in row:
                self._values[basic] += row[variable] * by

    def conflict(self) -> Weights | None:
        """Return weights that refute the facts, or None after moving to a point that satisfies them."""
        for (variable, side), bound in self._bounds.items():
            if bound and (other := self._bounds.get((variable, -side))) and bound.value + other.value < 0:
                return [(bound.fact, 1), (other.fact, 1)]
            if variable not in self._rows and (excess := self._excess(variable, side)) > 0:
                self._move(variable, -side * excess)
        while True:
            spend(10 + 2 * len(self._rows))
            broken = ((v, side) for v in sorted(self._rows) for side in (1, -1) if self._excess(v, side) > 0)
            if (found := next(broken, None)) is None:
                return None
            basic, side = found
            row = self._rows[basic]
            ways = {variable: -side if c > 0 else side for variable, c in row.items()}
            free = min((v for v, way in ways.items() if self._excess(v, way) < 0), default=None)
            if free is None:
                scale = lcm(*(int(c.denominator) for c in row.values()))
                weights = {(basic, side): scale} | {(v, ways[v]): int(abs(c) * scale) for v, c in row.items()}
                return [
                    (bound.fact, weight) for key, weight in weights.items() if (bound := self._bounds[key])
                ]
            self._move(free, -side * self._excess(basic, side) / row[free])
            self._pivot(basic, free)

    def _pivot(self, basic: int, entering: int) -> None:
        row = self._rows.pop(basic)
        factor = row.pop(entering)
        solved = {variable: -c / factor for variable, c in row.items()} | {basic: 1 / factor}
        for other in self._rows.values():
            if entering in other:
                _add(other, other.pop(entering), solved)
        self._rows[entering] = solved


def _add(row: dict[int, Any], factor: Any, other: dict[int, Any]) -> None:
    spend(len(other))
    for variable, c in other.items():
        if total := row.get(variable, 0) + factor * c:
            row[variable] = total
        else:
            del row[variable]
