"""The efforts of the engine's bids. No answer depends on them, and the tests shrink them."""

# Each attempt starts afresh with more steps, so that an enumeration of known cost can go between two.
EFFORTS = (40_000, 900_000, 20_000_000)
MAX_STEPS = 2_000_000_000  # of the last attempt
STEPS_PER_SECOND = 1_000_000
STEPS_PER_ISL_OPERATION = 10
ISL_STEPS = 150_000  # to load it
MAX_APERY_COINS = 6  # of a numerical semigroup whose members are written by its Apéry set
