"""Where the engine takes over, and where it gives up. Answers never depend on these."""

# Where it takes over. A step is about 0.1 µs of work, and naming a triple takes about 20.
LARGE_GRAPH = 200  # transitions or linear rules, from which a finite automaton gets its Chrobak normal form
STEPS_PER_EDGE = 400  # what that may cost at first
FEW_TRIPLES = 4000  # a pushdown automaton is left alone if its grammar has no more rules than this,
TRIPLES_PER_MOVE = 12  # and so many more for each transition
STEPS_PER_TRIPLE = 200  # beyond that, the matrices get so many steps for each rule that is named
SHORTENING_STEPS = 50_000  # for finding the least period of a result

# Where it declines.
MAX_STEPS = 400_000_000
MAX_GRAPH_STEPS = 40_000_000
MAX_LISTING_STEPS = 10_000_000
MAX_BYTES = 1 << 30
MAX_PRINTED = 10_000  # letters of a characteristic sequence
