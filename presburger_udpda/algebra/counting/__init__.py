"""Counts the integer points of a polyhedron, and sums a linear function over them, without visiting them.

A *row* `(c, a₁, …, a_d)` stands for the function `c + a₁x₁ + … + a_d·x_d`. A polyhedron is a list of rows
that must all be at least 0, and the function that is summed, the *weight*, is one more row.

Take the triangle `x ≥ 0, y ≥ 0, 2x + 3y ≤ 12`, whose rows are `(0, 1, 0)`, `(0, 0, 1)` and `(12, -2, -3)`.
Write the point `(x, y)` as `sˣ·tʸ`, so that the sum of all points, at `s = t = 1`, is their number.

1. `polyhedra` would remove equations and split off independent variables. Here there are none.
2. `simplex` finds the vertices `(0, 0)`, `(6, 0)` and `(0, 4)`. The two rows that are 0 at a vertex bound a
   cone, and the three cones' sums of points add up to the triangle's (Brion, 1988).
3. The cone at the origin has the sum `1 / ((1 - s)(1 - t))`. That short form needs rows whose determinant,
   the cone's *index*, is 1. The other two have index 3 and 2, so `cones` writes each as sums and differences
   of cones of index 1 (Barvinok, 1994).
4. Each fraction has a pole at `s = t = 1`. `todd` adds up their constant terms there, which gives 19.

In a fixed dimension this takes time polynomial in the digits of the rows. With many variables and small
numbers, dynamic programming is quicker: `tables` takes one variable at a time, and `knapsacks` reads a
coefficient off a power series. `points.sums` is the entry, and chooses among the three.
"""
