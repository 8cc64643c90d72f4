"""The engine for existential formulas with few variables and coefficients of any size. Private.

Take `∃x, y ∈ [0, 99]: 1009x + 997y ≠ 5 ∧ (7x + y) mod 12 = 3`. `engine` splits `≠` into `<` and `>`. For each
case `conjunctions` adds a slack for the inequality and a quotient for `mod`, which leaves two linear
equations in a box. Their solutions are a point plus a lattice, and a reduced basis finds those that are in
the box.
"""
