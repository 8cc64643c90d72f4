"""The engine for Boolean combinations of congruences, which it treats as propositional logic. Private.

Take the set `(1 + 6*N) & ~(1 + 10*N) & (7 + 15*N)`, and ask for its least member.

1. `residues.py` splits the moduli 6, 10 and 15 over the coprime base 2, 3, 5. By the Chinese remainder
   theorem a number's residues modulo these are independent, so each is a *variable*. The residues that the
   set can tell apart are the variable's *cells*: modulo 5 they are {1}, {2} and {0, 3, 4}.
2. A *cube* allows some cells of each variable. Each congruence is one: `7 + 15*N` is "1 modulo 3 and 2 modulo
   5". `circuits.py` joins the cubes with the set's Boolean operations.
3. `solving.py` has Z3's SAT core list the solutions, cube by cube. Here there is one: 1, 1 and 2.
4. `cubes.py` finds the least number in a cube, which is 7, and `search.py` the least of all.

The period may be a product of hundreds of primes, and is never written out. `entanglement.py` decides whether
a set is of this kind, so that the engine should go first.
"""
