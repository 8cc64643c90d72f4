"""Second opinions on witnesses, from the definitions alone. Private.

Suppose that an engine refutes `check 10^30 + 3*N subset 2*N + 6*N` with `n = 10^30 + 3`. Then
`confirm.refutation` asks whether `n` is on the left and not on the right. Each side is a sum of progressions,
so `sums.py` looks for numbers of copies that add up to `n`: one copy of 3 on the left, and none that fit on
the right, since `n` is odd. The witness is *confirmed*. Had the evaluation contradicted it, that would be a
`Fault`. Had it been too costly, the answer would stand, but as *unchecked*.

| module | evaluates |
| --- | --- |
| `evaluation.py` | formulas at a point, and Boolean combinations of sets; it chooses among the others |
| `sums.py` | sums, scales and stars at a number of any size, by a search for the summands |
| `runs.py` | deterministic and finite automata at a number of any size, by running them |
| `bitsets.py` | every set up to a small number, grammars and pushdown automata included |

The package shares the terms with the engines, and no algorithm: the lint forbids it to import `engines`,
`logic`, `automata` or `algebra`. So it repeats some of their work on purpose, in the plainest way.
"""
