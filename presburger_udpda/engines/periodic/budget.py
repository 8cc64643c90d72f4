"""The main sizes at which the engine changes representation or gives up.

Answers never depend on these. The tests shrink them to send small sets down the paths meant for large ones.
"""

# Where one representation gives way to another.
SHORT_ZONE = 1 << 12  # a stretch this short is computed outright, never left lazy
FEW_RUNS = 32  # a pattern with at most this many runs is kept as runs rather than bits
EAGER_RUNS = 256  # runs that an intersection may add before it is left lazy
EAGER_BITS = 1 << 16  # the same, for bits
CLOSURE_BITS = 1 << 23  # sums of generators are computed on bits up to here, then on residues
PRUNING_BITS = 1 << 24  # redundant generators and starts are found exactly up to here
CHEAP_BLOCKS = 16  # summands are added at once when the result has this few blocks
SPARSE_POINTS = 1 << 12  # a sparse sum with more blocks stays a list of summands
FEW_GENERATORS = 200  # a star of more members is found by doubling
FEW_TERMS = 8  # a union of more linear terms is computed, if it is small
SMALL_CONSTANT = 256  # recursive rules with larger constants avoid bitsets if they can:
INLINED_COMPONENT = 64  # in a component of at most this many nonterminals, those that can be are inlined,
SMALL_COMPONENT = 3  # and Newton's iteration goes first for at most this many,
CHEAP_ELIMINATION = 20_000  # as it does for a linear system that takes this few steps
LARGE_COMPONENT = 200  # a grammar with a larger one, and small constants, is first tried on bitsets whole
PROBES = 8  # rounds of leapfrog before a search specialises
FIRST_WINDOW = 1 << 14

# Where the engine declines.
MAX_BITS = 1 << 30
MAX_PRODUCT_BITS = 1 << 25
MAX_SCAN = 1 << 32
MAX_RUNS = 1 << 21
MAX_PERIODIC_BLOCKS = 1 << 14
MAX_MODULUS = 50_000_000
MAX_HALF = 1 << 24
MAX_STEPS = 1 << 22
MAX_TERMS = 1024
MAX_CASES = 256
MAX_DEPTH = 40
MAX_FIXPOINT_WORK = 1 << 36
MAX_FIXPOINT_BITS = 1 << 32
MAX_NUMERALS = 10_000
