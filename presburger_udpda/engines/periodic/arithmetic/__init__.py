"""Sums, stars, multiples and differences of whole sets.

Take `scale({0, 1} + [0, 1] + 4*N + 10*N, 1000)`, written with all its numbers multiplied out.

1. `common_factors` divides the 1000 out, so that the rest works on small numbers.
2. `semilinear` keeps the sum as one linear part: a base, and the generators 4 and 10.
3. `addition` adds the finite summands up to the base `[0, 2]`. It works on `combs`, or on bitsets.
4. `stars` adds all sums of the generators to the base, once the members are needed.

`multiples` and `differences` reduce their operations to these.
"""
