"""The sizes at which the algorithms of this package change method or decline.

No answer depends on them. A *step* is about a microsecond of Python.
"""

# Bitsets.
MAX_BITS = 1 << 30  # in one bitset
LOOPED_BITS = 1 << 12  # so few bits are moved one by one, not by NumPy; at least 0
LOOPED_SKIP = 256  # bits that lie further apart are also moved one by one

# Estimated costs, in nanoseconds.
PER_SHIFTED_WORD = 2
PER_MULTIPLIED_BIT = 200  # at least 0
PER_ARRAY_ENTRY = 2  # in one pass of NumPy; at least 0
PER_PAIR = 4  # to add two members with NumPy; at least 0
WORDS_PER_SHIFT = 1000  # the overhead of one shift, counted in machine words

# Sums of bitsets.
SHIFTED_RUNS = 32  # a summand with so few runs is added by one shift for each; at least 0
FIRST_REVIEW = 32  # the fewest shifts between two looks at the gaps that are left; at least 0
LAST_REVIEW = 256  # and the most; at least 0
SHIFT_PATIENCE = 8  # shifting goes on while this multiple of the shifts so far is cheaper than other methods
PAIRED_BITS = 1 << 16  # a shorter sum is never made from all pairs of members; at least 0
MAX_PRODUCT_BITS = 1 << 25  # in a sum that is made by one multiplication; at least 0
STAR_RUNS = 200  # the runs that a star takes in one by one, before it turns to doubling; at least 0
SHIFTED_MULTIPLES = 32  # the members whose multiples are made by shifts, before a sieve; at least 0
FEW_STAMPS = 32  # more copies than this, of a set with no more members, are a postage stamp problem
STAMP_ROW = 1 << 12  # the shortest row of amounts that NumPy handles at a time; at least 0

# Meeting in the middle.
MAX_HALF = 1 << 24  # sums in each half
MATCHED_KEYS = 1 << 20  # that are looked up at a time

# Apéry tables.
MAX_TABLE_ENTRIES = 50_000_000  # at least 0
LONG_ENTRY = 8  # an entry that does not fit a machine word counts as so many
ENTRIES_PER_STEP = 40  # that one generator updates
ROUND_ROBIN_BATCH = 1 << 14  # entries that are updated at a time, so that they stay in the cache

# Redundant generators.
PRUNING_BITS = 1 << 24  # numbers up to this are tested exactly, on a bitset; at least 0
PRUNING_STEPS = 10_000  # are spent on searching the factorisations of larger ones; at least 0
FEW_PAIRS = 32  # so few pairs of a start and a number are tested one by one, though a bitset fits
PRUNED_PAIRS = 1 << 14  # more pairs are not tested at all, if no bitset fits

# Factorisations and staircases.
FEW_SUMS = 1000  # of four generators are listed instead of searched, and more of more generators; at least 0
LISTED_SUMS = 1 << 20  # but never more than these
MAX_GENERATORS = 14  # in a search for factorisations
PROBES_PER_CORNER = 32  # numbers that are tested before a search for a gap visits the corners; at least 0
