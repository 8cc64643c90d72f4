"""An open document. It gives its errors, verdicts and colours in the types of the protocol."""

import re
from functools import cached_property

from lsprotocol import types
from pygls.uris import to_fs_path

from ..formats.text import unix_lines
from ..syntax.parsing.scanner import pieces
from .background import Draft
from .descriptions import label
from .outline import Outline
from .positions import Positions

_TOKEN_TYPES = {
    "comment": "comment",
    "string": "string",
    "number": "number",
    "keyword": "keyword",
    "operator": "operator",
    "constant": "enumMember",
    "function": "function",
    "name": "variable",
    "variable": "parameter",
    "nonterminal": "type",
    "state": "struct",
    "symbol": "property",
}
LEGEND = types.SemanticTokensLegend(list(_TOKEN_TYPES.values()), ["declaration"])
_NUMBERS = {role: number for number, role in enumerate(_TOKEN_TYPES)}
_Severity = types.DiagnosticSeverity
_LONGEST_OUTLINED = 1_000_000  # characters; a longer text would take seconds after each edit


class Document:
    def __init__(self, uri: str, version: int, text: str, encoding: str, earlier: "Document | None") -> None:
        self.version = version
        self.text = re.sub("\r\n?", "\n", text)  # the protocol knows no other line ends
        self.positions = Positions(self.text, encoding)
        self.draft: Draft = Draft(
            unix_lines(self.text), to_fs_path(uri) or "", earlier.draft if earlier else None
        )

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.draft.text if len(self.text) <= _LONGEST_OUTLINED else "")

    def diagnostics(self, *, with_verdicts: bool) -> list[types.Diagnostic]:
        """Return errors, warnings and failed claims. `with_verdicts` adds all other results, as hints."""
        assert self.draft.findings
        found = []
        for severity, offset, message in (
            *self.draft.findings.problems,
            *self.draft.bad_cases.copy().values(),
        ):
            first = next(pieces(self.draft.text[offset : offset + 200]), None)
            end = offset + (first.end if first and first.start == 0 else 0)
            found.append(
                (offset, end, _Severity.Error if severity == "error" else _Severity.Warning, message)
            )
        for start, end, _, _ in self.draft.findings.asked:
            if (result := self.draft.results.get(start)) is None:
                continue
            if result.fault or result.verdict == "fails":
                found.append((start, end, _Severity.Error, f"{result.verdict}: {result.message}"))
            elif with_verdicts:
                found.append((start, start, _Severity.Hint, label(result)))
        return [
            types.Diagnostic(self.positions.range(start, end), message, severity, source="udpda")
            for start, end, severity, message in found
        ]

    def hints(self, within: types.Range) -> list[types.InlayHint]:
        first, last = map(self.positions.offset, (within.start, within.end))
        return [
            types.InlayHint(self.positions.position(end), label(result), padding_left=True)
            for start, end, _, _ in (self.draft.findings.asked if self.draft.findings else ())
            if first <= end <= last and (result := self.draft.results.get(start)) is not None
        ]

    def colours(self) -> types.SemanticTokens:
        """Return the semantic tokens. The protocol places each one relative to the one before it."""
        data: list[int] = []
        last_line = last_start = 0
        for piece, role, target in self.outline.marks:
            if role in _NUMBERS:
                line, line_start = self.positions.line(piece.start)
                gap = self.positions.width(max(line_start, last_start), piece.start)
                declares = target is not None and target.piece is piece
                width = self.positions.width(piece.start, piece.end)
                data += line - last_line, gap, width, _NUMBERS[role], int(declares)
                last_line, last_start = line, piece.start
        return types.SemanticTokens(data)
