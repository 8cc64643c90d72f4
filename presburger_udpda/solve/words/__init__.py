"""Answers questions about the words of a language."""
