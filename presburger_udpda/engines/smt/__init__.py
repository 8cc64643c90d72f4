"""The general engine: Parikh formulas and counterexample-guided refinement (CEGAR), on Z3. Private.

Take the question whether some `n ≥ 20` is outside `3*N + 5*N`. The set becomes a grammar, and the grammar an
existential formula over the counts of its rules (`parikh`). Z3 is poor at the negation of such a formula, so
it is only asked for some `n ≥ 20` (`cegar`). It proposes 20, which has a derivation. That is generalised to
the *stripe* 5, 8, 11, … of members (`covers`), which is excluded from then on. After two more stripes Z3
finds no further `n`, and the answer is no. What was learned about the set is kept (`catalogue`).
"""
