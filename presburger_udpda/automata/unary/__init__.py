"""Conversions among grammars, automata and progressions over one letter.

Take the automaton that pushes `X` for each letter, and then pops `X` for each letter down to the bottom.

- `saturation.py` makes it a grammar, in effect `S -> a S a | eps`, and `from_grammar.py` is the way back.
- The order of letters does not matter, so that is `S -> a^2 S | eps`, a graph with a loop of length 2.
  `progressions.py` builds that graph, and `chrobak.py` finds the lengths of its paths: `0 + 2*N`.
- `congruences.py` does so for every leaf of an expression such as `A \\ 3*N`, which leaves a Boolean
  combination of congruences for the sat and matrix engines.

`to_grammar.py` makes one grammar of a whole expression, and `positions.py` an expression of a compressed
word.
"""
