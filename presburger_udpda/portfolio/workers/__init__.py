"""Processes, their limits and the transport between them. Nothing here knows a set or an engine. Private."""
