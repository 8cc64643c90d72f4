"""The meter by which a computation gives up. It counts steps, so it stops alike on every machine."""

from . import budget
from .errors import TooLarge
from .turns import checkpoint


class Work:
    """The steps that a computation may still take, and the reason to give when they run out.

    The reason should say what was too large and what to try. An overdrawn meter refuses every later step.

    An `interruptible` meter also calls `turns.checkpoint` now and then, counting a step as a microsecond.
    A checkpoint may raise, and may run a rival method. So ask for it only if every shared or cached value
    is in order at each call of `spend`.
    """

    def __init__(self, steps: int, reason: str, *, interruptible: bool = False) -> None:
        self.left = steps
        self.reason = reason
        self._interruptible = interruptible

    def allow(self, steps: int) -> None:
        """Raise the limit by so many steps."""
        self.left += steps

    def require(self, steps: int) -> None:
        """Raise `TooLarge` unless so many steps are left. Nothing is spent."""
        if steps > self.left:
            raise TooLarge(self.reason)

    def spend(self, steps: int = 1) -> None:
        """Count the steps, and raise `TooLarge` if they pass the limit."""
        if self._interruptible and self.left % budget.CHECKPOINT_STEPS < steps <= self.left:
            checkpoint(steps / 1e6)
        self.left -= steps
        if self.left < 0:
            raise TooLarge(self.reason)
