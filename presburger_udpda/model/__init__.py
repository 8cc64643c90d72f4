"""Immutable values (sets, words, formulas, results) and the conversions among them. Private."""
