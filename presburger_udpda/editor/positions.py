"""Converts between offsets and the protocol's positions, whose columns count code units."""

import re
from bisect import bisect_right

from lsprotocol.types import Position, Range

_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    def __init__(self, text: str, encoding: str) -> None:
        """Each line of the text must end in a line feed alone."""
        self._text = text
        self._codec, self._unit = _UNITS[encoding]
        self._starts = [0, *(match.end() for match in re.finditer("\n", text)), len(text) + 1]

    def width(self, start: int, stop: int) -> int:
        return len(self._text[start:stop].encode(self._codec, "surrogatepass")) // self._unit

    def line(self, offset: int) -> tuple[int, int]:
        """Return the number of the line that has this offset, and the offset at which it starts."""
        number = bisect_right(self._starts, offset) - 1
        return number, self._starts[number]

    def position(self, offset: int) -> Position:
        number, start = self.line(offset)
        return Position(number, self.width(start, offset))

    def range(self, start: int, stop: int) -> Range:
        return Range(self.position(start), self.position(stop))

    def offset(self, position: Position) -> int:
        """Return the offset of a position. One past the end of its line, or of the text, means that end."""
        if position.line >= len(self._starts) - 1:
            return len(self._text)
        start, stop = self._starts[position.line : position.line + 2]
        ends = range(start + 1, stop)
        return start + bisect_right(ends, position.character, key=lambda end: self.width(start, end))
