"""The sizes at which work on a formula stops. No answer depends on them, and the tests shrink them."""

PROPAGATION_ROUNDS = 12
MAX_CASES = 64  # into which the rewriting splits a formula
MAX_CONSTRAINTS = 200  # that it takes off one at a time
