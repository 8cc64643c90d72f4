"""The sizes at which the engine changes method or gives up. No answer depends on them."""

# A comparison's walk is no longer near-linear, and another method is tried, past so many overlaps:
FREE_OVERLAPS = 2_000  # in any case (at least 0),
OVERLAPS_PER_RULE = 12  # and so many more for each rule that it has met (at least 0)

FEW_POINTS = 64  # a finite set with so few members is added to a pair, by uniting its shifts
FEW_PROGRESSIONS = 8  # a word whose clashing letters lie on so few is met in the middle
INDEXED_LETTERS = 1 << 21  # the most clashing letters of one rule that are then listed
PRINTED_LETTERS = 4096  # a longer pair is summarised rather than printed

# Where it declines.
MAX_OVERLAPS = 6_000_000  # in a comparison other than equality
MAX_SPARSE_STEPS = 1 << 25  # of meeting in the middle
MAX_PRODUCT_RULES = 300_000  # of the union or intersection of two pairs
MAX_RULES = 2_000_000  # of a word in Chomsky normal form
