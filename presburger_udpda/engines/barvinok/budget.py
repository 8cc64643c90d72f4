"""The efforts of the engine's bids. No answer depends on them, and the tests shrink them."""

# Each attempt starts afresh with more steps, so that an enumeration of known cost can go between two.
EFFORTS = (40_000, 900_000, 20_000_000)
MAX_STEPS = 2_000_000_000  # of the last attempt
STEPS_PER_SECOND = 1_000_000
APERY_COINS = 6  # membership in a semigroup of so few generators is written by its Apéry set
VAST_BOX = 10**12  # points, from which on the attempts between the first and the last are skipped
MANY_SHIFTS = 4  # divisions by powers of two that make it worth summing bit by bit
MAX_BITS = 2000  # variables of a sum that is taken bit by bit
