"""Results as the API gives them out."""

from dataclasses import dataclass

from ..render.reports import Report


class UnknownError(Exception):
    """No engine could answer within the limits. The message gives the reason."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Report):
    """The answer to one question. As a truth value it says whether a claim holds, or raises `UnknownError`.

    >>> from presburger_udpda import N
    >>> result = (6 * N + 9 * N + 20 * N).is_universal()
    >>> result.verdict, result.witness, bool(result)
    ('fails', {'n': 1}, False)
    """

    # The same fields, as those of a dataclass. The command prints a `Report`, and so starts sooner.
    __annotations__ = Report.__annotations__

    def __bool__(self) -> bool:
        if self.verdict == "unknown":
            raise UnknownError(self.reason)
        if self.verdict == "shown":
            raise TypeError("the result of `show` is neither true nor false; read its value")
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.message}>"
