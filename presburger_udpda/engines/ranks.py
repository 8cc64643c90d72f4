"""The order in which the methods of one process are tried. It never changes an answer, only its speed."""

from enum import IntEnum, auto


class Rank(IntEnum):
    """A method's place in the order. Those that can estimate their time take the rank that `after` gives."""

    ENTANGLED_CONGRUENCES = auto()  # sat, where many moduli share factors
    COMPRESSED_WORDS = auto()  # slp, on deterministic automata and words
    MILLISECONDS = auto()
    REWRITING = auto()  # from a formula to questions about sets
    WHOLE_SET = auto()  # periodic
    UNDER_A_SECOND = auto()
    REWRITING_AGAIN = auto()  # the other wording of the formula, simplified or as written
    A_FEW_SECONDS = auto()
    TRANSLATION = auto()  # the input must first be put in a form that is not its own
    WHOLE_SET_OF_A_LONG_WORD = auto()  # periodic, which works long on such a word before it gives up
    HALF_A_MINUTE = auto()
    MATRICES = auto()  # matrix, which has already given the other engines what it knows
    ANY_CONGRUENCES = auto()  # sat, with its largest budget
    A_MINUTE = auto()
    POLYHEDRA = auto()  # isl, which cannot decline once it has begun
    MINUTES = auto()
    LAST_RESORT = auto()  # smt, which takes everything and may never end

    @staticmethod
    def after(seconds: float) -> "Rank":
        """Return the rank of a method that expects to take so long."""
        return next((rank for limit, rank in _LIMITS if seconds < limit), Rank.MINUTES)


_LIMITS = (
    (0.05, Rank.MILLISECONDS),
    (1, Rank.UNDER_A_SECOND),
    (5, Rank.A_FEW_SECONDS),
    (30, Rank.HALF_A_MINUTE),
    (100, Rank.A_MINUTE),
)
