"""The rules of a grammar and their lengths, as a table with a summary."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..formats.text import printable

_NAME_WIDTH, _SET_WIDTH, _LONGEST_SET, _LINE_WIDTH = 40, 28, 160, 100
_MOST_LISTED = 12


class Row(NamedTuple):
    file: str
    line: int
    rule: str
    lengths: str | None  # None if unknown
    reason: str | None
    reached: bool | None  # None if there is no start
    seconds: float

    @property
    def derives_nothing(self) -> bool:
        return self.lengths == "{}"


def table(file: str, unit: str, start: str, rows: Sequence[Row], better_start: tuple[str, int] | None) -> str:
    """Return the text of a survey. `better_start` is a rule to suggest, with how many rules it reaches."""
    if not rows:
        return f"{printable(file)}: no parser rules of its own\n"
    reasons = {reason: n for n, reason in enumerate(dict.fromkeys(r.reason for r in rows if r.reason), 1)}
    digits = len(str(max(row.line for row in rows)))
    width = min(_NAME_WIDTH, max(len(row.rule) for row in rows))
    lines = [f"{file}: the lengths of each rule, in {unit}"]
    for row in rows:
        if row.file != file:
            file = row.file
            lines.append(f"{file}, which it imports:")
        lengths = row.lengths or f"unknown [{reasons[row.reason or '']}]"
        if len(lengths) > _LONGEST_SET:
            lengths = f"{lengths[:_LONGEST_SET]}... (--json has it all)"
        marks = ", ".join(
            ["derives nothing"] * row.derives_nothing + ["never reached"] * (row.reached is False)
        )
        lines.append(f"  {row.line:{digits}}  {row.rule:{width}}  {lengths:{_SET_WIDTH}}  {marks}".rstrip())
    lines += (f"[{number}] {reason}" for reason, number in reasons.items())
    lines += _summary(start, rows)
    if better_start:
        name, count = better_start
        lines.append(f"'{name}' ends in EOF and reaches {count} of the rules; try --from {name}")
    return "".join(f"{printable(line)}\n" for line in lines)


def _summary(start: str, rows: Sequence[Row]) -> Iterator[str]:
    yield f"{len(rows)} rule{'s' * (len(rows) > 1)} in {sum(row.seconds for row in rows):.2f} s"
    for verbs, rest, names in (
        (("derives", "derive"), "nothing", [row.rule for row in rows if row.derives_nothing]),
        (("is", "are"), f"never reached from '{start}'", [row.rule for row in rows if row.reached is False]),
        (("is", "are"), "unknown", [row.rule for row in rows if row.lengths is None]),
    ):
        if names:
            listed = ", ".join(names[:_MOST_LISTED] + ["..."] * (len(names) > _MOST_LISTED))
            text = f"{len(names)} {verbs[len(names) > 1]} {rest}: {listed}"
            yield from textwrap.wrap(text, _LINE_WIDTH, subsequent_indent="    ", break_on_hyphens=False)
    if rows[0].reached is None:
        yield f"there is no rule '{start}'; name the start with --from, to see which rules it never reaches"
