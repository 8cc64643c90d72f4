"""The text of a grammar file, and warnings and errors that point to a place in it."""

import os
import re
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from lark import Token

from ...base.errors import InvalidInput
from ..text import decode, encoding_of, is_utf8, read_bytes


class File:
    def __init__(self, name: str, text: str, data: bytes = b"") -> None:
        self.name = name
        self.text = text
        self.data = data  # as it was saved

    @cached_property
    def encoding(self) -> str:
        """The encoding in which the file was read. Windows-1252 is a guess, made when it is not Unicode."""
        return encoding_of(self.data) or ("utf-8" if is_utf8(self.data) else "Windows-1252")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def remark(self, place: Token | int, message: str) -> "Remark":
        return Remark(self, min(offset_of(place), len(self.text)), message)

    def error(self, place: Token | int, message: str) -> "Mistake":
        return Mistake(self.remark(place, message))


def offset_of(place: Token | int) -> int:
    return place if isinstance(place, int) else place.start_pos or 0


class Remark(NamedTuple):
    """A message about a place. It prints as `FILE:LINE:COLUMN: message`."""

    file: File
    offset: int
    message: str

    @property
    def line(self) -> int:
        return self.file.line_and_column(self.offset)[0]

    def __str__(self) -> str:
        line, column = self.file.line_and_column(self.offset)
        return f"{self.file.name}:{line}:{column}: {self.message}"


class Mistake(InvalidInput):
    """Bad input at a place in a grammar file."""

    def __init__(self, remark: Remark) -> None:
        super().__init__(remark)
        self.remark = remark


class Files:
    """Opens the files of one grammar, and remembers their contents so that it can tell when they change."""

    def __init__(self) -> None:
        self._seen: dict[str, bytes | None] = {}

    def open(self, path: str) -> File:
        data = self._seen[path] = read_bytes(path)
        return File(path, decode(data, verbatim=True), data)

    def find(self, paths: list[str], importer: File, place: Token) -> File | None:
        """Return the first of these files that exists. Failing to read it is an error at `place`."""
        for path in paths:
            if os.path.isfile(path):
                try:
                    return self.open(path)
                except InvalidInput as error:
                    raise importer.error(place, f"{path}: {error}") from None
            self._seen[path] = None
        return None

    def changed(self) -> bool:
        try:
            return any(
                data != (read_bytes(path) if os.path.isfile(path) else None)
                for path, data in self._seen.items()
            )
        except InvalidInput:
            return True
