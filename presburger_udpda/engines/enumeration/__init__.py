"""The engine that evaluates a bounded formula at every point of its box, with NumPy. Private.

`planning` picks a method for each quantifier and adds up the cost, without NumPy. `arrays` evaluates terms,
`tables` holds what an inner quantifier can reach, and `evaluation` runs a plan.
"""
