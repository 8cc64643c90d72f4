"""The sizes at which the engine changes representation or gives up.

Answers never depend on these. The tests shrink them to send small sets down the paths meant for large ones.
"""

# Where one representation gives way to another.
SHORT_SEGMENT = 1 << 12  # a stretch this short is computed outright, never left lazy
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
FIRST_WINDOW = 1 << 14  # a scan reads windows that grow from this size
LAST_WINDOW = 1 << 25  # to this
LONG_SEGMENT = 1 << 16  # a segment this long is kept apart from its neighbours
BITS_PER_RUN = 1024  # a run costs as much as this many bits,
BITS_PER_BLOCK = 256  # and a summand is read as blocks if it has this many for each
RUN_BOUND_SLACK = 64  # how far `run_bound` may be too high, before listing the runs is not even tried
LISTED_RUNS = 1 << 17  # runs or points that are listed, to write out a period or to seed a table
FEW_COPIES = 4  # a block of so few runs is listed
SHORT_LIST = 64  # the members or blocks of one summand of `SubsetSums`
POSTPONED_SUMMANDS = 512  # a term with more is added up
PRUNED_POINTS = 1 << 14  # a base with more is not searched for redundant points
FEW_PAIRS = 32  # so few pairs of a start and a number are tested one by one,
MAX_PAIRS = 1 << 14  # and so many where a bitset does not fit
SMALL_DIVISOR = 64  # a quotient by this is read off a window
SPARSE_RULES = 3  # rules for each nonterminal of a linear system that is eliminated first
INLINED_COPIES = 8  # a nonterminal is not inlined where it stands more often in one rule,
INLINED_RULES = 2000  # or would give more rules
WHOLE_GRAMMAR_BITS = 2048  # for each nonterminal of a grammar that is tried whole

# Which search is tried.
DENSE_SPACING = 1 << 26  # patterns with common members about this close are scanned,
SPARSE_GAP = 1 << 14  # and parts with runs this far apart are not
LISTED_MEMBERS = 1 << 16  # so few members are tried one by one,
FEW_CLASSES = 16  # as are so few residue classes or shifts
MERGED_RUNS = 1 << 18  # the intersection of two patterns, on the way to that of many
MERGED_BITS = 1 << 28
BATCH = 1 << 20  # keys that are matched at a time

# Rough costs, in nanoseconds.
PER_RUN = 2000
PER_BLOCK = 8000
PER_SHIFTED_WORD = 2
PER_MULTIPLIED_BIT = 200
PER_AMOUNT = 2  # in one pass of NumPy
PER_PAIR = 4  # of members that are added
PER_RULE = 30_000  # to prepare a grammar
WORDS_PER_CALL = 1000  # a shift costs so many words more than it moves

# Sums of bitsets.
REVIEWED_RUNS = 256  # after at most so many shifts, the gaps that are left are looked at again
SHIFT_PATIENCE = 8  # shifting goes on while so many times the shifts so far would cost less than a product
FEW_STAMPS = 32  # many copies of so few numbers are added by counting the fewest for each sum
FIELD_BITS = 1 << 12  # recursive rules are iterated as products of integers up to here
PUMPS = 4  # beyond, each set is closed under so many of its cycles,
PUMP_STEPS = 1 << 17  # if following so many edges finds them

# Truncation, and its race with the whole set.
WINDOW_GROWTH = 4
LISTING_WINDOW = 1 << 20
PAUSED_LISTINGS = 8
KEPT_BITS = 1 << 31  # in all windows that are remembered
TURNS_ALONE = (0.02, 0.15, 0.6, 2.5, 10.0)  # after the whole set has proved too large
NEWTON_LEAD = 0.5  # the time of Newton's iteration for each second on bitsets
LEAD = 8.0  # a search that may find nothing leaves the whole set so many times its own time

# The normal form in which laws are applied.
EXPANDED_SUMS = 64  # a sum of unions is multiplied out into at most so many terms,
EXPANDED_COPIES = 12  # and `E * k` into so many summands

# How a set is printed.
LONG_PROGRESSION = 8  # so many evenly spaced runs are written as a progression
FACTORED_PERIOD = 1 << 10  # a period up to this is split into residue classes of its divisors
FEW_NUMERALS = 64  # a set with more shows its common factor
LETTERS_PER_RUN = 32  # a word with shorter runs is spelled out

# Where the engine declines.
MAX_BITS = 1 << 30
MAX_PRODUCT_BITS = 1 << 25
MAX_WINDOW = 1 << 28
MAX_SCAN = 1 << 32
MAX_RUNS = 1 << 21
MAX_PERIODIC_BLOCKS = 1 << 14
MAX_MODULUS = 50_000_000
MAX_HALF = 1 << 24
MAX_STEPS = 1 << 22
MAX_TERMS = 1024
MAX_TERM_PAIRS = 1 << 14
MAX_PROGRESSIONS = 4096  # in `E * N` for a finite `E`
COVERING_MEMBERS = 48  # of an infinite `E`, whose multiples must cover the rest of `E * N`,
TESTED_MEMBERS = 256  # and those for which that is tested
MAX_CLASS_STEPS = 1 << 28
MAX_ELIMINATION = 1_000_000
MAX_LAW_NODES = 300
MAX_PROOF_STEPS = 2000
MAX_CASES = 256
MAX_DEPTH = 40
MAX_FIXPOINT_WORK = 1 << 36
MAX_FIXPOINT_BITS = 1 << 32
MAX_NUMERALS = 10_000
