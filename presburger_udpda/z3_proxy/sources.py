"""Reads the bytes of a script. Only what an editor adds in saving is undone; the rest is for Z3 to judge."""

import codecs
import os
import re
import sys
from collections.abc import Iterator

from ..base.errors import InvalidInput
from ..formats.text import decode, encoding_of, read_bytes
from .script import QUOTED, STRING

_CHUNK = 1 << 20
_OLD_MAC_LINE_END = rf"({STRING}|{QUOTED})|(;[^\r]*)?\r"


def _unpacked(data: bytes) -> str:
    """Return a script as one character for each byte of UTF-8, without a byte-order mark or CR line ends."""
    encoding = encoding_of(data)
    if encoding not in (None, "utf-8-sig"):
        decode(data)  # it raises if the data are no text
        data = data.decode(encoding).encode()
    elif b"\0" in data:
        decode(data)
    text = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a").decode("latin-1")
    if "\r" in text and "\n" not in text:
        return re.sub(_OLD_MAC_LINE_END, lambda found: found[1] or "\n", text)
    return text


def from_file(path: str) -> Iterator[str]:
    yield _unpacked(read_bytes(path))


def from_standard_input() -> Iterator[str]:
    """Yield each chunk as soon as it has arrived, since a client may be waiting for a reply."""
    if sys.stdin is None:
        raise InvalidInput("standard input is closed")
    chunks = iter(lambda: os.read(0, _CHUNK), b"")
    first = next(chunks, b"")
    while first and len(first) < len(codecs.BOM_UTF32) and (more := next(chunks, b"")):
        first += more
    if encoding_of(first) not in (None, "utf-8-sig"):  # it is a saved file, so no client is waiting
        first += b"".join(chunks)
    yield _unpacked(first)
    for chunk in chunks:
        yield chunk.decode("latin-1")
