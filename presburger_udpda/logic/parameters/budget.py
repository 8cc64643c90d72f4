"""The sizes that decide how parameters are chosen and choices are removed. No answer depends on them."""

GUESSED_END = 4096  # of a set or a number that only an engine can bound
POINTS_PER_CASE = 50_000  # NumPy evaluates so many points in the time that an engine takes for one case
OUTER_POINTS_PER_CASE = 30  # so many values of the outer variables cost what one more inner case does
FEW_CASES = 64  # a parameter with no more values is cheaper than `xor`, or than a long disjunction
FEW_BRANCHES = 16  # into which the choices of one atom are split; past that each gets a variable
TRACKED_BITS = 1 << 16  # a power with more bits counts as finite, with no bound known
MAX_DISJUNCTS = 200_000  # cases of an inner quantifier that stay open, and so are kept
