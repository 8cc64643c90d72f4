"""Algorithms on rules: products with automata, formulas for letter counts, and the way back to a word.

Take `S -> "(" S ")" | "x"`, and the claim that some word of it that matches `.{3,}` has two "(".
`automata.py` makes the pattern's automaton, and `intersection.py` the rules of the words that both have.
`weighted.py` notes that one rule adds a "(" and the other none. `images.py` turns that into the possible
counts, here 1, 2, 3 and so on. For the count 2 the first rule is used twice, from which `derivations.py`
spells `((x))`.
"""
