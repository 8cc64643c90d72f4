"""The sizes at which the work on cases changes its method, or declines. No answer depends on them."""

SMALL_BOX = 64  # points that NumPy evaluates in the time that it takes to read one domain
DOMAIN_WINDOW = 1 << 14  # numbers of a domain that are looked up at once
FEW_POINTS = 100  # are evaluated one by one, which spares loading NumPy
BATCH = 1 << 15  # points that NumPy evaluates at once, so that the arrays stay in the cache
MACHINE_WORD = 1 << 62  # larger values are held as Python integers; at least 2
LONGEST_POWER = 4096  # bits of a power or shift in a batch; a longer one is left to its own case
MEMBER_WINDOW = 1 << 26  # numbers of a set that a batch may look up at once
MAX_MEMBERS = 10_000_000  # of a set that is listed case by case
MAX_ROWS = 1_000_000  # of a table
IMPROVING_SECONDS = 2.0  # of CPU time, in search of a lesser witness in later cases
JOB_SECONDS = 0.25  # after which a job hands back what it has done
SHORTCUT_SECONDS = 0.02  # that the periodic engine has for a plain expression, before all engines bid
RIVAL_AFTER_SECONDS = 0.1  # on the formulas of a sweep, before isl alone gets a try
QUICKER_SHARE = 20  # the quicker of the two gets so many times the time of the other
