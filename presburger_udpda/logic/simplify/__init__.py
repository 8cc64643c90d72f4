"""From a formula to a simpler one that is satisfiable exactly if the first is.

A *block* is one `∃` over several variables, with the conjuncts of its body. Take the transpose of a 3×4
array, `∃y ∈ [0, 11]: x = y div 4 + 3·(y mod 4)`.

    digits           writes `y` as `4q + r`, after which the equation is `x = q + 3r`
    equations        solves that: as `q < 3`, it must be that `r = x div 3` and `q = x mod 3`
    blocks           substitutes both, which leaves `0 ≤ x ≤ 11` and no quantifier
    simplification   does so for each block of a formula, from the innermost out

Before that `bitwise` removes `xor`. Afterwards `corners` narrows the search for a counterexample.
"""
