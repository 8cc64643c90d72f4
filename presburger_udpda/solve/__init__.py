"""Answers one question inside a worker, by lowering it to queries and routing those to engines. Private.

Take `check max(~star({3, 5})) == 7`. `answers` first has `parameters/` and `words/` remove what no engine
reads; here there is nothing. `derived` asks whether the set is finite, and for its greatest member. `router`
takes each of those queries to the engines, in the order of their bids. With 7 in place of the `max`, the
claim is true.
"""
