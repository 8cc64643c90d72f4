"""The sizes at which a conversion changes its method or gives up. No answer depends on them."""

# Progressions and congruences. A step is about a tenth of a microsecond.
STEPS_PER_RULE = 50  # that any grammar may take, beyond what the caller allows
BITS_PER_STEP = 16  # of a characteristic sequence that is written out
FEW_SHIFTS = 8  # a Boolean combination plus so few numbers is shifted, and not written out
SHORT_WORD = 1 << 16  # an indicator pair with so few letters is written out
MANY_POINTS = 8  # finite sets with more members are added as bitsets,
DENSE_SPACING = 8  # if their members are closer than this on average

# Recognising compressed words.
LISTABLE = 1 << 24  # letters of a characteristic sequence, or alternatives, that may as well be written out
FEW_STATES = 8  # the grammar of such an automaton is not much larger than it

# Where it declines.
MAX_RULES = 5_000_000  # of a grammar that is built
