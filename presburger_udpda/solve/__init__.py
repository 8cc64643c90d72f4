"""Answers one question inside a worker, by lowering it to queries and routing those to engines. Private."""
