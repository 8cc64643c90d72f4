"""Immutable values: sets, words, formulas, questions and results. Nothing is solved here. Private.

Take `forall x in N: 2*x in 6*N`. The set is a `sets.Progression`, and `2*x` a `linear.Linear`. The claim is a
`questions.Check` that says: there is no `x` with `0 <= x` and not `Member(2*x, 6*N)`. An engine is asked that
as a `queries.Satisfy`, and `results.Outcome` brings back x = 1. Nodes form a DAG, and are compared by
identity.
"""
