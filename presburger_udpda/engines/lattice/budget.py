"""The sizes at which the engine gives up. No answer depends on them, and the tests shrink them."""

MAX_VARIABLES = 64  # in one system of equations, with its slacks
LIMITS = ((5_000, 24), (1_000_000, 500))  # nodes of the search and cases of the formula, for each bid
NODES_PER_SECOND = 50_000
