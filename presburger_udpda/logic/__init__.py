"""Turns formulas into simpler formulas, or into questions about sets. Private.

Take the claim `forall x in [44, 999]: exists i, j in N: x == 6*i + 7*j`. It reaches this package as the
search for a counterexample, `44 ≤ x ≤ 999 ∧ ¬∃i, j: i ≥ 0 ∧ j ≥ 0 ∧ x = 6i + 7j`.

    analysis     reads off that `x` lies in `[44, 999]`, and there `i` in `[0, 166]`
    simplify     sees that `x + 6` can be paid if `x` can, so a least counterexample would be below 50
    to_sets      makes of it the question whether `[44, 999] & ~(6*N + 7*N)` has a member
    membership   goes the other way, from `x in 6*N + 7*N` to arithmetic, for engines that know no sets
    polyhedra    hands arithmetic to isl, which eliminates its quantifiers
"""
