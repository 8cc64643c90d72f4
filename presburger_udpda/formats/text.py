"""Reading text files as people save them, and showing their text safely."""

import codecs
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress

from ..base.errors import InvalidInput

MAX_FILE_BYTES = 64 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ADVICE = "save it as plain text in UTF-8"


def read_bytes(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return _within_limit(file.read(MAX_FILE_BYTES + 1))
    except IsADirectoryError:
        raise InvalidInput(
            f"this is a directory; name the files in it, as in {os.path.join(path, '*')}"
        ) from None
    except FileNotFoundError:
        raise InvalidInput("there is no such file") from None
    except (OSError, ValueError) as error:
        raise InvalidInput(f"cannot read the file: {getattr(error, 'strerror', error)}") from None


def read_text(path: str) -> str:
    """Return the text of a file, or of standard input if the path is `-`."""
    if path != "-":
        return decode(read_bytes(path))
    if sys.stdin is None:
        raise InvalidInput("standard input is closed")
    return decode(_within_limit(sys.stdin.buffer.read(MAX_FILE_BYTES + 1)))


def _within_limit(data: bytes) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise InvalidInput(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return data


def encoding_of(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark or the zero bytes of UTF-16 show, if there is either."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * abs(even - odd) > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode(data: bytes, *, verbatim: bool = False) -> str:
    """Return the text of a file, with "\\n" for every line end. Binary data raises `InvalidInput`.

    `verbatim` is for grammars, whose strings and comments may hold any character. It allows control
    characters in valid Unicode, and keeps Unicode's line separators if the text has ordinary line ends too.
    """
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding) if encoding else _without_a_mark(data)
    except UnicodeDecodeError as error:
        raise InvalidInput(
            f"the file starts as {encoding} but is not, at byte {error.start}; {_ADVICE}"
        ) from None
    binary = re.search("[\x00-\x06]", text)
    if binary and not (verbatim and (encoding or is_utf8(data))):
        line = text.count("\n", 0, binary.start()) + 1
        raise InvalidInput(f"this is not a text file: line {line} has the byte {ord(binary[0])}; {_ADVICE}")
    text = text.rstrip("\x1a")  # DOS editors end a file with Ctrl-Z
    if verbatim and ("\n" in text or "\r" in text):
        return re.sub("\r{0,2}\n|\r", "\n", text)
    return unix_lines(text)


def _without_a_mark(data: bytes) -> str:
    """Return the text as UTF-8, as Windows-1252, or as UTF-8 with a few bytes pasted from Windows-1252."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    text = data.decode(errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    if 2 * strays > len(re.findall("[^\x00-\x7f]", text)):
        return data.decode("cp1252", "replace")
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )


def unix_lines(text: str) -> str:
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    return text


def printable(text: str) -> str:
    """Return the text with a harmless character in place of each one that a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return a suggestion to append to a message about an unknown name, or "" if no known one is close."""
    from difflib import get_close_matches

    by_folded = {other.casefold(): other for other in known if other != name}
    close = get_close_matches(name.casefold()[:100], by_folded, n=1)
    return f"; did you mean '{by_folded[close[0]]}'?" if close else ""
