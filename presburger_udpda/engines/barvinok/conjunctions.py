"""Writes a conjunction of atoms as a polyhedron, with one more variable for each quotient."""

from collections.abc import Iterable, Sequence

from ...algebra.counting import points
from ...algebra.counting.polyhedra import Sums, denied, opposite
from ...algebra.lattices.bases import Vector
from ...base.work import Work
from ...terms.formulas import Atom, IsZero
from ...terms.linear import Division, Linear, Unknown, Variable, unknowns_within


class _Polyhedron:
    """Its integer points are the solutions of some atoms, each extended by its quotients.

    `others` are further terms that `row` will be asked for. Equal divisions should be one object.
    """

    def __init__(
        self, variables: Sequence[Variable], atoms: Sequence[Atom], others: Iterable[Linear] = ()
    ) -> None:
        unknowns = unknowns_within(*(atom.term for atom in atoms), *others)
        divisions = [unknown for unknown in unknowns if isinstance(unknown, Division)]
        quotients = dict.fromkeys((division.dividend, division.divisor) for division in divisions)
        column_of = {key: column for column, key in enumerate(quotients, 1 + len(variables))}
        self._width = 1 + len(variables) + len(quotients)
        self._entries: dict[Unknown, list[tuple[int, int]]] = {
            v: [(column, 1)] for column, v in enumerate(variables, 1)
        }
        self.rows: list[Vector] = []
        for division in divisions:
            column = column_of[division.dividend, division.divisor]
            remainder = list(self.row(division.dividend))
            remainder[column] -= division.divisor
            self.rows += [tuple(remainder), denied((remainder[0] - division.divisor, *remainder[1:]))]
            self._entries[division] = (
                [entry for entry in enumerate(remainder) if entry[1]] if division.remainder else [(column, 1)]
            )
        for atom in atoms:
            row = self.row(atom.term)
            self.rows += [row, opposite(row)] if isinstance(atom, IsZero) else [opposite(row)]

    def row(self, linear: Linear) -> Vector:
        entries = [linear.constant] + [0] * (self._width - 1)
        for unknown, factor in linear.terms:
            for column, entry in self._entries[unknown]:
                entries[column] += factor * entry
        return tuple(entries)


def is_clearly_false(variables: Sequence[Variable], atoms: Sequence[Atom], work: Work) -> bool:
    """Return True if a quick test shows that the atoms have no common solution."""
    return points.is_clearly_empty(_Polyhedron(variables, atoms).rows, work)


def sums(variables: Sequence[Variable], atoms: Sequence[Atom], summand: Linear, work: Work) -> Sums | None:
    """Return the number of solutions and the sum of a term over them, or None if they are infinitely many.

    Divisions that only the summand has are summed one at a time, since each costs a dimension.
    """

    def over(weight: Linear) -> Sums | None:
        polyhedron = _Polyhedron(variables, atoms, [weight])
        return points.sums(polyhedron.rows, polyhedron.row(weight), work)

    apart = [(unknown, factor) for unknown, factor in summand.terms if isinstance(unknown, Division)]
    if len(apart) > 1:
        present = set(unknowns_within(*(atom.term for atom in atoms)))
        apart = [(unknown, factor) for unknown, factor in apart if unknown not in present]
    found = over(summand - Linear(0, tuple(apart[1:])))
    for addend in apart[1:]:
        if found is not None and found.points and (more := over(Linear(0, (addend,)))):
            found = found.plus(Sums(0, more.weight))
    return found
