"""The engine that sums a term over the solutions of a formula, in time that follows their digits. Private.

Take `sum(i for i in [0, n], j in N if j <= i and ((i + j) mod 6 == 1 or j == 0))`.

1. `arithmetic` would replace sets, `xor` and inner quantifiers by `div` and `mod`. Here there are none.
2. `cases` removes the `or`: it takes the points with `(i + j) mod 6 == 1`, adds those with `j == 0`, and
   takes off those with both. Each of the three is a conjunction.
3. `conjunctions` makes each a polyhedron. The quotient `q = (i + j) div 6` becomes a third variable, with
   `0 <= i + j - 6q <= 5`. Every solution has exactly one `q`, so the number of points stays the same.
4. `algebra.counting` sums `i` over each polyhedron, by Barvinok's algorithm or by dynamic programming.

See Verdoolaege, Seghir, Beyls, Loechner and Bruynooghe (2007) for this use of the algorithm.
"""
