"""The least solutions of a grammar's rules, as equations between sets of numbers."""
