"""Evaluates a planned formula at a batch of points."""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.turns import checkpoint
from ...terms.formulas import TRUE, And, AtMostZero, Atom, Formula, Member, Not, conjuncts, subformulas
from ...terms.queries import Oracle, Window
from . import budget
from .arrays import Array, Batch, Terms, batches, points_at
from .plans import Join, Planned, Ranges, Scan, Sumset, points
from .tables import least_prices


class Scope:
    """Evaluates formulas over some variables, and keeps the tables of their quantifiers and sets."""

    def __init__(self, terms: Terms, oracle: Oracle | None) -> None:
        self.oracle = oracle
        self.terms = terms
        self._stages: dict[Formula, list[list[Formula]]] = {}
        self._lookups: dict[Formula, Callable[[Batch], Array]] = {}

    def satisfying(self, formula: Formula, batch: Batch) -> Array:
        """Return the indices of the points that satisfy a formula.

        The conjuncts without quantifiers go first, so that each quantifier sees only the points that are
        left.
        """
        checkpoint()
        if formula not in self._stages:
            walks = [list(subformulas(part)) for part in conjuncts(formula)]
            costly = [walk for walk in walks if any(isinstance(part, Planned) for part in walk)]
            plain = And(tuple(walk[-1] for walk in walks if walk not in costly))
            self._stages[formula] = [list(subformulas(plain)), *costly]
        first, *others = self._stages[formula]
        chosen = np.flatnonzero(self._truth(first, batch))
        for walk in others:
            if len(chosen):
                chosen = chosen[self._truth(walk, _subset(batch, chosen))]
        return chosen

    def _truth(self, walk: list[Formula], batch: Batch) -> Array:
        """Return the truth at each point of the last of some formulas, which are listed operands first."""
        truth: dict[Formula, Array] = {}
        for part in walk:
            operands = [truth[operand] for operand in part.operands()]
            if isinstance(part, Planned | Member):
                if part not in self._lookups:
                    self._lookups[part] = (
                        _member(part, self) if isinstance(part, Member) else _quantifier(part.method, self)
                    )
                truth[part] = self._lookups[part](batch)
            elif isinstance(part, Atom):
                value = self.terms.value(part.term, batch)
                truth[part] = value <= 0 if isinstance(part, AtMostZero) else value == 0
            elif isinstance(part, Not):
                truth[part] = np.logical_not(operands[0])
            elif operands:
                truth[part] = reduce(np.logical_and if isinstance(part, And) else np.logical_or, operands)
            else:
                truth[part] = isinstance(part, And)
        return batch.full(truth[walk[-1]])

    def inner(self, ranges: Ranges) -> "Scope":
        return Scope(self.terms.declare(ranges), self.oracle)


def solutions(ranges: Ranges, formula: Formula, oracle: Oracle | None) -> Iterator[Batch]:
    """Yield the points of a box that satisfy a planned formula, in lexicographic order. No batch is empty."""
    credit("enumeration")
    scope = Scope(Terms(), oracle).inner(ranges)
    return (batch.rows(found) for batch in batches(ranges) if len(found := scope.satisfying(formula, batch)))


def intervals(ranges: Ranges, formula: Formula, oracle: Oracle | None) -> list[tuple[int, int]]:
    """Return the solutions of a planned formula in one variable, as the ends of maximal intervals."""
    (variable,) = ranges
    found: list[tuple[int, int]] = []
    for batch in solutions(ranges, formula, oracle):
        members = batch.values[variable]
        gaps = np.flatnonzero(np.diff(members) != 1)
        lows, highs = members[np.r_[0, gaps + 1]].tolist(), members[np.r_[gaps, -1]].tolist()
        if found and found[-1][1] + 1 == lows[0]:
            lows[0] = found.pop()[0]
        found += zip(lows, highs, strict=True)
        if len(found) > budget.MAX_INTERVALS:
            raise TooLarge(
                f"the set has more than {budget.MAX_INTERVALS} intervals to list; try a smaller domain"
            )
    return found


def _subset(batch: Batch, chosen: Array) -> Batch:
    return batch if len(chosen) == batch.size else batch.rows(chosen)


def _marked(batch: Batch, chosen: Array) -> Array:
    marks = np.zeros(batch.size, bool)
    marks[chosen] = True
    return marks


def _member(atom: Member, scope: Scope) -> Callable[[Batch], Array]:
    """Return a test for a membership. The oracle lists the set as far as the term can reach."""
    assert scope.oracle is not None
    low, high = (scope.terms.range(atom.term) & Bounds(0, None)).ends()
    if low > high:
        return lambda _: False
    bits = scope.oracle.ask(Window(atom.set, low, high)).to_bytes((high - low) // 8 + 1, "little")
    table = np.frombuffer(bits, np.uint8)

    def truth(batch: Batch) -> Array:
        values = batch.full(scope.terms.value(atom.term, batch))
        natural = values >= 0
        places = (np.where(natural, values, low) - low).astype(np.int64)
        return natural & (table[places >> 3] >> (places & 7) & 1).astype(bool)

    return truth


def _quantifier(method: Scan | Join | Sumset, outer: Scope) -> Callable[[Batch], Array]:
    """Return a function that gives the truth of a planned quantifier at each point of a batch."""
    if isinstance(method, Scan):
        return _scan(method, outer.inner(method.ranges))
    lookup = (
        _sumset(method, outer) if isinstance(method, Sumset) else _join(method, outer.inner(method.ranges))
    )

    def truth(batch: Batch) -> Array:
        chosen = outer.satisfying(method.outer_condition, batch)
        return _marked(batch, chosen[lookup(_subset(batch, chosen))] if len(chosen) else chosen)

    return truth


def _scan(plan: Scan, scope: Scope) -> Callable[[Batch], Array]:
    """Return the test for a `Scan`."""

    def truth(batch: Batch) -> Array:
        """Try the inner points in order. An outer point drops out with its first witness."""
        open_rows, first, end = np.arange(batch.size), 0, points(plan.ranges)
        while len(open_rows) and first < end:
            count = min(end - first, max(1, budget.CHUNK // len(open_rows)))
            inner = points_at(plan.ranges, np.arange(first, first + count))
            pairs = batch.rows(np.repeat(open_rows, count)).beside(
                inner.rows(np.tile(np.arange(count), len(open_rows)))
            )
            open_rows, first = (
                np.delete(open_rows, scope.satisfying(plan.body, pairs) // count),
                first + count,
            )
        return ~_marked(batch, open_rows)

    return truth


def _sumset(plan: Sumset, scope: Scope) -> Callable[[Batch], Array]:
    """Return the test for a `Sumset`, whose table is built at once."""
    table = least_prices(plan)
    credit("knapsack table")

    def lookup(batch: Batch) -> Array:
        prices = table[tuple(scope.terms.index(coordinate, batch) for coordinate in plan.cell)].astype(
            np.int64
        )
        return (prices <= plan.most) & (prices <= scope.terms.value(plan.allowance, batch))

    return lookup


def _join(plan: Join, scope: Scope) -> Callable[[Batch], Array]:
    """Return the test for a `Join`, whose table is built at once."""

    def image() -> Iterator[tuple[Array, Array]]:
        """Yield the keys of the inner points, and the places of those points in their box."""
        first = 0
        for batch in batches(plan.ranges):
            if len(chosen := scope.satisfying(plan.inner_condition, batch)):
                yield scope.terms.index(plan.inner_key, _subset(batch, chosen)), chosen + first
            first += batch.size

    credit("join on a table of values")
    if plan.keys is not None:
        bitmap = np.zeros(plan.keys, bool)
        for some, _ in image():
            bitmap[some] = True
        return lambda batch: bitmap[scope.terms.index(plan.outer_key, batch)]

    size, count = points(plan.ranges), 0
    keys, places = np.empty(size, np.int64), np.empty(0 if plan.residue is TRUE else size, np.uint32)
    for some, where in image():
        keys[count : count + len(some)] = some
        if len(places):
            places[count : count + len(some)] = where
        count += len(some)
    keys = keys[:count]
    if len(places):
        places = places[np.argsort(keys)]
    keys.sort()

    def lookup(batch: Batch) -> Array:
        wanted = scope.terms.index(plan.outer_key, batch)
        rows = np.argsort(wanted)  # a search for ascending keys stays in the cache
        at, found = np.searchsorted(keys, wanted[rows]), np.zeros(batch.size, bool)
        while len(rows):
            # Each row tries its next matches, and the fewer rows are left, the more of them.
            lot = 1 if plan.residue is TRUE else max(1, budget.CHUNK // len(rows))
            tried, spot = np.repeat(rows, lot), (at[:, None] + np.arange(lot)).ravel()
            match = spot < count
            match[match] = keys[spot[match]] == wanted[tried[match]]
            tried, spot = tried[match], spot[match]
            if plan.residue is not TRUE and len(tried):
                pairs = batch.rows(tried).beside(points_at(plan.ranges, places[spot].astype(np.int64)))
                tried = tried[scope.satisfying(plan.residue, pairs)]
            found[tried] = True
            going = match[lot - 1 :: lot] & ~found[rows]
            rows, at = rows[going], at[going] + lot
        return found

    return lookup
