"""A table as aligned text, as CSV, and as a picture."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from ..base.errors import InvalidInput
from ..base.numbers import brief, decimal
from ..formats.text import printable

Rows: TypeAlias = Sequence[tuple[Mapping[str, int], int | str]]

_WIDTH, _HEIGHT, _TOP, _BOTTOM, _CHARACTER = 640, 320, 40, 46, 7
_POINT, _AXIS, _INK = "#1f5fa8", "#8a94a0", "#222"


def _cells(names: Sequence[str], rows: Rows) -> list[list[str]]:
    heading = "value"
    while heading in names:
        heading += "'"
    lines = (
        [*map(decimal, at.values()), value if isinstance(value, str) else decimal(value)]
        for at, value in rows
    )
    return [[*names, heading], *lines]


def aligned(rows: Rows) -> list[str]:
    """Return one line for the heading and one for each row.

    Numbers are set flush right, and sets flush left.
    """
    if not rows:
        return []
    cells = _cells(list(rows[0][0]), rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if not any(isinstance(value, int) for _, value in rows):
        widths[-1] = 0
    return ["  ".join(cell.rjust(width) for cell, width in zip(line, widths, strict=True)) for line in cells]


def as_csv(names: Sequence[str], rows: Rows) -> str:
    import csv
    import io

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(_cells(names, rows))
    return text.getvalue()


def drawn(title: str, name: str, rows: Rows) -> str:
    """Return an SVG scatter plot of a table with the one variable `name`.

    It says how many rows are no number.
    """
    from xml.etree.ElementTree import Element, SubElement, tostring

    points = [(at[name], value) for at, value in rows if isinstance(value, int)]
    if not points:
        raise InvalidInput("this table has no row with a number, so there is nothing to plot")
    xs, ys = ((min(axis), max(axis)) for axis in zip(*points, strict=True))
    left = 24 + _CHARACTER * max(len(brief(y)) for y in ys)
    width, height = left + _WIDTH + 24, _TOP + _HEIGHT + _BOTTOM
    picture = Element(
        "svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width} {height}", width=str(width)
    )
    picture.set("font-family", "sans-serif")
    picture.set("font-size", "12")
    SubElement(picture, "rect", width="100%", height="100%", fill="white")

    def across(value: int) -> int:
        return left + _scaled(value, xs, _WIDTH)

    def down(value: int) -> int:
        return _TOP + _HEIGHT - _scaled(value, ys, _HEIGHT)

    def label(text: str, x: int, y: int, anchor: str) -> None:
        place = {"x": str(x), "y": str(y), "text-anchor": anchor, "fill": _INK}
        SubElement(picture, "text", place).text = printable(text)

    base = _TOP + _HEIGHT + 8
    SubElement(picture, "path", d=f"M{left - 8} {_TOP}V{base}H{left + _WIDTH}", fill="none", stroke=_AXIS)
    label(title if len(title) <= 90 else f"{title[:87]}...", left, 20, "start")
    for value in _ticks(xs, _WIDTH // (24 + _CHARACTER * max(len(brief(x)) for x in xs))):
        label(brief(value), across(value), base + 15, "middle")
    for value in _ticks(ys, 8):
        label(brief(value), left - 14, down(value) + 4, "end")
    missing = len(rows) - len(points)
    label(
        name + f" ({missing} without a number not drawn)" * bool(missing),
        left + _WIDTH // 2,
        base + 32,
        "middle",
    )
    for x, y in dict.fromkeys((across(x), down(y)) for x, y in points):
        SubElement(
            picture, "circle", cx=str(x), cy=str(y), r="2.5" if len(points) < 300 else "1", fill=_POINT
        )
    return tostring(picture, encoding="unicode") + "\n"


def _scaled(value: int, ends: tuple[int, int], size: int) -> int:
    low, high = ends
    return size // 2 if low == high else round(Fraction((value - low) * size, high - low))


def _ticks(ends: tuple[int, int], most: int) -> range:
    """Return at most about so many round numbers between the ends."""
    low, high = ends
    least = (high - low) // max(1, min(most, 10)) + 1
    unit = 10 ** (len(decimal(least)) - 1)
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
    return range(-(-low // step) * step, high + 1, step)
