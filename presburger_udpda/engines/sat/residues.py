"""Splits moduli into independent variables, by the Chinese remainder theorem. Nothing is factored."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import gcd
from typing import TypeAlias

from ...base.work import Work

Congruence: TypeAlias = tuple[int, int]  # a modulus and a residue


def coprime_base(numbers: Iterable[int], work: Work) -> list[int]:
    """Return pairwise coprime numbers, of whose powers each of the given ones is a product."""
    base: set[int] = set()
    pending = sorted(numbers, reverse=True)
    while pending:
        number = pending.pop()
        if number == 1 or number in base:
            continue
        work.spend(len(base))
        other = next((other for other in base if gcd(number, other) > 1), None)
        if other is None:
            base.add(number)
        else:
            common = gcd(number, other)
            base.remove(other)
            pending += [number // power_in(number, common), other // power_in(other, common), common]
    return sorted(base)


def power_in(number: int, base: int) -> int:
    """Return the greatest power of the base that divides the number."""
    power = 1
    while number % (power * base) == 0:
        power *= base
    return power


class Variable:
    """A number's residue modulo the powers of one base, as far as some classes can tell it.

    The classes form a tree under inclusion. What one has beyond its children is a *cell*, unless that is
    nothing. Every number is in just one cell, and a set of cells is a *mask* with a bit for each.
    """

    def __init__(self, classes: set[Congruence]) -> None:
        self._moduli = sorted({1, *(modulus for modulus, _ in classes)})
        self._finer = dict(pairwise(self._moduli))
        self._children: dict[Congruence, set[int]] = {known: set() for known in (*classes, (1, 0))}
        self._parents: dict[Congruence, Congruence] = {}
        levels: dict[int, set[int]] = {modulus: set() for modulus in self._moduli}
        for modulus, residue in classes:
            levels[modulus].add(residue)
        for coarse, fine in reversed(self._finer.items()):
            for residue in levels[fine]:
                parent = self._parents[fine, residue] = coarse, residue % coarse
                self._children.setdefault(parent, set()).add(residue)
                levels[coarse].add(residue % coarse)
        self._cells: dict[Congruence, int] = {}
        self.masks = dict.fromkeys(self._children, 0)
        for known in sorted(self._children, reverse=True):
            if self._spare(known):
                self._cells[known] = 1 << len(self._cells)
                self.masks[known] |= self._cells[known]
            if known in self._parents:
                self.masks[self._parents[known]] |= self.masks[known]
        self.full = self.masks[1, 0]
        self._listed: dict[int, tuple[int, int, list[Congruence], list[Congruence]]] = {}

    def _spare(self, known: Congruence) -> int:
        """Return how many of a class's residues, modulo the next finer modulus, are not its children."""
        return self._finer.get(known[0], known[0]) // known[0] - len(self._children[known])

    def cell(self, number: int) -> int:
        """Return the mask of the cell that a number is in."""
        known = 1, 0
        for modulus in self._moduli[1:]:
            if number % modulus not in self._children[known]:
                break
            known = modulus, number % modulus
        return self._cells[known]

    def share(self, mask: int) -> float:
        """Return the density of the numbers in some cells."""
        modulus, size, _ = self.listing(mask) if mask else (1, 0, None)
        return size / modulus

    def listing(self, mask: int) -> tuple[int, int, Iterator[int]]:
        """Return the least modulus that decides some cells, the number of their residues, and those."""
        if mask not in self._listed:
            self._listed[mask] = self._decomposed(mask)
        modulus, size, whole, partial = self._listed[mask]

        def residues() -> Iterator[int]:
            for step, residue in whole:
                yield from range(residue, modulus, step)
            for step, residue in partial:
                for spare in range(residue, self._finer[step], step):
                    if spare not in self._children[step, residue]:
                        yield from range(spare, modulus, self._finer[step])

        return modulus, size, residues()

    def _decomposed(self, mask: int) -> tuple[int, int, list[Congruence], list[Congruence]]:
        """Return that modulus and number, the largest classes within the cells, and the cells left over."""
        inside = {known for known, cells in self.masks.items() if not cells & ~mask}
        whole = [known for known in inside if self._parents.get(known) not in inside]
        partial = [known for known, cell in self._cells.items() if cell & mask and known not in inside]
        modulus = max([m for m, _ in whole] + [self._finer[m] for m, _ in partial])
        size = sum(modulus // m for m, _ in whole)
        size += sum(self._spare(known) * modulus // self._finer[known[0]] for known in partial)
        return modulus, size, whole, partial


Cube: TypeAlias = dict[Variable, int]
"""The numbers that are in one of the given cells of each variable."""


def cubes_of(classes: set[Congruence], work: Work) -> dict[Congruence, Cube]:
    """Return each congruence as a cube, over variables that they all share."""
    moduli = {modulus for modulus, _ in classes}
    base = coprime_base(moduli, work)
    work.spend(len(moduli) * len(base))
    powers = {modulus: [(b, power_in(modulus, b)) for b in base if modulus % b == 0] for modulus in moduli}
    mentioned: dict[int, set[Congruence]] = {b: set() for b in base}
    for modulus, residue in classes:
        for b, power in powers[modulus]:
            mentioned[b].add((power, residue % power))
    work.spend(sum(len(some) ** 2 for some in mentioned.values()) // 100)  # the masks' bytes
    variables = {b: Variable(some) for b, some in mentioned.items()}
    return {
        (modulus, residue): {
            variables[b]: variables[b].masks[power, residue % power] for b, power in powers[modulus]
        }
        for modulus, residue in classes
    }
