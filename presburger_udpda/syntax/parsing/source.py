"""Places in a spec, and the errors and warnings that point at them."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Literal, NamedTuple
from unicodedata import combining, east_asian_width

from ...base.errors import InvalidInput, PlacedError
from ...formats.text import printable

_CONTEXT = 70


class Problem(NamedTuple):
    severity: Literal["error", "warning"]
    offset: int
    message: str


class SpecError(InvalidInput):
    """Bad input at a known place. `str` gives `FILE:LINE:COLUMN: error: …`, the line and a caret.

    If there are several errors, `str` gives them all, and the attributes are those of the first.
    """

    def __init__(self, report: str, file: str = "", line: int = 1, column: int = 1) -> None:
        super().__init__(report)
        self.file = file
        self.line = line
        self.column = column
        self._problem = Problem("error", 0, report)


def problem_of(error: SpecError) -> Problem:
    return error._problem


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.warnings: dict[Problem, None] = {}  # each once, in order

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def column(self, offset: int) -> int:
        return offset - self._line_starts[self.line(offset) - 1] + 1

    def report(self, problem: Problem) -> str:
        severity, offset, message = problem
        line, column = self.line(offset), self.column(offset)
        before = printable(self.text[offset - min(column - 1, _CONTEXT) : offset])
        after = printable(self.text[offset : offset + _CONTEXT].partition("\n")[0])
        report = f"{printable(self.name)}:{line}:{column}: {severity}: {printable(message)}"
        if before or after:
            width = sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in before)
            report += f"\n    {before}{after}\n    {' ' * width}^"
        return report

    def error(self, offset: int, message: str) -> SpecError:
        return self.errors([Problem("error", offset, message)])

    def located(self, error: PlacedError, otherwise: int = 0) -> SpecError:
        """Return an error at its own place, or at another offset if it has none in this text."""
        place = error.place
        return self.error(otherwise if place is None or place >= len(self.text) else place, str(error))

    def errors(self, problems: Sequence[Problem]) -> SpecError:
        first = problems[0]
        report = "\n".join(map(self.report, problems))
        error = SpecError(report, self.name, self.line(first.offset), self.column(first.offset))
        error._problem = first
        return error

    def warn(self, offset: int, message: str) -> None:
        self.warnings[Problem("warning", offset, message)] = None

    @contextmanager
    def blame(self, offset: int) -> Iterator[None]:
        """Give a place to any `InvalidInput` that a block raises without one."""
        try:
            yield
        except SpecError:
            raise
        except InvalidInput as error:
            raise self.error(offset, str(error)) from None
