"""Integer lattices: their bases, and their points within a polyhedron. Private.

Take `6x + 9y + 20z = 44` with `0 ≤ x, y, z ≤ 7`.

1. `hermite.integer_solutions` returns one integer solution, which may lie far outside the box, and a
   triangular basis of the vectors that can be added to it.
2. `bases.reduced_basis` turns that into a short basis, such as `(3, -2, 0)` and `(4, 4, -3)`.
3. With a short basis, few multiples of each vector stay near the box. `boxes.point_in_box` tries them, and
   finds `(4, 0, 1)` or `(1, 2, 1)`.

`polytopes.lines` lists all the points of a polytope with few facets, from its projections in
`fourier_motzkin`. In the plane, `floor_sums` counts the points under a line without listing them.
"""
