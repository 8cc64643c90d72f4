"""Decides which lanes of a race run, when there are more of them than cores.

The rule is "least attained service": the lanes that have run least go next. So a latecomer
that needs only a moment gets it at once, and lanes that keep going share the cores equally.
"""

from collections import defaultdict
from collections.abc import Collection, Container

_TURN = 0.03  # seconds by which a running lane must get ahead of a paused one before they swap


class Rota:
    """Lanes are known by their numbers. A `favoured` one keeps a core to itself, if that leaves another."""

    def __init__(self, favoured: Container[int] = ()) -> None:
        self.clock = 0.0  # seconds during which some lane was running
        self._favoured = favoured
        self._served: defaultdict[int, float] = defaultdict(float)
        self._running: list[int] = []

    def charge(self, seconds: float) -> None:
        """Record that the lanes which were chosen last have run for so long."""
        self.clock += seconds if self._running else 0
        for lane in self._running:
            self._served[lane] += seconds

    def choose(self, lanes: Collection[int], cores: int) -> list[int]:
        """Return the lanes that are to run now, at most one for each core."""

        def place_in_queue(lane: int) -> tuple[bool, float, int]:
            keeps_core = cores > 1 and lane in self._favoured
            return not keeps_core, self._served[lane] - _TURN * (lane in self._running), lane

        self._running = sorted(lanes, key=place_in_queue)[:cores]
        return self._running
