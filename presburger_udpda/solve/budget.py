"""When the members of a set are taken one by one. No answer depends on these, and the tests shrink them."""

FEW_SOUGHT = 16  # members of a comprehension are sought before it is computed,
WIDE_SET = 1 << 26  # if they may be larger than this
MAX_SOUGHT = 1000  # members are sought once it cannot be computed
FEW_ADDED = 200  # members of a set are added up before the engines for sums are asked
MAX_ADDED = 1 << 20  # members are added up in a process that has no such engine
MAX_LISTING_SECONDS = 30.0  # for listing those
