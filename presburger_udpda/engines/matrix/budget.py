"""Where the engine takes over, and where it gives up. No answer depends on these.

A step is about a tenth of a microsecond. Making one rule of an automaton's grammar takes about 100.
"""

# Finite automata.
LARGE_GRAPH = 200  # transitions or linear rules, from which the Chrobak normal form is tried (at least 0)
SHORT_EDGE = 16  # letters in such a rule
STEPS_PER_EDGE = 400  # that the form may take, where other engines could do without it

# A pushdown automaton is left to the other engines if its grammar has no more rules than this:
FEW_RULES = 15_000  # in any case (at least 0),
RULES_PER_MOVE = 12  # and so many more for each transition (at least 0);
ENTRIES_PER_RULE = 500  # or one for so many entries of a matrix.
STEPS_PER_RULE = 300  # Beyond that, the matrices get so many steps for each rule that the grammar gets.

# The cost of matrix operations.
STEPS_PER_CALL = 100  # into NumPy
BYTES_PER_STEP = 600
CHUNK_BYTES = 1 << 19  # are gathered at once, so that they stay in the cache

# Where it declines.
MAX_STEPS = 400_000_000  # on matrices
MAX_GRAPH_STEPS = 40_000_000  # for a Chrobak normal form
MAX_LISTING_STEPS = 10_000_000  # for writing out a characteristic sequence, when the engine works alone
MAX_BYTES = 1 << 30
MAX_PRINTED = 10_000  # letters of a characteristic sequence
