"""Intersections of pieces, and the searches for the least member of one that is too large to write out."""
