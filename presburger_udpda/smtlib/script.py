"""Cuts a script into commands as its text arrives. Z3 parses what is inside them."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_GROUP = r'\([^()|";]*+\)'
for _ in range(4):  # skipping shallow groups whole makes long scripts several times quicker
    _GROUP = rf'\((?:[^()|";]++|{_GROUP})*+\)'
_TOKEN = re.compile(rf'{_GROUP}|[()]|"[^"]*"|\|[^|]*\||;[^\n]*|(?P<unfinished>["|])')
_GAP = r"(?:\s+|;[^\n]*)*+"
_HEAD = re.compile(rf"\({_GAP}([^\s();]*){_GAP}([^\s();]*){_GAP}([^\s();]*)")


class Command(NamedTuple):
    """`before` is the text since the last command. `words` are the first three, or empty strings."""

    before: str
    text: str
    words: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.words[0]


def commands(chunks: Iterable[str]) -> Iterator[Command | None]:
    """The commands in some whole lines, with None wherever more input must be awaited."""
    text, position, depth, start = "", 0, 0, 0
    for chunk in chunks:
        text += chunk
        done = 0
        for token in _TOKEN.finditer(text, position):
            if token.lastgroup:
                break
            position, first = token.end(), token[0][0]
            if first == "(" and not depth:
                start = token.start()
            if first == "(" or (first == ")" and depth):
                depth += {"(": 1, ")": -1}.get(token[0], 0)
                if not depth:
                    head = _HEAD.match(text, start)
                    yield Command(
                        text[done:start], text[start:position], head.groups() if head else ("",) * 3
                    )
                    done = position
        text, position, start = text[done:], position - done, start - done
        yield None
    if text.strip():
        yield Command("", text, ("",) * 3)
