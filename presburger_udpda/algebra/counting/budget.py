"""The sizes at which one method of counting gives way to another. A step is about a microsecond.

No answer depends on them. The tests change them to send small polyhedra down every path.
"""

AT_ONCE_STEPS = 300  # a table this cheap does not wait for Barvinok's algorithm,
TABLE_STEPS = 100_000_000  # and one that may be dearer than this leaves the work to it; at least 0
MAX_TABLE_STATES = 5_000_000  # that it holds at once
MAX_ARRAY = 40_000_000  # machine words, one for each amount
NUMPY_STEPS = 100_000  # to load it
MAX_DIMENSION = 64  # for Barvinok's algorithm, once equations are gone
TESTED_DIMENSION = 24  # below which a test for emptiness is quick
PROPAGATION_ROUNDS = 6
NARROW = 3  # a variable with so few values is given each in turn,
SLICED_DIMENSION = 3  # from this dimension up
PRUNED_DIMENSION = 4  # from here up, redundant rows are removed before the vertices are listed
SEARCHED_INDEX = 24  # up to here all short vectors of a cone are tried, which is quicker than LLL,
UNLOADED_INDEX = 2000  # or up to here while that saves loading FLINT,
UNLOADED_CONES = 100  # for so many cones of one vertex
