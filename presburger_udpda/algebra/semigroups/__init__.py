"""Numerical semigroups: the sums of a few positive *generators*, or coins, of any size. Private.

Take the generators 6, 9, 15 and 20.

1. `generators.minimal_generators` drops 15, which is 6 + 9.
2. A *factorisation* of a sum says how many of each generator it takes: 44 has `(4, 0, 1)` and `(1, 2, 1)`.
   `factorisations` searches for them, without any table.
3. The *Apéry set* holds the least sum in each residue class modulo the least generator: 0, 49, 20, 9, 40, 29.
   `apery_tables` lists it, in time proportional to that generator.
4. `staircases` holds it as a few boxes of factorisations instead: here 0 or 1 nines, and 0 to 2 twenties. The
   boxes are what lies outside the `ideals` of a `groebner` basis. Their number does not grow with the digits.
5. A *gap* is a number that is no sum. The greatest, 49 - 6 = 43, is the *Frobenius number*, and 44 is the
   *conductor*.

Two things are more general than in the textbooks. The generators may have a common factor. And a sum may
begin with one of several *starts*, which makes the set an ideal of the semigroup.
"""
