"""Intersections of pieces, and the searches for the least member of one that is too large to write out.

Take `(1 + 1000003*N) & star({10^9 + 7, 10^9 + 9})`. No single piece holds it, so `intersections` makes a lazy
`Intersection`. Asked for its first member, that tries one search after another. A few rounds of leapfrog from
`common_member` do not meet. But both sets have generators, so `linear_sets` finds the member as a point of a
lattice. Had both been residue sets, `chinese_remainders` would have found it.
"""
