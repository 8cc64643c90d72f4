"""From a formula to questions about sets.

A *form* is a linear term without its constant and its common factor, so `2x + 4y ≤ 7` and `x + 2y = 1` speak
of one form. Take `∃a, b ∈ ℕ: a ≤ b ∧ x = 5a + 3b`.

    rewriting     goes through the quantifiers from the innermost out
    elimination   takes the constraints of one quantifier off one at a time
    cones         removes `a ≤ b` by writing `a = k` and `b = k + l`, which leaves `x = 8k + 3l`
    projection    turns that into `x in 8*N + 3*N`
    lines         turns what is then said of the one form `x` into a set
    semigroups    simplifies such a set, where a quantifier has ranged over a numerical semigroup
    gaps          lists the pseudo-Frobenius numbers for it

`residues` makes a set of what isl leaves of a formula in one variable.
"""
