"""A count of steps, by which a computation gives up at the same place on every machine."""

from .errors import TooLarge


class Work:
    def __init__(self, steps: int, reason: str) -> None:
        self.left = steps
        self.reason = reason

    def allow(self, steps: int) -> None:
        self.left += steps

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooLarge(self.reason)
