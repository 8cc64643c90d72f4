"""Bad input that shows only when the parameters of a question are chosen or given values."""

from ...base.errors import InvalidInput
from ...terms.parametric.arithmetic import Place


class PlacedError(InvalidInput):
    """Bad input that is found after its text was read, and so has to carry its place along."""

    def __init__(self, message: str, place: Place) -> None:
        super().__init__(message)
        self.place = place

    @staticmethod
    def of(error: InvalidInput, place: Place, values: str) -> "PlacedError":
        """Return the error of one case, with its values. It keeps its own place, if it has one."""
        own = error.place if isinstance(error, PlacedError) else None
        return PlacedError(
            f"{error}, where {values}" if values else str(error), place if own is None else own
        )
