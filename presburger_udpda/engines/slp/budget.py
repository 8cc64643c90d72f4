"""The sizes at which the engine changes method or gives up. No answer depends on them."""

# compare
GRACE = 2_000  # overlaps that the walk gets in any case
PATIENCE = 12  # overlaps for each rule met, beyond which the walk has stopped being near-linear
MAX_OVERLAPS = 6_000_000

# engine
PRINTED_LETTERS = 4096  # of a pair that is printed
FEW_POINTS = 64  # that are added to a pair as shifts

# pairs
MAX_PRODUCT = 300_000  # rules of the product of two pairs

# pieces
MAX_RULES = 2_000_000  # of a word in binary form

# sparse
MAX_PROGRESSIONS = 8  # that hold the clashing letters of one side
MAX_INDEXED = 1 << 21
MAX_WORK = 1 << 25
