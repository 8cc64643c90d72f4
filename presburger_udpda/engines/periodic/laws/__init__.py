"""Inclusions and extremes by the laws of sums and Boolean operations, without computing the sets."""
