"""Computes only the stretch of a set that a question is about, as a bitset.

Whether `n` is in a sum, a star or a grammar depends on no number past `n`. So these methods do not care
how late a set begins to repeat, or with how large a period.
"""
