"""Sums, stars, multiples and differences of whole sets."""
