"""Computes only the stretch of a set that a question is about, as a bitset.

Whether `n` is in a sum, a star or a grammar depends on no number past `n`. So these methods do not care how
late a set begins to repeat, or how long its period is.

Take `5000 in A + [0, 100]`, where `A` is too large to compute. `questions` asks `evaluation` for the window
of the one number 5000. `sums` sees that this needs `A` only from 4900 to 5000, and adds the interval to those
101 bits. A window is a strided interval, so a common factor costs no bits; `windows` converts between them.
`conductors` uses windows to find whole sets.
"""
