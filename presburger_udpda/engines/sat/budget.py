"""Where the engine takes over, and where it gives up. Answers never depend on these."""

from typing import NamedTuple


class Effort(NamedTuple):
    steps: int  # of about 0.1 µs, for finding the congruences
    patience: float  # seconds for proving a member least, from the first model on
    scannable: float = 1.0  # the least member of a denser set is soon left to the engines that scan


FIRST = Effort(4_000_000, 3.0, 2.0**-34)
MODEST = Effort(4_000_000, 3.0)
UTMOST = Effort(20_000_000, 300.0)

# It goes first if so many moduli are products of shared factors, and their common period is this long.
ENTANGLED_MODULI = 6
LONG_PERIOD = 1 << 26

# The search for a least member.
FIRST_WINDOW = 1 << 14
MAX_WINDOW = 1 << 21
HEAD_START = 0.01  # seconds of the sieve
SIEVABLE = 2.0**-40  # in a sparser set,
SIEVE_HANDICAP = 20  # the solver gets so many times as long as the sieve
BRIEF_PATIENCE = 0.02  # with a scannable set
SHORT_LIST = 1 << 16  # residues in each half of a box

# Where it declines.
STEPS_PER_TRIPLE = 20
MAX_PRINTED = 1000  # members or gaps
