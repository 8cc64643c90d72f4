"""Cuts a script into commands as its text arrives, by Z3's lexical rules. Z3 parses what is inside them.

Text here has one character for each byte, as in Latin-1, so that Z3 gets what the user wrote.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

COMMENT = r";[^\n]*+\n|\#\|(?s:.*?)\|\#"
STRING = r'(?:"[^"]*+")++'
QUOTED = r"\|[^|]*+\|"
_WORD = r'(?:[^()|"; \t\r\n#]|\#(?!\|))[^()|"; \t\r\n#:]*+'
_GROUP = r'\([^()|";#]*+\)'
for _ in range(4):  # skipping shallow groups whole makes long scripts several times quicker
    _GROUP = rf'\((?:[^()|";#]++|{_GROUP})*+\)'
_STRUCTURE = re.compile(rf'{_GROUP}|[()]|{STRING}|{QUOTED}|{COMMENT}|(?P<unfinished>["|;]|\#\||\#\Z)')
_GAP = re.compile(rf"(?:[ \t\r\n]++|{COMMENT})*+")
_TOKEN = re.compile(rf"{COMMENT}|([()]|{STRING}|{QUOTED}|{_WORD})")
_HEAD = re.compile(r"\(" + rf"{_GAP.pattern}({_WORD}|{QUOTED}|{STRING}|)" * 3)


class Command(NamedTuple):
    """A command, or stray text between two. `line` and `column` are counted as in Z3's messages."""

    text: str
    line: int = 1
    column: int = 1
    words: tuple[str, ...] = ("", "", "")  # its first three tokens without bars, up to any inner bracket
    last: bool = False  # whether it is what remains at the end of the input, which may be nothing

    @property
    def name(self) -> str:
        return self.words[0]


class _Cutter:
    """Keeps the text that has arrived. It has been cut up to `done`, and searched up to `scanned`."""

    def __init__(self) -> None:
        self.text = ""
        self.done = self.scanned = self.depth = 0
        self.line = self.column = 1

    def cut(self, end: int) -> Command:
        """Return the text up to an offset as a command, and move past it."""
        text = self.text[self.done : end]
        head = _HEAD.match(text)
        words = tuple([word.strip("|") for word in head.groups()]) if head else ("", "", "")
        command = Command(text, self.line, self.column, words)
        self.skip(end)
        return command

    def skip(self, end: int) -> None:
        if lines := self.text.count("\n", self.done, end):
            self.line += lines
            self.column = end - 1 - self.text.rindex("\n", self.done, end)
        else:
            self.column += end - self.done
        self.done = end

    def between(self, end: int) -> Iterator[Command]:
        """Move past what lies between two commands, and yield it if it is more than space and comments."""
        if not _GAP.fullmatch(self.text, self.done, end):
            yield self.cut(end)
        self.skip(end)

    def take(self, chunk: str) -> Iterator[Command]:
        """Add some text, and yield the commands that it completes."""
        self.text, self.scanned, self.done = self.text[self.done :] + chunk, self.scanned - self.done, 0
        for token in _STRUCTURE.finditer(self.text, self.scanned):
            if token.lastgroup:
                return
            self.scanned, first = token.end(), self.text[token.start()]
            if first == "(" and not self.depth and self.done < token.start():
                yield from self.between(token.start())
            if first == "(" or (first == ")" and self.depth):
                self.depth += {"(": 1, ")": -1}.get(token[0], 0)
                if not self.depth:
                    yield self.cut(self.scanned)
        self.scanned = len(self.text)
        if not self.depth and self.text.endswith("\n"):
            yield from self.between(self.scanned)


def commands(chunks: Iterable[str]) -> Iterator[Command | None]:
    """Yield the commands of a script, and None at each point where more input must be awaited."""
    cutter = _Cutter()
    for chunk in chunks:
        yield from cutter.take(chunk)
        yield None
    yield Command(cutter.text[cutter.done :], cutter.line, cutter.column, last=True)


def tokens(text: str) -> Iterator[re.Match[str]]:
    """Yield the brackets, strings, symbols and numerals of a text, but not its comments."""
    return (token for token in _TOKEN.finditer(text) if token[1])


def elements(text: str) -> list[str]:
    """Return the texts that stand directly inside the brackets of one expression."""
    found, depth, start = [], 0, 0
    for token in islice(tokens(text), 1, None):
        if not depth:
            start = token.start()
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth < 0:
            break
        if not depth:
            found.append(text[start : token.end()])
    return found
