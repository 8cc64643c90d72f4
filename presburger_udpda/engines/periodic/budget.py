"""The sizes at which the engine changes representation, changes method or declines.

No answer depends on them. Those of bitsets and of numerical semigroups are in `algebra.budget`. A *step* is
about a microsecond of Python.
"""

# Segments and residue sets.
SHORT_SEGMENT = 1 << 12  # a stretch this short is computed outright, on bits; at least 0
LONG_SEGMENT = 1 << 16  # a segment this long is kept apart from its neighbours; at least 0
FEW_RUNS = 32  # so few runs are kept as runs and not as bits; at least 0
BITS_PER_RUN = 1024  # one run costs as much as so many bits
RUN_BOUND_SLACK = 64  # runs are not listed if `run_bound` passes their limit by more than this factor
SLICED_PERIOD = 1 << 16  # a short window on a longer bitset is cut from its bytes, not shifted; at least 0
MAX_RUNS = 1 << 21  # in one list of runs, combs or points
MAX_DEPTH = 40  # of lazy pieces within one another

# Intersections and images.
EAGER_RUNS = 256  # an intersection that adds more runs is left lazy; at least 0
EAGER_BITS = 1 << 16  # as is one that adds more bits; at least 0
EAGER_RESIDUES = 256  # a residue set with more members is scaled or divided lazily; at least 0
SMALL_DIVISOR = 64  # a quotient by at most this is read off a window of the dividend
TESTED_WINDOW = 1 << 14  # a window this short is filled by a membership test of each number

# Searches for a common member.
LEAPFROG_ROUNDS = 8  # that come before the special searches; at least 0
FIRST_WINDOW = 1 << 14  # a scan reads windows that grow from this size
LAST_WINDOW = 1 << 25  # to this size
DENSE_SPACING = 1 << 26  # residue sets whose common members should be closer than this are scanned
SPARSE_GAP = 1 << 14  # pieces whose runs are further apart are not read in windows
FEW_MEMBERS = 1 << 16  # so few members of one piece are tried one by one; at least 0
FEW_CLASSES = 16  # a subset sum is met in the middle for each of at most so many residue classes
MERGED_RUNS = 1 << 18  # in the intersection of two residue sets, on the way to that of many
MERGED_BITS = 1 << 28  # the same, for bits
WALKED_MEMBERS = 1000  # of one linear set, in the search for a member outside another
WALKED_GENERATORS = 1000  # a linear set with more generators is not searched through them
MAX_CASES = 256  # into which nested intersections are split; at least 0
MAX_SCAN = 1 << 32  # numbers that one scan reads; at least 0
MAX_STEPS = 1 << 22  # of one search that goes member by member
MAX_CLASS_STEPS = 1 << 28  # array entries that the search through all residue classes visits

# Sums of finite sets.
CHEAP_COMBS = 16  # two sets are added at once if their sum has so few combs; at least 0
SPARSE_COMBS = 1 << 12  # a sparse sum with more combs stays a list of summands; at least 0
BITS_PER_SUM = (
    1 << 12
)  # a sum is not sparse if its range has at most so many bits for each choice; at least 0
BITS_PER_COMB = 256  # a summand is read as combs if the sum has so many bits for each
SHIFTED_COMBS = 256  # summands with so few combs each are added to one bitset in turn; at least 0
SHORT_SUMMAND = 64  # a summand of `SubsetSums` has at most so many members
CLUSTERED_BITS = 1 << 23  # a wider sum is split at the long segments of its summands; at least 0
FEW_CLUSTERS = 16  # if that gives at most so many sums
FEW_TEETH = 4  # a comb with so few runs becomes a list of runs, not a periodic segment
FEW_SEGMENTS = 4  # more combs than this become lists of runs as well,
MEAN_TEETH = 64  # if they have at most so many runs on average
MAX_PERIODIC_COMBS = 1 << 14  # that become periodic segments

# Symbolic sums and stars.
FEW_PARTS = 8  # a union of more linear parts, or of more computed sets, is computed if small; at least 0
SMALL_PERIOD = 1 << 16  # it is small if its period is at most this; at least 0
SMALL_THRESHOLD = 1 << 20  # and it repeats from about here; at least 0
CROWDED_PARTS = 32  # in a union of more parts, all that share their generators are merged
PRUNED_PARTS = 64  # a union of more parts is not searched for those that others cover
PRUNED_POINTS = 1 << 14  # nor is a base with more points
POSTPONED_SUMMANDS = 512  # a part with more summands adds them up
MAX_PARTS = 1024  # a union of more parts is always computed
MAX_PART_PAIRS = 1 << 14  # in one sum of two unions
FEW_GENERATORS = 200  # the star of more members is found by doubling; at least 0
SPARSE_GENERATOR = 1 << 12  # unless the least is above this; at least 0
SPARSE_STAR_RUNS = 1 << 16  # and they form at most so many short runs
FOUND_GENERATORS = 16  # are sought one by one for the star of a set that is too large to list
NARROW_INTERVAL = 12  # the members of an interval this narrow are generators; at least 0
INTERVAL_ENTRIES = 1 << 27  # as are those of an interval whose table takes so few updates; at least 0
MAX_PROGRESSIONS = 4096  # in `E * N` for a finite `E`
COVERING_MEMBERS = 48  # of an infinite `E`, whose multiples must cover the rest of `E * N`
TESTED_MEMBERS = 256  # of `E`, for which that is tested
TESTED_PERIOD = 1 << 12  # the longest period for which it is tested

# Adding all sums of generators to a finite base.
CLOSURE_BITS = 1 << 23  # it is done on a bitset if the result repeats from here on; at least 0
DEFERRED_BITS = 1 << 16  # past this, a semigroup with a closed form puts its bitset off; at least 0
DEFERRED_OPERATIONS = 4  # complements and images that are put off with it; at least 0
CLOSURE_ROWS = 64  # for one generator, also on so many times that size or the generator; at least 0
SWEPT_RUNS = 1 << 18  # a sweep over the residues keeps at most so many runs
SWEPT_SEGMENTS = 1 << 12  # and so many segments
FEW_STARTS = 256  # a set with more starts is not handed to the lattice methods, if a table fits; at least 0
MAX_STARTS = 4096  # and none with more than these
LISTED_SEEDS = 1 << 17  # a base with more points fills a table from windows; at least 0

# A table or a staircase for an Apéry set, in steps.
NUMPY_STEPS = 100_000  # to import NumPy; at least 0
TABLE_STEPS = 500  # for a table of any size; at least 0
STAIRCASE_FACTOR = 8  # by which a staircase gets dearer with each generator; at least 0
EAGER_STEPS = 500_000  # a dearer staircase waits for a question that needs it; at least 0
BOUNDING_GENERATORS = 5  # until then, the staircase of so many generators bounds the gaps; at least 0
PROBES = 8  # numbers that are tested one by one before a search turns to lattices; at least 0
LISTED_STEPS = 50_000  # a range that can be listed so cheaply is counted that way; at least 0
MAX_STAIRCASE_STEPS = 60_000_000
MAX_QUERY_STEPS = 10_000_000

# Grammars.
SMALL_CONSTANT = 256  # a grammar with a larger constant avoids bitsets where it can; at least 0
SMALL_COMPONENT = 3  # then a linear component of so few nonterminals is eliminated at once; at least 0
TINY_COMPONENT = 1  # a component this small avoids bitsets whatever the constants; at least 0
SPARSE_RULES = 3  # a linear component with about so many rules for each nonterminal is sparse; at least 0
CHEAP_ELIMINATION = 20_000  # and is eliminated, if that takes so few steps; at least 0
MAX_ELIMINATION = 1_000_000  # steps of any elimination
NEWTON_LEAD = 0.5  # seconds of Newton's iteration for each second on bitsets, when they race
INLINED_COMPONENT = 64  # nonterminals are inlined within a component of at most so many,
INLINED_COPIES = 8  # unless one stands more often than this in a rule,
INLINED_RULES = 2000  # or the rules would become more than these
LARGE_COMPONENT = 200  # a grammar with a larger component is first tried on bitsets as a whole; at least 0
WHOLE_GRAMMAR_BITS = 2048  # with so many bits for each nonterminal
SURVEY_BITS = 1 << 25  # for each nonterminal, where the sets of all are wanted
FIELD_BITS = 1 << 12  # bitsets up to this length are added by multiplication; at least 0
PUMPS = 4  # longer ones are closed under the lengths of so many cycles; at least 0
PUMP_STEPS = 1 << 17  # if following so many edges finds those
MAX_FIXPOINT_WORK = 1 << 36  # bits that the iteration touches
MAX_FIXPOINT_BITS = 1 << 32  # in the sets of all nonterminals together; at least 0

# Estimated costs, in nanoseconds.
PER_RUN = 2000
PER_COMB = 8000
PER_RULE = 30_000  # to prepare a grammar

# Windows on an expression.
WINDOW_GROWTH = 4
MAX_WINDOW = 1 << 28  # numbers in one window
KEPT_BITS = 1 << 31  # in all windows that are remembered; at least 0
FLATTENED_SUMMANDS = 64  # nested sums are read as one, up to so many summands
BITS_PER_WINDOW = 1 << 16  # the overhead of one more window, counted in bits; at least 0
WINDOW_SHIFTS = 1 << 12  # windows that a sum with finite sets may ask for, where one would be too wide
NARROW_WINDOW = 32  # for a window this narrow, a dense summand is added last; at least 0

# Listing members.
FIRST_LISTING_WINDOW = 33
LAST_LISTING_WINDOW = 1 << 20
PAUSED_LISTINGS = 8  # that can be taken up again
MERGED_GENERATOR = 1 << 16  # sums of larger generators are listed by merging queues; at least 0
MERGED_PERIOD = 64  # a union of residue sets with longer periods is listed by merging theirs; at least 0

# The race with the whole set.
LEAD = 8.0  # a rival that may find nothing leaves the whole set so many times its own time
TURNS_ALONE = (0.02, 0.15, 0.6, 2.5, 10.0)  # seconds for each rival, after the whole set has been declined

# Laws.
EXPANDED_SUMS = 64  # a sum of unions is multiplied out into at most so many sums
EXPANDED_COPIES = 12  # and `E * k` into so many summands
MAX_LAW_NODES = 300  # in the expression
MAX_PROOF_STEPS = 2000

# Writing a set out.
WRITTEN_BITS = 1 << 25  # a lazy tail with a period up to this is written out; at least 0
WRITTEN_RUNS = 1 << 17  # as is one with so few runs in a period; at least 0
LONG_PROGRESSION = 8  # so many evenly spaced runs are printed as a progression; at least 2
FACTORED_PERIOD = 1 << 10  # a period up to this is split into residue classes of its divisors
FEW_NUMERALS = 64  # a set that takes more numerals shows its common factor; at least 0
MAX_NUMERALS = 10_000  # a set that takes more is summarised
SEARCHED_MEMBERS = 200  # unless it has so few members that they can be sought one by one
LETTERS_PER_RUN = 32  # a word with shorter runs is spelled out
SPELLED_LETTERS = 1 << 21  # unless it is longer than this
