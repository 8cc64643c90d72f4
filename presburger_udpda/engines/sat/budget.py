"""Where the engine takes over, and where it gives up. No answer depends on these."""

from typing import NamedTuple


class Attempt(NamedTuple):
    """What one bid may spend."""

    steps: int  # of about 0.1 µs, for finding the congruences
    seconds: float  # for proving a member least, from the first solution on
    scannable: float = 1.0  # a set that is denser than this is soon left to the engines that scan


FIRST = Attempt(4_000_000, 3.0, 2.0**-34)  # before the other engines, on entangled congruences
UTMOST = Attempt(20_000_000, 300.0)  # on those again, when the others have declined
MODEST = Attempt(4_000_000, 3.0)  # on any other set that they have declined
STEPS_PER_RULE = 20  # of an automaton's grammar
BITS_PER_STEP = 1000  # of a finite set that is listed

# When congruences are entangled.
ENTANGLED_MODULI = 6  # so many must each tie different shared factors together,
LONG_PERIOD = 1 << 26  # and the common period must be this long
NEIGHBOURS = 64  # on either side, in order of size, with which a modulus is compared
RULES_PER_MOVE = 12  # an automaton with a larger grammar is not searched for moduli

# The search for a least member.
FIRST_WINDOW = 1 << 14  # the sieve reads windows that grow from this size
LAST_WINDOW = 1 << 21  # to this
HEAD_START = 0.01  # seconds of the sieve
SIEVABLE = 2.0**-40  # in a sparser set,
SIEVE_HANDICAP = 20  # the solver gets so many times as long as the sieve
DEFERRING_SECONDS = 0.02  # in place of an attempt's own, with a scannable set
SHORT_LIST = 1 << 16  # residues in each half of a cube
CANDIDATES_PER_TURN = 1000  # of a cube, before the sieve may have a turn

# Where it declines.
MAX_PRINTED = 1000  # members or gaps
