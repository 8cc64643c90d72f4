"""Sums of a few coins of any size, by the geometry of numbers. It knows no piece and no set.

Imports point down this list:

    staircases   the least sum in each residue class, as a few boxes of lattice points
    groebner     the lattice vectors that rewrite a way to pay into a cheaper one
    ideals       the points under none of some given points, and their boxes
    knapsacks    the sums within a range, without a staircase
    polytopes    the lattice points within some inequalities
    floor_sums   the lattice points under a line
    bases        reduced bases, from python-flint
"""
