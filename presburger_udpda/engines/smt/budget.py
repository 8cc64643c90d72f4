"""The sizes at which the engine changes method or gives up. No answer depends on them."""

# bitvectors
MAX_WIDTH = 1024  # of a bit-vector
BIT_VECTOR_SECONDS = 20  # after which the formula is tried on integers

# catalogue
MAX_MULTIPLES = 12  # members whose multiples are tried as a cover
NEARBY = 40  # numbers tried by plain arithmetic before Z3 is asked

# covers
SHORTEST_SLIDE = 4

# engine
SMALL = 63  # tried first: Z3 can take long over a large witness where a small one is obvious
FIRST_TURN = 1.0  # seconds
FIRST_CALL = 150  # milliseconds, before a stalled call starts afresh

# stripes
SHORT_WORD = 512  # an indicator up to here is spelled out
