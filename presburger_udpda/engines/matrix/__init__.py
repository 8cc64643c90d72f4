"""Automata as Boolean matrices. Private."""
