"""Barvinok's decomposition (1994) of a cone into sums and differences of cones of index 1.

A cone is `{x : a_j·x ≥ h_j}` for `d` independent integer vectors `a_j`. Take an integer vector
`z = Σ α_j·a_j` with every `|α_j| < 1`. Putting `z` in place of one `a_j` multiplies the index by `|α_j|`, and
the `d` cones so made, each with the sign of its `α_j`, add up to the old one. That is true up to cones that
hold a line, whose generating function is 0 (Brion, 1988). A short `z` takes the index `D` to about
`D^(1 - 1/d)`, so the number of cones is polynomial in the digits of `D`.

The `a_j` are never written down: any other vector is held as its coordinates `α`, times the index.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from ...base.work import Work
from ..lattices.bases import Vector, dot, reduced_basis
from . import budget
from .simplex import Tableau, pivoted


class Cone(NamedTuple):
    """A cone of index 1, as some linear functions see it. Its points are the apex plus any sum of rays."""

    sign: int
    apexes: list[int]  # the value of each function at the apex
    rays: list[Vector]  # for each function, its value at each ray


def unimodular_cones(
    vertex: Tableau, constants: Sequence[int], functions: Sequence[Vector], work: Work
) -> Iterator[Cone]:
    """Yield the decomposition of the cone at a vertex. `constants` are those of the polyhedron's rows."""
    scale, dimension = vertex.determinant, len(vertex.tight)
    basis = [variable[1:] for variable in vertex.variables]
    columns = list(zip(*basis, strict=True))
    seen = [tuple(dot(function, column) for column in columns) for function in functions]
    # The heights `h_j` are fractions, and are held times the first index.
    pending = [(1, scale, basis, seen, [-constants[row] * scale for row in vertex.tight])]
    allowance = budget.UNLOADED_CONES if scale <= budget.UNLOADED_INDEX else 0
    while pending:
        sign, index, basis, seen, heights = pending.pop()
        if index == 1:
            work.spend(4 + dimension)
            steps = [-(-height // scale) for height in heights]
            yield Cone(sign, [dot(steps, values) for values in seen], seen)
            continue
        work.spend((10 + dimension * dimension) * (2 + index.bit_length() // 64))
        allowance -= 1
        if index <= budget.SEARCHED_INDEX or allowance >= 0:
            short = _shortest_multiple(basis, index)
        else:
            basis = reduced_basis(basis)
            short = _shortest([_centred(vector, index) for vector in basis])
        if max(short) <= 0:  # the cones would cover all space instead
            short = tuple(-x for x in short)
        height = dot(short, heights) // index
        for place, x in enumerate(short):
            if x:
                pending.append(
                    (
                        sign if x > 0 else -sign,
                        abs(x),
                        pivoted(basis, short, place, index) if abs(x) > 1 else [],
                        pivoted(seen, short, place, index),
                        [*heights[:place], height, *heights[place + 1 :]],
                    )
                )


def _centred(vector: Vector, index: int, times: int = 1) -> Vector:
    """Return a multiple of a vector, less the sum of `a_j` that brings each coordinate nearest to 0."""
    half = index // 2
    return tuple([(times * x + half) % index - half for x in vector])


def _shortest(vectors: Sequence[Vector]) -> Vector:
    """Return the vector, other than 0, whose cones have the least sum of indices."""
    return min([(length, vector) for vector in vectors if (length := sum(map(abs, vector)))])[1]


def _shortest_multiple(basis: Sequence[Vector], index: int) -> Vector:
    """Return the shortest centred multiple of a basis vector. Mostly one of them has all others as such."""
    multiples: list[Vector] = []
    for vector in basis:
        order = index // gcd(index, *vector)
        multiples += [_centred(vector, index, times) for times in range(1, order // 2 + 1)]
        if order == index:
            break
    return _shortest(multiples)
