"""The engine for deterministic automata and compressed words. Private.

It follows Chistikov and Majumdar, "Unary Pushdown Automata and Straight-Line Programs" (ICALP 2014), which
these files call "the paper".

The *characteristic sequence* of a set has "1" at each member and "0" elsewhere. An *indicator pair*, or just
*pair*, is two compressed words `(prefix, loop)` that give it as `prefix · loop^ω`. A compressed word is a
*straight-line program* (SLP): a grammar in which each rule is a letter, a concatenation or a power.

Take a deterministic automaton `A` that counts to 2^100 on its stack, accepts, and begins again, and the claim
`A subset 2*N`.

1. `from_automaton.py` turns `A` into a pair such as `("0"^(2^100), "1" "0"^(2^100 - 1))`, with about as many
   rules as `A` has transitions. `engine.py` writes `2*N` as `("", "10")`.
2. `pairs.py` brings both pairs to prefixes of one length and loops of one length.
3. `compare.py` looks for a *clash*: a position with "1" on the left and "0" on the right. It walks down both
   programs and never expands them. There is none, so the claim holds.

If that walk grows long, `recompression.py` takes over for equality, and `sparse.py` for other comparisons.
`to_automaton.py` is the way back from a pair, for `convert`.
"""
