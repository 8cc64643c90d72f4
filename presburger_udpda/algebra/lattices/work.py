"""A limit on work, so that a method gives way to another, or declines, rather than hang."""

from ...base.errors import TooLarge
from ...base.turns import checkpoint
from .. import budget


class Allowance:
    """Steps are counted, not timed. One is about a microsecond."""

    def __init__(self, steps: int, task: str) -> None:
        self.left = steps
        self.task = task

    def require(self, steps: int) -> None:
        if steps > self.left:
            raise TooLarge(f"{self.task} takes too many steps")

    def spend(self, steps: int) -> None:
        self.require(steps)
        if self.left % budget.CHECKPOINT_STEPS < steps:
            checkpoint(steps / 1e6)
        self.left = max(0, self.left - steps)
