"""Routing, limits and cross-checks: the only place that knows all the engines. Private."""
