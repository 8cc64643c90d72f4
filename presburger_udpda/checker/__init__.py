"""Checks certificates, with nothing but the standard library: `python path/to/checker proofs.json`.

Take `show max ~(3*N + 5*N)`, with the answer 7. `questions` reads the nodes, and `answers` gives each its
meaning. `sets` sees a sum of coins, which is the least `X` that includes `{0}` and `X + {3, 5}`. The proof
claims that `X` is 0, 3, 5, 6 and all from 8 on, and `equations` checks that on 18 numbers. Last, `boolean`
finds that the complement has 7 and nothing above it. A proof only makes such choices. It is never run.
"""
