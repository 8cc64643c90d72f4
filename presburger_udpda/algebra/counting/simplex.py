"""The simplex method in integers: whether a polyhedron has a real point, and the cones at its vertices."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...base.work import Work
from ..lattices.bases import Vector
from .polyhedra import denied


class Tableau(NamedTuple):
    """Every row of a polyhedron, and every variable, as a function of the rows that are 0 at one point.

    Those are the *tight* rows. An entry `(b, t₁, …, t_d)` stands for `(b + t₁s₁ + … + t_d·s_d) / index`,
    where `s_j` is the value of the row numbered `tight[j - 1]`. If the polyhedron holds a line, too few
    rows are independent, and some column still stands for a variable, which `tight` marks with -1.
    """

    rows: list[Vector]
    variables: list[Vector]
    tight: tuple[int, ...]
    determinant: int  # of the tight rows, and positive

    def exchanged(self, row: int, column: int, work: Work) -> "Tableau":
        """Return the tableau in which a row is tight in place of the one of a column, counted from 1."""
        work.spend(4 + (len(self.rows) + len(self.tight)) * (4 + len(self.tight)) // 8)
        pivot, old = self.rows[row], self.determinant
        return Tableau(
            pivoted(self.rows, pivot, column, old),
            pivoted(self.variables, pivot, column, old),
            (*self.tight[: column - 1], row, *self.tight[column:]),
            abs(pivot[column]),
        )

    def direction(self, column: int) -> Vector:
        """Return a vector along which the row of one column grows, and the other tight rows stay 0."""
        return tuple(variable[column] for variable in self.variables)


def pivoted(vectors: Sequence[Vector], pivot: Vector, place: int, determinant: int) -> list[Vector]:
    """Return the coordinates of some vectors once `pivot` has replaced the basis vector at one place.

    Coordinates are scaled by the determinant of the basis before, and by the new one, `|pivot[place]|`,
    afterwards. The divisions are exact (Bareiss, 1968).
    """
    new = pivot[place]
    if new < 0:
        determinant = -determinant
    changed = []
    for vector in vectors:
        own = vector[place]
        if own or new != determinant:
            entries = [(x * new - own * p) // determinant for x, p in zip(vector, pivot, strict=True)]
            entries[place] = own if new > 0 else -own
            vector = tuple(entries)
        changed.append(vector)
    return changed


def first_vertex(rows: Sequence[Vector], work: Work) -> Tableau | None:
    """Return a tableau at a real point of the polyhedron, or None if it has none. There is at least one row.

    Among the pivots that would do, it takes the first, so it cannot cycle (Bland, 1977).
    """
    columns = range(1, len(rows[0]))
    units = [tuple(int(i == j) for j in (0, *columns)) for i in columns]
    tableau = Tableau(list(rows), units, (-1,) * len(columns), 1)
    for column in columns:
        if (row := next((i for i, entry in enumerate(tableau.rows) if entry[column]), None)) is not None:
            tableau = tableau.exchanged(row, column, work)
    while (row := next((i for i, entry in enumerate(tableau.rows) if entry[0] < 0), None)) is not None:
        rising = [(tableau.tight[j - 1], j) for j in columns if tableau.rows[row][j] > 0]
        if not rising:
            return None
        tableau = tableau.exchanged(row, min(rising)[1], work)
    return tableau


def irredundant(rows: Sequence[Vector], work: Work) -> list[Vector]:
    """Return some of the rows, with the same integer points. Each that goes may save many vertices."""
    kept = list(rows)
    for row in rows:
        others = [other for other in kept if other is not row]
        if first_vertex([*others, denied(row)], work) is None:
            kept = others
    return kept


class Unbounded(NamedTuple):
    """From any point of the polyhedron one can go on for ever along this integer vector."""

    ray: Vector


def vertices(start: Tableau, work: Work) -> list[Tableau] | Unbounded:
    """Return a tableau, without its rows, at each vertex of a slightly larger polyhedron.

    Each row is relaxed by its own infinitesimal, which adds no integer point. Then exactly `d` rows meet at
    each vertex, even if the given polyhedron is degenerate or flat. This is the lexicographic rule of
    Dantzig, Orden and Wolfe (1955). The rows that are tight at the start get the least infinitesimals.
    """
    if -1 in start.tight:
        return Unbounded(start.direction(start.tight.index(-1) + 1))
    order = sorted(range(len(start.rows)), key=start.tight.__contains__)
    seen = {sum(1 << row for row in start.tight)}
    found: list[Tableau] = []
    pending: list[tuple[Tableau, int, int]] = []
    tableau = start
    while True:
        found.append(tableau._replace(rows=[]))
        work.spend(len(start.tight) * (8 + len(start.rows)) // 8)
        here = sum(1 << row for row in tableau.tight)
        for column, loosened in enumerate(tableau.tight, 1):
            if (row := _blocking(tableau, column, order)) is None:
                return Unbounded(tableau.direction(column))
            if (there := here - (1 << loosened) + (1 << row)) not in seen:
                seen.add(there)
                pending.append((tableau, row, column))
        if not pending:
            return found
        neighbour, row, column = pending.pop()
        tableau = neighbour.exchanged(row, column, work)


def _blocking(tableau: Tableau, column: int, order: Sequence[int]) -> int | None:
    """Return the row that first falls to 0 along the edge of a column. `order` ranks the infinitesimals."""
    first: list[int] = []
    distance, speed = 1, 0
    for index, row in enumerate(tableau.rows):
        if row[column] < 0:
            later = row[0] * speed + distance * row[column]
            if later < 0:
                first, distance, speed = [index], row[0], -row[column]
            elif not later:
                first.append(index)
    for relaxed in order:
        if len(first) <= 1:
            break
        if relaxed in first:
            first.remove(relaxed)
        elif relaxed in tableau.tight:
            place = tableau.tight.index(relaxed) + 1
            delays = [Fraction(tableau.rows[i][place], tableau.rows[i][column]) for i in first]
            least = min(delays)
            first = [i for i, delay in zip(first, delays, strict=True) if delay == least]
    return first[0] if first else None
