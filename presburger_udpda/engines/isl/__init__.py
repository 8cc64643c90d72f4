"""The engine that hands formulas to isl, the Integer Set Library (Verdoolaege, ICMS 2010). Private.

For `0 ≤ x ≤ 9 ∧ ¬∃y: x = 2y` isl projects `y` away, subtracts the even numbers from `[0, 9]`, and gives a
point of what is left. The translation is in `logic/polyhedra.py`, since counting uses it too.
"""
