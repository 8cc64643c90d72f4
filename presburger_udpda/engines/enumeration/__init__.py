"""The engine that evaluates a bounded formula at every point of its box, with NumPy. Private.

Take `∀x ∈ [0, 10^6]: ∃y ∈ [0, 10^6]: x = xor(y, y div 2)`. Trying each `y` with each `x` would take 10^12
steps. `planning` compares that with the other methods in `plans`, without loading NumPy, and picks a join:
mark the value of the right side for each `y` in a table, then look each `x` up. `evaluation` runs the plan on
batches of points, for which `arrays` computes the terms exactly. `searches` does the same for the outermost
variables.
"""
