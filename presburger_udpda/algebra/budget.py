"""What the methods for coins are expected to cost, and where they decline. A step is about a microsecond.

Answers never depend on these. The tests shrink them to send small sets down the paths meant for large ones.
"""

# Staircase or table.
NUMPY_STEPS = 100_000  # to load it
TABLE_SETUP = 500  # steps for any table,
ENTRIES_PER_STEP = 40  # and entries that a generator updates in one step,
LONG_ENTRY = 8  # or this many times fewer if they pass a machine word
GROWTH = 8  # of a staircase's steps, with each coin
EAGER_STEPS = 500_000  # a staircase that takes more waits for a question that needs it
BOUNDING_COINS = 5  # until then, the staircase of so many coins bounds the gaps
FEW_STARTS = 256  # a base with more points goes to a table, if one fits
NARROW_INTERVAL = 12  # the members of an interval this narrow are generators,
INTERVAL_ENTRIES = 1 << 27  # as are those of one whose table takes so few updates

# Searches.
PROBES = 8  # numbers that are tested one by one before a search turns to lattices,
PROBES_PER_CORNER = 32  # and those for each corner that a search for a gap would visit
FEW_PAYMENTS = 1000  # so few of four coins are listed without reducing a basis, and more of more coins
LISTED_STEPS = 50_000  # a range that is listed in so few steps is counted that way
PRUNING_STEPS = 10_000  # to find redundant generators or starts that are too large for bitsets
FOUND_GENERATORS = 16  # are sought one by one for the star of a set that is too large to list
WALKED_MEMBERS = 1000  # of one set, in the search for a member outside another

# Where the methods decline.
MAX_STAIRCASE_STEPS = 60_000_000
MAX_QUERY_STEPS = 10_000_000
MAX_STARTS = 4096
MAX_KNAPSACK_COINS = 14
MAX_LISTED_PAYMENTS = 1 << 20
