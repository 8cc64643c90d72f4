"""Algorithms on grammars and automata. Private."""
