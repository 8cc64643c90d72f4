"""The sizes at which the engine gives up. No answer depends on them, and the tests shrink them."""

from ...base.errors import TooLarge

MAX_VARIABLES = 64  # in one system of equations, with its slacks
EFFORTS = ((5_000, 24), (1_000_000, 500))  # nodes of the search and cases of the formula, for each bid
NODES_PER_SECOND = 50_000
GREEDY_VARIABLES = 40  # up to here it first tries values near 0


class Effort:
    """The nodes that one bid has left."""

    def __init__(self, nodes: int) -> None:
        self.nodes = nodes

    def spend(self) -> None:
        self.nodes -= 1
        if self.nodes < 0:
            raise TooLarge("the lattice has too many points near the box")
