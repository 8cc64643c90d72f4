"""The engine for large nondeterministic automata. Private.

A pushdown automaton with `n` states has a grammar of up to `n³` rules for each move, which is too many from a
few hundred states on. This engine computes the automaton's set without the grammar, as a union of
progressions, and hands that to the other engines in its place.

Take the automaton that pushes `X` for each letter in state `p`, changes to `q`, pops `X` for each letter, and
accepts at the bottom of the stack.

1. `normal_form.py` makes each move push one symbol, pop one, or leave the stack alone.
2. `summaries.py` computes for `k = 0, 1, 2, …` the Boolean matrix `R[k]` of the pairs of states between which
   `k` letters can be read, with the stack left as it was. Here `p` leads to `q` for `k = 0`, and, by a push
   and a pop around that, for `k = 2, 4, …`. `bits.py` has the matrix operations.
3. Once the matrices have repeated for long enough they do so for ever, and the set is `2*N`.

A finite automaton needs no matrices, and goes to `automata/unary/chrobak.py`.
"""
