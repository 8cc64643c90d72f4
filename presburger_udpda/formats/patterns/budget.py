"""How much work the look-around of one pattern may take."""

MAX_WORK = 6_000_000
"""Roughly the threads in all moves that are computed, beyond what is linear in the pattern."""

MAX_ABSORBED = 32
"""Moves are compared in pairs, to drop those that ask for more than another, up to this many."""

MAX_WRITTEN_OUT = 300
"""A count up to this is written out where something looks across it, since an automaton is the easiest form
to intersect."""

MAX_WATCHERS = 128
"""The most states of an automaton whose matrix is squared."""
