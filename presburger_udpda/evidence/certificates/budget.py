"""How much the writers of proofs may do. Work is counted as in the checker, about one unit a microsecond."""

MAX_WORK = 20_000_000  # for one attempt at a proof, the checking included
MAX_SEARCH_WORK = 4_000_000  # for solving one system of sets, or refuting one claim
SHORTCUT_WORK = 600_000  # for trying a rule that has an alternative

EARLY_END = 1 << 20  # below this, it is first tried to work out only the numbers that the answer is about
SMALL_COINS = 20_000  # coins whose last gap is below this are written out at once
WRITTEN_COINS = 1 << 22  # and those below this, if their staircase was not enough
STAIRCASE_COINS = 10
MAX_STAIRCASE_STEPS = 3_000_000
LONG_SEARCH = 30_000  # a range that is longer is split by residues, if there are several periods
LARGEST_MODULUS = 5_000  # to split by
UNFOLDED_RUNS = 64
