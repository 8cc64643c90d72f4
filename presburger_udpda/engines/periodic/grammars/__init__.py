"""The least solution of a grammar's rules, read as equations between sets of numbers.

Take `S -> a^2 | a^6 S S`.

1. `normal_form` measures `S` from its shortest word, and divides by the common factor. That leaves `S = 2 +
   8·X` with `X -> eps | a X X`.
2. `components` solves one strongly connected component of nonterminals at a time. Here there is one.
3. `fixpoint` iterates the rules on bitsets until `X` provably repeats: it has every number.
4. With large constants, `newton` writes `X` as an expression of stars instead, by solving `linear_systems`.

`truncated` gives the start of a grammar's set, and `every_nonterminal` the sets of all its nonterminals.
"""
