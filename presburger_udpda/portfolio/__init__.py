"""Runs the engines in worker processes: limits, races and cross-checks. Private."""
