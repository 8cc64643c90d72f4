"""What can be read off a formula without solving it.

A *box* gives each variable an interval. In `0 ≤ x ≤ 9 ∧ y = x div 2 ∧ z ≥ 5`:

    bounds        finds the box that is stated, `x` in `[0, 9]` and `z ≥ 5`, and the range of a term in it
    propagation   finds that `y` in `[0, 4]` is implied
    splitting     finds that `z` is independent of `x` and `y`
    quotients     writes `x div 2` as `q`, where `x = 2q + r` and `0 ≤ r ≤ 1`
"""
