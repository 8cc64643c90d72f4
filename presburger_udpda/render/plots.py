"""Draws sets one above the other as strips of cells, in SVG."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from ..base.numbers import decimal
from ..formats.text import printable
from ..terms.results import Lasso

MAX_CELLS = 96
_CELL, _ROW, _GAP, _MARGIN, _TOP, _CHARACTER = 11, 66, 34, 16, 26, 7  # pixels
_MEMBER, _OTHER, _INK = "#1f5fa8", "#e8ebef", "#222"
_PREFIX, _PERIOD, _DIFFERENCE = "#8a94a0", "#1a8a55", "#d1342b"


class Strip(NamedTuple):
    name: str
    lasso: Lasso
    members: frozenset[int]  # among the numbers shown


def windows(lassos: Sequence[Lasso], difference: int | None) -> list[range]:
    """Return the ranges of numbers to show.

    That is one range from 0, if the prefixes, first periods and difference fit in it. Else there is a range
    at 0, one around the difference, and one around each of the first thresholds.
    """
    marks = [] if difference is None else [difference]
    end = max(31, *(n + 4 for n in marks), *(t + p + min(max(p, 5), 24) for t, p, _ in lassos))
    if max(*marks, *(t + p for t, p, _ in lassos), 0) < MAX_CELLS:
        return [range(min(end, MAX_CELLS))]
    marks = sorted({0, *[*marks, *(lasso.threshold for lasso in lassos)][:3]})
    width = MAX_CELLS // len(marks)
    found: list[range] = []
    for mark in marks:
        start = max(0, mark - width // 2)
        if found and start <= found[-1].stop + 4:
            found[-1] = range(found[-1].start, max(found[-1].stop, start + width))
        else:
            found.append(range(start, start + width))
    return found


def _short(number: int) -> str:
    digits = decimal(number)
    return digits if len(digits) <= 24 else f"{digits[:6]}…{digits[-6:]} ({len(digits)} digits)"


class _Canvas:
    def __init__(self, shown: Sequence[range]) -> None:
        self.root = Element(
            "svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": "sans-serif", "font-size": "12"}
        )
        SubElement(self.root, "rect", width="100%", height="100%", fill="white")
        self.columns: dict[int, int] = {}
        self.width = _MARGIN
        for window in shown:
            self.columns |= {n: self.width + (n - window.start) * _CELL for n in window}
            self.width = self.columns[window.stop - 1] + _CELL + _GAP

    def box(self, x: int, y: int, width: int, height: int, fill: str, **style: str) -> Element:
        return SubElement(
            self.root, "rect", style, x=str(x), y=str(y), width=str(width), height=str(height), fill=fill
        )

    def text(self, x: int, y: int, *phrases: tuple[str, str]) -> None:
        """Write phrases in their colours. The gaps are offsets, as librsvg drops a space that ends a span."""
        line = SubElement(self.root, "text", x=str(x), y=str(y))
        for index, (text, colour) in enumerate(phrases):
            SubElement(line, "tspan", fill=colour, dx=str(_CHARACTER if index else 0)).text = text
        self.width = max(self.width, x + _CHARACTER * sum(len(text) + 1 for text, _ in phrases) + _MARGIN)


def draw(strips: Sequence[Strip], shown: Sequence[range], difference: int | None) -> str:
    """Return the SVG text: a strip for each set, an axis, and notes."""
    canvas = _Canvas(shown)
    for row, (name, (threshold, period, least), members) in enumerate(strips):
        top = _TOP + row * _ROW
        canvas.text(
            _MARGIN,
            top - 6,
            (f"{printable(name)[:60]}:", _INK),
            (f"prefix {_short(threshold)},", _PREFIX),
            (f"period {_short(period)}", _PERIOD),
            *([] if least else [("(perhaps not the least)", _INK)]),
        )
        for n, x in canvas.columns.items():
            cell = canvas.box(x, top, _CELL - 1, 22, _MEMBER if n in members else _OTHER)
            SubElement(cell, "title").text = f"{_short(n)} is {'in' if n in members else 'not in'} the set"
            if n < threshold + period:
                canvas.box(x, top + 25, _CELL, 4, _PREFIX if n < threshold else _PERIOD)
        for window in shown:
            canvas.text(canvas.columns[window.stop - 1] + _CELL + 8, top + 15, ("…", _INK))
        if difference in canvas.columns:
            canvas.box(
                canvas.columns[difference] - 1,
                top - 2,
                _CELL + 1,
                26,
                "none",
                stroke=_DIFFERENCE,
                style="stroke-width:2",
            )
    axis = _TOP + len(strips) * _ROW - 26
    for window in shown:
        free = 0
        for n in window:
            label, x = _short(n), canvas.columns[n]
            fits = x >= free and x + _CHARACTER * len(label) <= canvas.columns[window.stop - 1] + _GAP
            if n == window.start or (n % 10 == 0 and fits):
                canvas.box(x + _CELL // 2 - 1, axis, 1, 6, _INK)
                canvas.text(x + 1, axis + 19, (label, _INK))
                free = x + _CHARACTER * (len(label) + 2)
    notes = _notes(strips, shown, difference)
    for index, note in enumerate(notes):
        canvas.text(_MARGIN, axis + 46 + 18 * index, note)
    height = axis + 42 + 18 * len(notes)
    canvas.root.attrib |= {
        "width": str(canvas.width),
        "height": str(height),
        "viewBox": f"0 0 {canvas.width} {height}",
    }
    return tostring(canvas.root, encoding="unicode") + "\n"


def _notes(strips: Sequence[Strip], shown: Sequence[range], difference: int | None) -> list[tuple[str, str]]:
    """Return the lines under the picture with their colours. They name all that is left out of it."""
    notes = [("Dark cells are members. The bars underline the prefix and the first period.", _INK)]
    if difference is not None:
        having = ", ".join(printable(strip.name)[:60] for strip in strips if difference in strip.members)
        notes.append((f"First difference: {_short(difference)}, which is only in {having}.", _DIFFERENCE))
    elif len(strips) > 1:
        notes.append(("The sets are equal.", _INK))
    for before, after in pairwise(shown):
        notes.append((f"Left out: {_short(before.stop)} to {_short(after.start - 1)}.", _INK))
    if (end := max(strip.lasso.threshold + strip.lasso.period for strip in strips)) > shown[-1].stop:
        notes.append(
            (f"Left out: {_short(shown[-1].stop)} to {_short(end - 1)}, after which all is repetition.", _INK)
        )
    return notes
