"""Places in a spec, and the errors and warnings that point at them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from unicodedata import combining, east_asian_width

from ..formats.text import did_you_mean as did_you_mean
from ..formats.text import printable
from ..model.errors import InvalidInput

_CONTEXT = 70


class SpecError(InvalidInput):
    """Bad input at a known place. `str` gives `FILE:LINE:COLUMN: error: …`, the line and a caret."""

    def __init__(self, report: str, file: str = "", line: int = 1, column: int = 1) -> None:
        super().__init__(report)
        self.file = file
        self.line = line
        self.column = column


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.warnings: list[str] = []

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def _report(self, severity: str, offset: int, message: str) -> tuple[str, int, int]:
        line = self.line(offset)
        start = self._line_starts[line - 1]
        before = printable(self.text[max(start, offset - _CONTEXT) : offset])
        after = printable(self.text[offset : offset + _CONTEXT].partition("\n")[0])
        report = f"{printable(self.name)}:{line}:{offset - start + 1}: {severity}: {printable(message)}"
        if before or after:
            width = sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in before)
            report += f"\n    {before}{after}\n    {' ' * width}^"
        return report, line, offset - start + 1

    def error(self, offset: int, message: str) -> SpecError:
        report, line, column = self._report("error", offset, message)
        return SpecError(report, self.name, line, column)

    def warn(self, offset: int, message: str) -> None:
        self.warnings.append(self._report("warning", offset, message)[0])

    @contextmanager
    def blame(self, offset: int) -> Iterator[None]:
        """Give the model's complaints a place."""
        try:
            yield
        except SpecError:
            raise
        except InvalidInput as error:
            raise self.error(offset, str(error)) from None
