"""Automata for sets of words, of which only the states that a question visits are ever made.

Take the claim that `a*b` is a subset of `a?b`. `minterms.py` cuts the alphabet into `a`, `b` and all the
rest, so that a class of letters is a bit mask. `translation.py` writes the counterexamples as one expression
of `expressions.py`, the meet of `a*b` without `a?b`. An expression is also a state: `derivatives.py` says
what is left of it after a letter. After `a` that is `a*b` without `b`, and after another `a` it is plain
`a*b`. `search.py` follows these moves, shortest words first, and finds `aab`.

`parsing.py` follows the moves along a given word, `counting.py` counts the paths, and `exploration.py` writes
them all down. A recursive grammar works in the same way, but has infinitely many states, as they hold its
stack.
"""
