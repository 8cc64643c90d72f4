"""How much work the look-around of one pattern may take."""

MAX_WORK = 6_000_000
"""Roughly the threads in all moves that are computed, beyond what is linear in the pattern."""

READING_WORK = 100_000
"""With more, the automaton is not made while the pattern is read, but by each statement that needs it."""

FEW_MOVES = 32
"""Moves are compared in pairs, to drop those that ask for more than another, up to this many."""

SMALL_COUNT = 16
"""A count up to this is always written out where something looks across it."""

WRITTEN_OUT = 300
"""A count up to this is written out if it is the greatest, since an automaton is easiest to intersect."""

FEW_WATCHERS = 128
"""The most states of an automaton whose matrix is squared, however dense."""

NARROW = 8
"""The most entries in a row of any other matrix that is squared."""
