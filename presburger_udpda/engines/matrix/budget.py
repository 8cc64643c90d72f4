"""Where the engine takes over, and where it gives up. Answers never depend on these."""

# Where it takes over. Naming a triple takes about as long as 100 steps.
LARGE_GRAPH = 200  # transitions or linear rules, from which a finite automaton gets its Chrobak normal form
SHORT_EDGE = 16  # letters in such a rule
STEPS_PER_EDGE = 400  # what the form may cost at first
FEW_TRIPLES = 15_000  # a pushdown automaton is left alone if its grammar has no more rules than this,
TRIPLES_PER_MOVE = 12  # and so many more for each transition
ENTRIES_PER_TRIPLE = 500  # or one for so many entries of a matrix
STEPS_PER_TRIPLE = 300  # beyond that, the matrices get so many steps for each rule that is named
SHORTENING_STEPS = 50_000  # for finding the least period of a result

# Where it declines.
MAX_STEPS = 400_000_000
MAX_GRAPH_STEPS = 40_000_000
MAX_LISTING_STEPS = 10_000_000
MAX_BYTES = 1 << 30
MAX_PRINTED = 10_000  # letters of a characteristic sequence
