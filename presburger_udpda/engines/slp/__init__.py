"""The engine for deterministic automata and compressed words. Private.

It follows Chistikov and Majumdar, "Unary Pushdown Automata and Straight-Line Programs" (ICALP 2014).
"""
