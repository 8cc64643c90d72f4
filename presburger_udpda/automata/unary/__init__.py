"""Conversions among grammars, automata and progressions over one letter."""
