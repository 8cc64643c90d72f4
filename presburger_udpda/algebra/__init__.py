"""The mathematics under the engines. It knows numbers, vectors and bitsets, but no expression. Private.

Take the sums of 6, 9 and 20, which form a numerical semigroup.

1. On a bitset, `sumsets.add_star` lists them below any bound: 0, 6, 9, 12, 15, 18, 20, ….
2. `semigroups` describes them all by the Apéry set of 6, the least sum in each residue class: 0, 49, 20, 9,
   40, 29. The greatest gap, or Frobenius number, is 49 - 6 = 43.
3. `lattices` finds a factorisation, such as 44 = 4·6 + 20, as a point of a lattice in a simplex.
4. `congruences` says which numbers are both 3 modulo 6 and 1 modulo 20: those that are 21 modulo 60.
5. `strided_intervals` bounds the sums of 6 and 9 alone by 0, 3, 6, ….

The other modules:

    intervals            intervals of integers, with or without ends
    runs, bitsets        finite sets as stretches of consecutive members, and as bits
    kronecker, postage   two special ways to add bitsets
    meet_in_the_middle   the subset sums in one residue class
    counting             the number of lattice points in a polytope
    budget               the thresholds
"""
