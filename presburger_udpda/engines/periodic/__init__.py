"""The engine that computes eventually periodic sets themselves. Private.

Take `max ~(6*N + 9*N + 20*N)`. `whole_sets` evaluates the expression from the leaves up:

1. `6*N` is a `Semilinear` set of one linear part, with base `{0}` and generator 6. A sum of parts only
   collects their generators, so the two additions compute nothing (`arithmetic.semilinear`).
2. The complement needs the members of this numerical semigroup. `arithmetic.stars` finds them, here on a
   bitset. For larger generators it uses a formula, or the Apéry set as a table or as a staircase.
3. The result is a `Piecewise` set: the number line cut into segments, with a `Piece` on each. Here these are
   `FULL` on [0, 1), `EMPTY` on [1, 6), and so on, and `FULL` from 44 on.
4. Boolean operations work segment by segment. The complement ends in `EMPTY`, so it is finite, and the last
   segment with a member gives the answer, 43.

Had that taken more than a few milliseconds, the `rivals` would have been given turns: methods that compute
only the window that a query is about, or that argue by laws. The first exact answer stands, and `--explain`
names the methods behind it.

Imports point down this list:

    engine            queries and their bids
    rivals, listing   the race with the whole set; members in order
    truncation        windows of a set, as bitsets
    laws, printing    proofs; a set as an expression or an indicator pair
    whole_sets        the value of each expression
    grammars          a grammar as an expression
    arithmetic        sums, stars, multiples, differences
    piecewise         whole sets and their Boolean operations
    search            intersections of pieces
    representations   the kinds of piece
    budget            the thresholds

Bitsets, congruences, lattices and numerical semigroups are in `algebra`. Throughout, a range `lo, hi` means
`lo ≤ n < hi`.

To add a representation, subclass `Piece` in `representations` and define `first`, the least member or
non-member in a range. All else falls back on that, so override `contains`, `last`, `count` and `window` only
where they can be faster. Set `cost`, and define `key` so that equal pieces are recognised. Then return the
piece, in a `Piecewise`, from the operation in `arithmetic` that it suits. Complements, images, intersections
and printing work on it as they are. A faster way to intersect it goes in `search`. Call
`base.turns.checkpoint` before each long step.
"""
