"""The sizes at which work on a formula stops. No answer depends on them, and the tests shrink them."""

PROPAGATION_ROUNDS = 12
CASE_DEPTH = 3  # of the disjunctions in which bounds are sought
MAX_CASES = 64  # into which the rewriting splits a formula
MAX_CONSTRAINTS = 200  # that it takes off one at a time
MAX_BASIS_WORK = 100_000  # comparisons of vectors, for the Hilbert basis of some inequalities
MAX_SIMPLIFIED = 3000  # subformulas and unknowns of a formula that is worth simplifying
MAX_WORK = 20_000  # subformulas and unknowns that one simplification goes through, about a second
LEAST_SECONDS = 4.0  # for the search for a least witness, beyond the time that the first one took
REMEMBERED = 8  # simplified formulas that a process keeps
MAX_DISJUNCTS = 16  # over which a quantifier is distributed
MAX_CORNERS = 128  # polyhedra whose union bounds a least counterexample
MAX_CORNER_VARIABLES = 4  # since each elimination may square the number of inequalities
MAX_CORNER_WORK = 20_000  # steps of Fourier–Motzkin elimination for one corner
MAX_RESIDUES = 1 << 17  # that are tried one by one
ISL_OPERATIONS_PER_SECOND = 200_000  # by which a deadline becomes a limit that isl understands
IDEAL_GENERATORS = 64  # of a semigroup over which a quantifier is written out
IDEAL_STARTS = 1 << 14  # of an ideal that is worth recognising
NARROW_GAPS = 1 << 14  # a semigroup whose gaps end before this is left to bitsets
STAIRCASE_GENERATORS = 5  # with more, the maximal gaps come from a table,
TABLE_ENTRIES = 5_000_000  # unless the least generator is above this
STAIRCASE_STEPS = 20_000_000  # after which the maximal gaps are not listed
MAX_SET_SIZE = 2000  # of a set that is written as arithmetic
SHORT_STAR = 100  # of a star that is listed rather than written with a quantifier
