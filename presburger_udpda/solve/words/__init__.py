"""Answers questions about words, and replaces the words in any other question by arithmetic.

Take `check words(A) subset words(B)`. `answers.py` sees a claim about whole sets, and `lowering.py` turns it
into the set of its counterexamples, `A` without `B`. `deciding.py` looks for a shortest word of that, in the
expression or the rules that `resolving.py` gives it. If `B` is a recursive grammar, `comparing.py` takes
over.

In `check exists w in words(A): count(w, "x") == 2`, `quantifiers.py` first tries short words. Failing those,
`domains.py` writes the possible counts as a formula for the engines, and `witnesses.py` spells their
solution.
"""
