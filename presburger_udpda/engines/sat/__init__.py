"""Congruences as propositional logic. Private."""
