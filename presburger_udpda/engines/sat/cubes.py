"""The numbers in a cube, by the Chinese remainder theorem."""

from collections.abc import Iterator

from ...algebra.congruences import common_members, common_residues
from . import budget
from .residues import Cube


def some_member(cube: Cube, low: int) -> int:
    """Return a number of the cube that is at least `low`."""
    residues, period = [0], 1
    for variable, mask in cube.items():
        modulus, _, allowed = variable.listing(mask)
        residues, period = common_residues(residues, period, [next(allowed)], modulus), period * modulus
    return low + (residues[0] - low) % period


def candidates(cube: Cube, low: int) -> Iterator[tuple[int, bool]]:
    """Yield ascending numbers from `low`, among which are all of the cube, each with whether it is one.

    The most selective variables are dealt into two halves, each with a short list of the residues that it
    allows. The candidates suit both lists, and are found by meeting in the middle. They are then tested
    against the other variables.
    """
    listings = {variable: variable.listing(mask) for variable, mask in cube.items()}
    halves = [([0], 1), ([0], 1)]  # residues, and their modulus
    others = []
    for variable in sorted(cube, key=lambda v: listings[v][0] // listings[v][1], reverse=True):
        modulus, size, allowed = listings[variable]
        residues, period = halves[0]
        if size == 1 or (len(residues) * size <= budget.SHORT_LIST and 4 * size <= 3 * modulus):
            halves[0] = common_residues(residues, period, list(allowed), modulus), period * modulus
            halves.sort(key=lambda half: len(half[0]))
        else:
            others.append(variable)
    for number in common_members(*halves[0], *halves[1], low):
        yield number, all(variable.cell(number) & cube[variable] for variable in others)
