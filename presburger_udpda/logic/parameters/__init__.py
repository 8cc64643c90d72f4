"""Reduces parametric terms to Presburger arithmetic, as far as that takes no engine.

Take `forall n in [1, 9], x in N: x div n <= max(x, 1)`.

1. `ranges` finds that `n` lies in [1, 9], and that `x` has no upper bound.
2. `planning` sees that the divisor must be a number, and makes `n` a parameter.
3. `instantiation` puts a value in: for n = 3 the claim is `forall x in N: x div 3 <= max(x, 1)`.
4. `choices` turns `max(x, 1)` into the cases `x >= 1` and `x < 1`.

`solve/parameters/` goes through the values, and asks the engines about each result.
"""
