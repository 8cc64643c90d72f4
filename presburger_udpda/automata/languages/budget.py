"""The sizes at which the work on languages changes its method, or declines."""

MAX_STATES = 200_000  # of the automaton for a regular language, with its repetitions written out
MAX_TRANSITIONS = 2_000_000
MAX_PRODUCT_RULES = 2_000_000
PLAIN_PRODUCT_RULES = 50_000  # with more, the long counts of patterns are left to arithmetic
COUNTED_IN_PLACE = 16  # a longer repetition is intersected by doubling, unless the automaton is as large
SMALL_GRAMMAR = 120  # rules; parts of a larger one are searched before the whole
LARGE_GRAMMAR = 1_000  # rules; with more, Z3 is the last resort
PACKED_NUMBER = 1 << 20  # the most combinations of bounded counts that are packed into one number
DESCENT = 60_000  # the nodes of a search for a derivation
RELAXATIONS = 40  # rounds of Bellman-Ford, after which a sum of counts is taken to have no bound
