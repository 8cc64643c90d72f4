"""The work behind the commands other than `check`: convert, plot, sample, survey and generate. Private.

Take `udpda convert coins.unary Coins --to dfa`. The command reads the spec, and runs `exports.convert` in a
worker. That has the engines compute the set, and returns the text of its minimal automaton.
"""
