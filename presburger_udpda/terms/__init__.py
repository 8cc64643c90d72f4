"""Immutable values: sets, words, formulas, questions and results. Private."""
