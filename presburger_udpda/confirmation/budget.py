"""What confirming one witness may cost. A step is about a microsecond. Past a limit, it stays unchecked."""

MAX_STEPS = 20_000  # for each of: the searches and runs, the bitsets, and the quantifiers
BRIEF_STEPS = 150  # in its place, where very many small questions are asked
MAX_POINTS = 2000  # of one quantifier
MAX_NESTING = 8  # of complements, intersections and comprehensions inside sums
SMALL_NUMBER = 2048  # below it, bitsets are tried before a search
