"""Sizes and costs. No answer depends on them, and the tests shrink them."""

CHUNK = 1 << 15  # points evaluated at once, so that the arrays stay in the cache
MACHINE_WORD = 1 << 62  # larger values are held as Python integers; at least 2
MAX_BITMAP = 1 << 29  # keys; a wider range of them is sorted
MAX_SORTED = 1 << 27  # points of an image that is sorted
MAX_CELLS = 1 << 28  # bytes of a sumset's table
MAX_DEPTH = 8  # of quantifiers
MAX_PLANS = 500
MAX_NODES = 20_000  # of a formula
MAX_INTERVALS = 1 << 20  # of a set that is the answer
SHORT_INTERVAL = 4  # of such a set, which is written member by member
CORNER = 1 << 16  # points that are tried first in a box that is large or unbounded

# Costs, in passes over one element of an array.
PASSES_PER_SECOND = 1_000_000_000  # at least 1000000
PYTHON_INTEGERS = 50  # times as slow
BITMAP_ACCESS = 8
SORTED_ACCESS = 100
LISTED_NUMBER = 300  # for one that is sorted as a Python integer
CALL = 2000  # into NumPy, whatever the size
MAX_PASSES = 300 * PASSES_PER_SECOND
TOTAL_PASSES = (PASSES_PER_SECOND // 2, 10 * PASSES_PER_SECOND)  # the limits of the first bids for a sum
MAX_CORNER_PASSES = PASSES_PER_SECOND // 2
