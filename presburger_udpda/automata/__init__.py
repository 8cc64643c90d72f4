"""Algorithms on automata and grammars, which several engines share. Private.

`rules.py` works on the rules of any grammar. Given `S -> a^3 T | U`, `T -> a T | a^2` and `U -> a U`, it
finds that `U` derives nothing, so that its two rules are useless, and that the shortest word of `S` has 5
letters.

`unary/` converts among the forms of a set of numbers. The other packages deal with words over any alphabet.
"""
