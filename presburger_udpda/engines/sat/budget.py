"""Where the engine takes over, and where it gives up. Answers never depend on these."""

# It goes first if so many moduli are products of shared factors, and their common period is this long.
ENTANGLED_MODULI = 6
LONG_PERIOD = 1 << 26
FIRST_STEPS = 4_000_000  # for finding the congruences, before the other engines have had their turn

# The search for a least member.
FIRST_WINDOW = 1 << 14
MAX_WINDOW = 1 << 21
SHORT_LIST = 1 << 16  # residues in each half of a box
PATIENCE = 3.0  # seconds from the first model on
LONG_PATIENCE = 300.0  # once the other engines have declined

# Where it declines.
MAX_STEPS = 20_000_000
MAX_TRIPLES = 500_000
MAX_SIEVE = 1 << 28
MAX_PRINTED = 1000  # members or gaps
