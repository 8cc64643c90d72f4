"""The sizes at which the work on sets of words changes its method, or declines.

A step is a state or a move. It takes about three microseconds and 150 bytes.
"""

MAX_STEPS = 4_000_000  # for any one search, parse or count
FIRST_STEPS = 60_000  # for a search that another method can take over from
COMPARING_STEPS = 400_000  # for a search between two recursive grammars, which need not end
COUNTING_STEPS = 15_000  # for a search among short words for one with certain letter counts
STEPS_FOR_A_CLAIM = 100  # what it costs there to evaluate the claim at one word
LONGEST_LISTED = 100  # letters of an inner quantifier's word, whose counts are then listed state by state
LISTING_STEPS = 200_000  # for that list
LISTED_CASES = 200  # of it, where each has several counts
MAX_FLAGS = 8  # the sets against which such a word is tested; each doubles the cases
COMPARED_RULES = 3_000  # of two grammars, times the classes of letters whose counts are compared
UNSHARED_STACKS = 24  # of a set of states; in a larger one, those with one top share it
SHARED_DEPTH = 6  # how far down the stacks are shared in one go
ANTICHAIN = 24  # the earlier states of one shape with which a search compares a new one
LONG_COUNT = 64  # of a repetition; with a longer one, it pays to look for an inclusion in the syntax
COMPARED_DEPTH = 12  # of the expressions in that look
LONGEST_SEARCHED = 5_000  # letters; a word that has to be longer is taken from rules, compressed
LONGEST_PARSED = 2_000_000  # letters; a longer word stays compressed, and is intersected with the rules
MAX_COUNT_BITS = 1 << 24  # of a number of words
MAX_RECURRENCE = 300  # states of an automaton whose words are counted by a recurrence
MAX_SLICED = 200  # letters of the words in a decision diagram, whose operations recurse for each
